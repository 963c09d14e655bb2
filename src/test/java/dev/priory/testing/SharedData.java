package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** Other people's data, which stay outside the project. Tests that need them are skipped where they are not set up. */
public final class SharedData {
    private SharedData() {}

    /** A file below the folder {@code data} of the folder that the system property {@code priory.shared} names. */
    public static Path file(String name) {
        String root = System.getProperty("priory.shared", "");
        assumeTrue(!root.isBlank(), "set -Dpriory.shared=<folder> to run the tests on reference data");
        Path file = Path.of(root, "data", name);
        assertThat(file).exists();
        return file;
    }
}
