package dev.priory.releases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SortedMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasedMigrationsTest {
    /** Flyway refuses a database whose history lacks a lower number, or has another checksum. */
    @ParameterizedTest
    @MethodSource("dev.priory.releases.Release#all")
    void noneIsChangedOrRemovedAndNewOnesComeAfterThem(Release release) throws IOException {
        SortedMap<String, String> present = Release.migrationsIn(Path.of("db", "migration"));
        present.keySet().removeIf(name -> Release.versionOf(name) > release.schemaVersion());

        assertThat(present)
                .containsExactlyInAnyOrderEntriesOf(release.manifest().migrations());
    }
}
