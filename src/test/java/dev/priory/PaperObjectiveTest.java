package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.Springs;
import dev.priory.testing.TestService;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * MPLE against equation (10) of the paper, written out plainly: A(w) = sum_m log rho(z_m | w) + gamma H_Z(w). Here the
 * springs' closed form stands for the solver, quadrature of the entropy for pseudo-measurements of the information,
 * and the paper's projected gradient ascent for Newton's method.
 */
@Slow
class PaperObjectiveTest {
    private static final double GAMMA = 49;
    private static final int NODES = 200;
    private static final double STEP_CM = 0.25;
    private static final double[][] AT_READINGS = densities(
            Fixtures.example("springs.csv").lines().skip(1).mapToDouble(row -> Double.parseDouble(row.split(",")[3])));
    private static final double[][] AT_GRID =
            densities(IntStream.rangeClosed(-64, 64).mapToDouble(i -> i * STEP_CM));

    @Test
    void mpleMaximisesThePapersObjective() {
        double best = objective(ascend(GAMMA), GAMMA);
        double[] served = served();

        // The 1,000 pseudo-measurements cost about 0.01.
        assertThat(objective(served, GAMMA)).isCloseTo(best, within(0.03));
        // The test tells MPLE from one that does nothing, has no penalty, or weighs it wrongly.
        assertThat(List.of(equalWeights(), ascend(0), ascend(GAMMA / 2), ascend(GAMMA * 2)))
                .allSatisfy(other -> assertThat(objective(other, GAMMA)).isLessThan(best - 0.25));
    }

    private static double[] served() {
        Api api = TestService.api();
        String population = Fixtures.population("spring");
        api.post(population + "/imports", "text/csv", Fixtures.example("springs.csv"))
                .expect(200);
        JsonNode mple = Estimates.run(
                        api,
                        population,
                        "{'methods': ['MPLE'], 'gamma': 49, 'nodes': {'strategy': 'GRID', 'count': 200}}")
                .get("priors")
                .valueStream()
                .filter(prior -> prior.get("method").asString().equals("MPLE"))
                .findFirst()
                .orElseThrow();
        JsonNode support =
                api.get("/priors/" + mple.get("id").asString() + "/nodes").expect(200);
        double[] weights = new double[NODES];
        for (int i = 0; i < support.get("nodes").size(); i++) {
            int k = (int) Math.round((support.at("/nodes/" + i + "/0").asDouble() - 1) * (NODES - 1) / 49);
            weights[k] += support.at("/weights/" + i).asDouble();
        }
        return weights;
    }

    /** rho(z | x_k), with a row for each z. */
    private static double[][] densities(DoubleStream readings) {
        return readings.mapToObj(z -> IntStream.range(0, NODES)
                        .mapToDouble(k -> z - Springs.position(1 + 49.0 * k / (NODES - 1)))
                        .map(residual -> Math.exp(-residual * residual / 2) / Math.sqrt(2 * Math.PI))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double objective(double[] w, double gamma) {
        return Arrays.stream(AT_READINGS)
                        .mapToDouble(row -> Math.log(dot(row, w)))
                        .sum()
                - gamma
                        * STEP_CM
                        * Arrays.stream(AT_GRID)
                                .mapToDouble(row -> dot(row, w))
                                .map(rho -> rho * Math.log(rho))
                                .sum();
    }

    private static double[] gradient(double[] w, double gamma) {
        double[] gradient = new double[NODES];
        for (double[] row : AT_READINGS) {
            addTo(gradient, 1 / dot(row, w), row);
        }
        for (double[] row : AT_GRID) {
            addTo(gradient, -gamma * STEP_CM * (Math.log(dot(row, w)) + 1), row);
        }
        return gradient;
    }

    /** Each step is halved until it gains, and the next starts twice as long. */
    private static double[] ascend(double gamma) {
        double[] w = equalWeights();
        double length = 1e-4;
        for (int step = 0; step < 1500; step++) {
            double[] gradient = gradient(w, gamma);
            double reached = objective(w, gamma);
            for (length *= 2; length > 1e-15; length /= 2) {
                double[] moved = w.clone();
                addTo(moved, length, gradient);
                double[] next = nearestWeights(moved);
                if (objective(next, gamma) > reached) {
                    w = next;
                    break;
                }
            }
        }
        return w;
    }

    /** The projection on the simplex lowers all entries by one amount, and cuts them off at 0. */
    private static double[] nearestWeights(double[] point) {
        double[] sorted = Arrays.stream(point).sorted().toArray();
        double sum = 0;
        double shift = Double.NEGATIVE_INFINITY;
        for (int n = 1; n <= NODES; n++) {
            sum += sorted[NODES - n];
            shift = Math.max(shift, (sum - 1) / n);
        }
        double by = shift;
        return Arrays.stream(point).map(value -> Math.max(0, value - by)).toArray();
    }

    private static double[] equalWeights() {
        return DoubleStream.generate(() -> 1.0 / NODES).limit(NODES).toArray();
    }

    private static double dot(double[] row, double[] w) {
        double sum = 0;
        for (int k = 0; k < NODES; k++) {
            sum += row[k] * w[k];
        }
        return sum;
    }

    private static void addTo(double[] sum, double factor, double[] row) {
        for (int k = 0; k < NODES; k++) {
            sum[k] += factor * row[k];
        }
    }
}
