package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.catalog.CatalogModel;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.testing.Models;
import dev.priory.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Published cohorts, imported as they are. The counts are their sources', and the levels are NONMEM's. */
class PublicCohortsTest {
    private static final String MODEL = """
        timeUnit: h
        parameters: {k: {prior: {distribution: uniform, min: 0.02, max: 0.3}}}
        covariates: {wt: {default: 70}, sex: {default: 0, labels: {Male: 0, Female: 1}}}
        states: {x: {initial: 0, rate: -k * x}}
        inputs: {dose: {state: x}}
        observables: {level: {value: x, error: {sd: 1}%s}
        """;

    private static TableReader.Contents read(String file, CatalogModel model, String query) throws IOException {
        return Reading.read(model, Files.readAllBytes(SharedData.file(file)), Reading.options(query));
    }

    @ParameterizedTest
    @CsvSource({
        "cohorts/remifentanil.csv, map=conc:DV, 65, 1992, 628",
        "reference/phenobarbital/data.csv, map=WGT:wt, 59, 155, 589",
        "reference/theophylline/data.csv, map=Concentration:DV&map=Weight:wt&repeatedDose=ONCE_AT_ZERO, 12, 120, 12",
        "reference/npde/observed.csv, map=Conc:DV, 12, 120, 12",
        "reference/monolix-posterior/001-data.csv, '', 20, 50, 40",
        "reference/monolix-posterior/003-data.csv, '', 20, 49, 40",
        "reference/monolix-posterior/101-data.csv, '', 20, 50, 40",
        "reference/monolix-posterior/201-data.csv, '', 20, 50, 40",
        "reference/monolix-posterior/207-data.csv, '', 20, 50, 40",
        "reference/monolix-posterior/504-data.csv, '', 20, 50, 40",
        "reference/monolix-posterior/513-data.csv, '', 20, 50, 40"
    })
    void eachHasItsPatientsLevelsAndDoses(String file, String query, int patients, int levels, int doses)
            throws IOException {
        Collection<Patient> cohort = read(file, Reading.model(MODEL.formatted("}")), query)
                .patients()
                .values();

        assertThat(cohort).hasSize(patients);
        assertThat(cohort.stream()
                        .mapToInt(patient -> patient.measurements().size())
                        .sum())
                .isEqualTo(levels);
        assertThat(cohort.stream().mapToInt(patient -> patient.doses().size()).sum())
                .isEqualTo(doses);
    }

    @Test
    void remifentanilsRowsAreOneInfusionWithSamplesAlongIt() throws IOException {
        Patient first = read("cohorts/remifentanil.csv", Reading.model(MODEL.formatted("}")), "map=conc:DV")
                .patients()
                .get("1");

        assertThat(first.covariates()).isEqualTo(Map.of("wt", 72.0, "sex", 0.0));
        for (int i = 1; i < first.doses().size(); i++) {
            Patient.Given before = first.doses().get(i - 1);
            assertThat(before.time() + before.duration())
                    .isCloseTo(first.doses().get(i).time(), within(1e-6));
        }
    }

    @Test
    void theophyllinesDoseInEveryRowIsNotTakenAtItsWord() throws IOException {
        SharedData.file("reference");

        assertThatThrownBy(() -> read(
                        "reference/theophylline/data.csv", Reading.model(MODEL.formatted("}")), "map=Concentration:DV"))
                .hasMessageContaining("?repeatedDose=ONCE_AT_ZERO");
    }

    @Test
    void warfarinHasLevelsAndEffects() throws IOException {
        CatalogModel model = Reading.model(
                MODEL.formatted(", aliases: {dvid: 1}}, effect: {value: x, error: {sd: 1}, aliases: {dvid: 2}}"));
        Collection<Patient> cohort =
                read("cohorts/warfarin.csv", model, "").patients().values();
        List<String> measured = cohort.stream()
                .flatMap(patient -> patient.measurements().stream())
                .map(Patient.Measured::observable)
                .toList();

        assertThat(cohort).hasSize(32).allMatch(patient -> patient.doses().size() == 1);
        assertThat(measured).filteredOn("level"::equals).hasSize(247);
        assertThat(measured).filteredOn("effect"::equals).hasSize(232);
    }

    @Test
    void vancomycinGivesNonmemsPredictionsUnderItsRuleForCovariates() throws IOException {
        CatalogModel model = Reading.model("""
            timeUnit: h
            covariates: {wt: {}, crcl: {}}
            definitions: {cl: 2.99 * (1 + 0.0154 * (crcl * 1000 / 60 - 66)), c1: a1 / (0.675 * wt), c2: a2 / (0.732 * wt)}
            states: {a1: {initial: 0, rate: -cl * c1 - 2.28 * (c1 - c2)}, a2: {initial: 0, rate: 2.28 * (c1 - c2)}}
            inputs: {iv: {state: a1}}
            observables: {level: {value: c1, error: {sd: 1}}}
            """);
        String file = "reference/vancomycin-forecast/data.csv";
        var patients = read(file, model, "covariateTiming=UP_TO_ROW").patients();
        List<String> rows = Files.readAllLines(SharedData.file("reference/vancomycin-forecast/expected.csv"));

        assertThat(Reading.codes(read(file, model, ""))).contains("COVARIATE_TIMING");
        assertThat(rows.subList(1, rows.size())).isNotEmpty().allSatisfy(row -> {
            String[] cells = row.split(",", -1);
            double expected = Double.parseDouble(cells[3]);
            var course = Subjects.of(cells[0], patients.get(cells[0]), model).course();
            // NONMEM prints five digits.
            assertThat(Models.values(model.model(), "level", course, Double.valueOf(cells[1]))
                            .get(0))
                    .isCloseTo(expected, within(1e-4 * expected));
        });
    }
}
