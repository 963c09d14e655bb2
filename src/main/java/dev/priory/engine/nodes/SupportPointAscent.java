package dev.priory.engine.nodes;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.likelihood.PatientLikelihood.Expected;
import dev.priory.engine.model.Simulator;
import dev.priory.engine.numerics.DampedAscent;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;

/**
 * Moves a point of the unit cube uphill on D(x) = sum_m s_m L_m(x). With s_m = 1 / f_m, D is the rate at which a new node
 * at x would raise the likelihood; with one patient it is that patient's likelihood.
 *
 * <p>Each step is damped Fisher scoring, with the patients weighted by their shares of D. That takes the scale of each
 * direction from the data, so it works however narrow the likelihoods are. Not thread-safe.
 */
final class SupportPointAscent {
    private static final double NEGLIGIBLE_SHARE = 1e-7;

    /** A point, and the log-likelihoods there of the rows that were asked for. */
    record Spot(double[] point, double[] logLikelihoods) {}

    private final Cohort cohort;
    private final ParameterSpace space;
    private final PatientLikelihood[] likelihoods;
    private final double difference;
    private final Map<Integer, Simulator> simulators = new HashMap<>();
    private long work;

    SupportPointAscent(Cohort cohort, ErrorLaw error) {
        this.cohort = cohort;
        this.space = cohort.model().space();
        likelihoods = IntStream.range(0, cohort.size())
                .mapToObj(row -> cohort.likelihood(row, error))
                .toArray(PatientLikelihood[]::new);
        // Wide enough that the integrator's error does not drown the difference.
        difference = Math.max(
                1e-6,
                0.1 * Math.sqrt(Objects.requireNonNullElse(cohort.model().spec().tolerance(), 1e-7)));
    }

    /** The work done since the last call, in sites simulated and values scored. */
    long takeWork() {
        long done = work;
        work = 0;
        return done;
    }

    /** {@code rows} ascend. */
    Spot at(double[] point, int[] rows) {
        Expected[] expected = predict(point, rows);
        double[] logs = new double[rows.length];
        Arrays.setAll(logs, r -> likelihoods[rows[r]].logLikelihood(expected[r]));
        return new Spot(point, logs);
    }

    /** {@code logFactors} are log s_m for the rows. */
    Spot climb(Spot start, int[] rows, double[] logFactors, int steps) {
        var surface = new DampedAscent.Surface<Spot>() {
            @Override
            public double height(Spot spot) {
                return Vectors.softmax(logTerms(spot, logFactors));
            }

            @Override
            public Function<double[], List<Spot>> stepsFrom(Spot spot) {
                double[] shares = logTerms(spot, logFactors);
                Vectors.softmax(shares);
                var slope = new Slope(spot.point(), rows, shares);
                return dampings -> Arrays.stream(dampings)
                        .mapToObj(damping -> at(slope.step(damping), rows))
                        .toList();
            }
        };
        return DampedAscent.climb(surface, start, DampedAscent.Damping.oneByOne(), steps);
    }

    private static double[] logTerms(Spot spot, double[] logFactors) {
        double[] terms = new double[logFactors.length];
        Arrays.setAll(terms, r -> spot.logLikelihoods()[r] + logFactors[r]);
        return terms;
    }

    private Expected[] predict(double[] point, int[] rows) {
        double[] node = space.fromUnitCube(point);
        var predictions = new Expected[rows.length];
        int lastBatch = -1;
        for (int r = 0; r < rows.length; r++) {
            Cohort.Row row = cohort.rows().get(rows[r]);
            Cohort.Batch batch = cohort.batches().get(row.batch());
            Simulator simulator = simulators.computeIfAbsent(
                    row.batch(), b -> cohort.model().simulator(batch.course(), batch.sites()));
            if (row.batch() != lastBatch) {
                simulator.run(node);
                lastBatch = row.batch();
                work += batch.sites().size() + batch.course().doses().size();
            }
            predictions[r] = likelihoods[rows[r]].expected(new PatientLikelihood.Outputs() {
                @Override
                public double value(int measurement) {
                    return simulator.value(row.sites()[measurement]);
                }

                @Override
                public double sd(int measurement, double observed) {
                    return simulator.sd(row.sites()[measurement], observed);
                }
            });
            work += row.sites().length;
        }
        return predictions;
    }

    /** The gradient and the Fisher information of the weighted log-likelihood at a point. */
    private final class Slope {
        private final double[] point;
        private final int dimension;
        private final double[] gradient;
        private final double[][] information;

        Slope(double[] point, int[] allRows, double[] shares) {
            this.point = point;
            dimension = point.length;
            gradient = new double[dimension];
            information = new double[dimension][dimension];
            int[] places = IntStream.range(0, allRows.length)
                    .filter(r -> shares[r] > NEGLIGIBLE_SHARE)
                    .toArray();
            int[] rows = Arrays.stream(places).map(r -> allRows[r]).toArray();
            Expected[] here = predict(point, rows);
            var nearby = new Expected[rows.length][dimension];
            double[] offsets = new double[dimension];
            for (int j = 0; j < dimension; j++) {
                double[] moved = point.clone();
                offsets[j] = point[j] < 0.5 ? difference : -difference;
                moved[j] += offsets[j];
                Expected[] there = predict(moved, rows);
                for (int r = 0; r < rows.length; r++) {
                    nearby[r][j] = there[r];
                }
            }
            for (int r = 0; r < rows.length; r++) {
                likelihoods[rows[r]].addSlopes(here[r], nearby[r], offsets, shares[places[r]], gradient, information);
            }
        }

        /** A coordinate that presses on its bound stays there. */
        double[] step(double damping) {
            int[] free = IntStream.range(0, dimension)
                    .filter(j -> !(point[j] <= 0 && gradient[j] < 0) && !(point[j] >= 1 && gradient[j] > 0))
                    .toArray();
            double[] next = point.clone();
            if (free.length == 0) {
                return next;
            }
            double[][] matrix = Arrays.stream(free)
                    .mapToObj(j -> Vectors.select(information[j], free))
                    .toArray(double[][]::new);
            for (int j = 0; j < free.length; j++) {
                matrix[j][j] += damping * (matrix[j][j] + 10) + 1e-9;
            }
            try {
                double[] move = new CholeskyDecomposition(MatrixUtils.createRealMatrix(matrix), 1e-6, 0)
                        .getSolver()
                        .solve(new ArrayRealVector(Vectors.select(gradient, free)))
                        .toArray();
                for (int j = 0; j < free.length; j++) {
                    next[free[j]] = Math.max(0, Math.min(1, point[free[j]] + Vectors.finite(move[j])));
                }
                return next;
            } catch (MathIllegalArgumentException notPositiveDefinite) {
                // Standing still gains nothing, so the caller tries again with more damping.
                return next;
            }
        }
    }
}
