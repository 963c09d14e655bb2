package dev.priory.ehr.fhir.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.population.table.Reading;
import dev.priory.population.units.TimeAxis;
import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EntryTest {
    /** The digests are those in the database of release 4f0e2e0. With others, a resource without an id would count twice when it is resent. */
    @ParameterizedTest
    @MethodSource("released")
    void whatAResourceSaysKeepsItsStoredName(String patientId, String resource, String digest) {
        Entry entry = Entry.of("", "", Api.json(resource.replace("2026-", "2020-")));
        List<Entry> entries = List.of(entry);
        var statements = new Statements(
                Reading.CLINIC.spec(),
                new TimeAxis("h", ZoneId.of("Europe/Berlin")),
                entries,
                new References(entries),
                Instant.parse("2021-01-01T00:00:00Z"));

        assertThat(entry.names(patientId, statements.read(entry)))
                .last()
                .asString()
                .startsWith("sha256:" + digest);
    }

    static Stream<Arguments> released() {
        return Stream.of(
                Arguments.of("charted", Fhir.DOSE, "ffe374d701cd270f"),
                Arguments.of("charted", Fhir.WEIGHT, "98009cf3faf747e7"),
                Arguments.of("kept-misfit", Fhir.LEVEL.replace("6.1", "61"), "d195b5a609a70b26"));
    }
}
