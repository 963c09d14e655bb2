package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.units.TimeAxis;
import dev.priory.testing.SyntheticVancomycin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClinicalWarningsTest {
    private static final PatientClock CLOCK = new PatientClock(
            TimeAxis.of("h", "Europe/Berlin"), OffsetDateTime.parse("2026-03-02T08:00:00+01:00"), true);
    private static final ModelSpec MODEL = SyntheticVancomycin.MODEL.spec();

    /** Reads the messages from the sources, so that a new one in a modeller's words is noticed. */
    @Test
    void noWarningAboutOnePatientSpeaksOfNodesOrPosteriors() throws IOException {
        var warnings = new ArrayList<Warning>();
        for (String folder : List.of("engine/posterior", "engine/advice", "prediction")) {
            try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/priory", folder))) {
                for (Path file : files.toList()) {
                    Pattern.compile("WarningCode\\.(\\w+),\\s*\"([^\"]+)\"")
                            .matcher(Files.readString(file))
                            .results()
                            .forEach(found -> warnings.add(
                                    new Warning(found.group(1), found.group(2).replace("%%", "%"), null)));
                }
            }
        }

        assertThat(warnings).hasSizeGreaterThan(20);
        assertThat(ClinicalWarnings.of(warnings, MODEL, CLOCK))
                .allSatisfy(plain -> assertThat(plain.title() + " " + plain.text())
                        .doesNotContainPattern("(?i)\\b(nodes?|posteriors?|priors?|bits)\\b"));
    }

    @Test
    void timesAreThoseOfThePatientsClock() {
        var warning = new Warning(
                WarningCode.TREATMENT_IN_THE_PAST,
                "Each regimen starts at time 24.0, before the last measurement at 35.5. Its rate says what would have happened.");

        assertThat(ClinicalWarnings.of(List.of(warning), MODEL, CLOCK).get(0).text())
                .startsWith(
                        "Each regimen starts at 3 Mar 2026, 08:00, before the last measurement at 3 Mar 2026, 19:30. Its");
    }
}
