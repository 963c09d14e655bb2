package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import dev.priory.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GynCycleTest {
    private static final Model MODEL = Models.bundled("gyncycle");
    private static final List<String> HORMONES = List.of("LH", "FSH", "E2", "P4");
    private static final double[] MAGNITUDES = {120, 10, 400, 15};
    private static final List<Double> DAYS =
            IntStream.rangeClosed(0, 30).mapToObj(day -> (double) day).toList();

    @ParameterizedTest
    @CsvSource({"untreated,", "cetrorelix-250-days-10-to-15, cetrorelix-250", "nafarelin-100-day-12, nafarelin-trigger"
    })
    void meetsTheReferenceTrajectories(String scenario, String treatment) throws IOException {
        List<String[]> rows = Files.readAllLines(SharedData.file("gyncycle/reference-trajectories.csv")).stream()
                .map(line -> line.split(","))
                .filter(row -> row[0].equals(scenario))
                .toList();

        Simulation run =
                MODEL.simulate(Map.of(), Course.NONE, DAYS, MODEL.treatments().get(treatment));

        assertThat(rows).hasSize(DAYS.size());
        for (int day = 0; day < rows.size(); day++) {
            for (int h = 0; h < HORMONES.size(); h++) {
                assertThat(run.observables().get(HORMONES.get(h)).get(day))
                        .as("%s on day %d", HORMONES.get(h), day)
                        .isCloseTo(Double.parseDouble(rows.get(day)[2 + h]), within(1e-3 * MAGNITUDES[h]));
            }
        }
    }

    @Test
    void hasThePapersPrior() {
        List<Parameter> parameters = MODEL.space().parameters();

        assertThat(parameters).hasSize(115).allMatch(p -> p.min() == 0);
        assertThat(parameters.subList(0, 82)).allMatch(p -> Math.abs(p.max() / p.nominal() - 5) < 1e-9);
        assertThat(MODEL.spec().states()).hasSize(41);
        assertThat(MODEL.spec().mixtures().get("start").components()).hasSize(31);
    }

    @Test
    void eachComponentOfTheMixtureIsADayOfTheNominalCycle() {
        var mixture = MODEL.spec().mixtures().get("start");
        Map<String, List<Double>> cycle =
                MODEL.simulate(Map.of(), Course.NONE, DAYS, null).observables();
        for (int day = 0; day < 30; day++) {
            var start = new HashMap<String, Double>();
            for (int j = 0; j < mixture.parameters().size(); j++) {
                start.put(
                        mixture.parameters().get(j),
                        mixture.components().get(day).mean().get(j));
            }
            Simulation next = MODEL.simulate(start, Course.NONE, List.of(1.0), null);
            for (int h = 0; h < HORMONES.size(); h++) {
                // The means have four digits, and the surge magnifies their rounding.
                assertThat(next.observables().get(HORMONES.get(h)).get(0))
                        .isCloseTo(cycle.get(HORMONES.get(h)).get(day + 1), within(5e-3 * MAGNITUDES[h]));
            }
        }
    }

    @Test
    void aSmallBudgetEndsARunEarly() {
        BatchSimulator batch = MODEL.batchSimulator(Course.NONE, List.of(new Site("LH", 0), new Site("LH", 30)));
        double[][] nodes = {MODEL.space().nominal()};
        batch.run(nodes, 1);
        assertThat(batch.completed(0)).isTrue();
        assertThat(batch.sd(0, 1, 5)).isEqualTo(12);

        batch.limitSteps(20);
        batch.run(nodes, 1);

        assertThat(batch.completed(0)).isFalse();
        assertThat(batch.value(0, 0)).isEqualTo(2.667);
        assertThat(batch.value(0, 1)).isNaN();
    }
}
