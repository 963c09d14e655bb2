package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.model.spec.CorrelationSpec;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import dev.priory.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublishedModelsTest {
    /** The levels come from the published equations and SciPy's matrix exponential, after an infusion of one hour. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            vancomycin-thomson-2009    | age=70 wt=60 scr=1.4 female=1             | 1000 | 21.482843 | 10.210011
            vancomycin-goti-2018       | age=50 wt=90 scr=1.2 female=0             | 1000 | 11.053222 | 5.588589
            vancomycin-goti-2018       | age=80 wt=60 scr=0.6 female=1             | 1000 | 15.914166 | 8.121672
            vancomycin-goti-2018       | age=25 wt=100 scr=0.6 female=0            | 1000 | 9.834453  | 4.447546
            vancomycin-goti-2018       | age=60 wt=70 scr=6 female=0 dialysis=1    | 1000 | 24.99585  | 13.039396
            vancomycin-dao-2020        | pma=31 wt=1.5 scr=0.7918552               | 20   | 19.429462 | 10.746049
            phenobarbital-grasela-1985 | wt=1.4 apgar=8                            | 25   | 18.013397 | 17.174218
            phenobarbital-grasela-1985 | wt=1.4 apgar=3                            | 25   | 15.558518 | 14.931061
            tobramycin-hennig-2013     | age=40 wt=80 ht=180 scr=1.1312217 female=0 | 300 | 8.236031  | 0.688881
            tobramycin-hennig-2013     | age=10 wt=30 ht=135 scr=0.5090498 female=1 | 300 | 20.981487 | 0.690013
            tobramycin-hennig-2013     | age=17 wt=55 ht=170 scr=0.6787330 female=0 | 300 | 8.94301   | 0.359148
            """)
    void aTypicalPatientHasThePublishedLevels(String id, String covariates, double amount, double at2, double at12) {
        Model model = Models.bundled(id);
        Map<String, Double> values = Arrays.stream(covariates.split(" ", -1))
                .map(pair -> pair.split("=", -1))
                .collect(Collectors.toMap(pair -> pair[0], pair -> Double.valueOf(pair[1])));
        var course = new Course(values, List.of(), List.of(new Dose(0, "iv", amount, 1, 1, 0)));

        List<Double> levels = Models.values(model, "level", course, 2.0, 12.0);

        assertThat(levels.get(0)).isCloseTo(at2, withinPercentage(1e-3));
        assertThat(levels.get(1)).isCloseTo(at12, withinPercentage(1e-3));
        var blueprint = new ParsedModel(model.spec(), Map.of(), new Findings());
        var scenario = new Scenario(blueprint, Map.of(), null, new Findings());
        assertThat(ClosedFormRuns.of(scenario, new Timeline(blueprint, course), new double[] {2}))
                .isNotNull();
    }

    /** The variances are those of the logarithms, and the error is the sd of a level of 10 mg/L. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            vancomycin-thomson-2009    | 0.0729 0.0225 0.2401 1.69         | 0.2469            | 2.1932
            vancomycin-goti-2018       | 0.1584 0.6659 0.326               | ''                | 4.0881
            vancomycin-dao-2020        | 0.0511                            | ''                | 3.0806
            phenobarbital-grasela-1985 | 0.0293508 0.027906                | ''                | 1.1550
            tobramycin-hennig-2013     | 0.064927 0.022841 0.16103 0.29433 | 0.658 0.711 0.475 | 2.0406
            """)
    void theVariabilityAndTheErrorAreThePublishedOnes(String id, String variances, String correlations, double sd) {
        Model model = Models.bundled(id);
        List<CorrelationSpec> pairs =
                model.spec().correlations() == null ? List.of() : model.spec().correlations();

        assertThat(model.spec().parameters().values())
                .zipSatisfy(
                        numbers(variances),
                        (parameter, variance) -> assertThat(
                                        Math.pow(parameter.prior().logSd(), 2))
                                .isCloseTo(variance, withinPercentage(0.05)));
        assertThat(pairs)
                .zipSatisfy(
                        numbers(correlations),
                        (pair, value) -> assertThat(pair.value()).isCloseTo(value, withinPercentage(0.05)));
        Observable level = model.observable("level");
        assertThat(level.sd(level.newMemory(), 10, 10, i -> Double.NaN)).isCloseTo(sd, withinPercentage(0.01));
    }

    @Test
    void thomsonGivesNonmemsPopulationPredictions() throws IOException {
        Model model = Models.bundled("vancomycin-thomson-2009");
        List<double[]> expected = rows("expected.csv");
        Map<Double, List<double[]>> patients = rows("data.csv").stream().collect(Collectors.groupingBy(row -> row[0]));

        assertThat(patients).hasSize(10);
        assertThat(expected).hasSize(400).allSatisfy(row -> {
            double level = model.forecast(
                            courseOf(patients.get(row[0])),
                            List.of(new Site("level", row[1])),
                            new double[][] {{2.99, 0.675, 2.28, 0.732}},
                            Workers.of(1))
                    .get(0)
                    .values()[0];
            // NONMEM prints five digits.
            assertThat(level).isCloseTo(row[3], withinPercentage(0.006));
        });
    }

    /**
     * The columns are ID, TIME, CMT, DV, AMT, EVID, MDV, RATE, WT and CRCL in L/h. NONMEM applies a row's covariates from the
     * row before on. A man of 68 years has the creatinine clearance wt / scr.
     */
    private static Course courseOf(List<double[]> rows) {
        var changes = new ArrayList<CovariateChange>();
        for (int i = 1; i < rows.size(); i++) {
            double[] row = rows.get(i);
            double from = rows.get(i - 1)[1] + 1e-6;
            changes.add(new CovariateChange(from, "wt", row[8]));
            changes.add(new CovariateChange(from, "scr", row[8] / (row[9] * 1000 / 60)));
        }
        List<Dose> doses = rows.stream()
                .filter(row -> row[5] == 1)
                .map(row -> new Dose(row[1], "iv", row[4], row[4] / row[7], 1, 0))
                .toList();
        return new Course(Map.of("age", 68.0, "female", 0.0), changes, doses);
    }

    private static List<double[]> rows(String file) throws IOException {
        return Files.readAllLines(SharedData.file("reference/vancomycin-forecast/" + file)).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    private static List<Double> numbers(String text) {
        return text.isEmpty()
                ? List.of()
                : Arrays.stream(text.split(" ", -1)).map(Double::valueOf).toList();
    }
}
