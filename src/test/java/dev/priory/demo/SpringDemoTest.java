package dev.priory.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

@Slow
class SpringDemoTest {
    /** The treatment succeeds below the first of these stiffnesses, and the outcome changes at each. */
    private static final double[] SWITCHES = {1.55, 1.98, 3.05, 4.25, 10.60, 15.98, 16.48, 26.52, 33.85};

    @Test
    void printsThePapersTableAndAPredictionAlsoAfterAnEarlierRun() throws Exception {
        Api api = TestService.api();
        var lines = new ArrayList<String>();
        var demo = new SpringDemo(new DemoClient(api.address(), api.key(), lines::add));
        demo.loadCohort();

        demo.run();

        String output = String.join("\n", lines);
        assertThat(output).contains("Loaded 300 springs").containsPattern("Success rate +0\\.\\d\\d");
        assertThat(output).containsPattern("(?m)^  MPLE +\\S+ +0.097 +0.111 +0.073 to 0.160$");
        // The table has three decimals.
        assertThat(error(output, "non-informative")).isCloseTo(baselineErrorInClosedForm(), within(0.001));
        // Each range held the errors of 90 of 100 cohorts in an independent implementation. The cohort here is fixed.
        assertThat(error(output, "NPMLE")).isBetween(0.079, 0.178);
        assertThat(error(output, "DS-MLE")).isBetween(0.084, 0.118);
        assertThat(error(output, "MPLE")).isBetween(0.075, 0.164);
    }

    private static double error(String output, String prior) {
        Matcher row = Pattern.compile("(?m)^  " + prior + " +(\\S+)").matcher(output);
        assertThat(row.find()).as(output).isTrue();
        return Double.parseDouble(row.group(1));
    }

    private static double baselineErrorInClosedForm() {
        double squares = Fixtures.example("springs.csv")
                .lines()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.split(",")[3]))
                .map(x -> Math.pow(
                        successRate(x, k -> 1) - successRate(x, k -> normal(k, 15, 2.25) + normal(k, 30, 4.5)), 2))
                .sum();
        return Math.sqrt(squares / 299);
    }

    private static double successRate(double position, DoubleUnaryOperator prior) {
        double successes = 0;
        double total = 0;
        for (int node = 0; node < 200; node++) {
            double k = 1 + 49.0 * node / 199;
            double weight = prior.applyAsDouble(k) * normal(position, -10 * Math.cos(Math.sqrt(k / 0.7)), 1);
            total += weight;
            successes += Arrays.stream(SWITCHES).filter(s -> s < k).count() % 2 == 0 ? weight : 0;
        }
        return successes / total;
    }

    private static double normal(double x, double mean, double sd) {
        return Math.exp(-0.5 * Math.pow((x - mean) / sd, 2)) / sd;
    }
}
