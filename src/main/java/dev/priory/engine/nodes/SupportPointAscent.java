package dev.priory.engine.nodes;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.model.Simulator;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Measurement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Moves a point of the unit cube uphill on D(x) = sum_m s_m L_m(x). With s_m = 1 / f_m, D is the rate at which a new node
 * at x would raise the likelihood; with one patient it is that patient's likelihood.
 *
 * <p>Each step is damped Fisher scoring, with the patients weighted by their shares of D. That takes the scale of each
 * direction from the data, so it works however narrow the likelihoods are. Not thread-safe.
 */
final class SupportPointAscent {
    private static final double NEGLIGIBLE_SHARE = 1e-7;
    private static final double NEGLIGIBLE_GAIN = 1e-6;
    private static final int TRIES_PER_STEP = 8;

    /** A point, and the log-likelihoods there of the rows that were asked for. */
    record Spot(double[] point, double[] logLikelihoods) {}

    private final Cohort cohort;
    private final ParameterSpace space;
    private final double errorScale;
    private final double difference;
    private final Map<Integer, Simulator> simulators = new HashMap<>();
    private long work;

    SupportPointAscent(Cohort cohort, double errorScale) {
        this.cohort = cohort;
        this.space = cohort.model().space();
        this.errorScale = errorScale;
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
        double[][] predictions = predict(point, rows);
        double[] logs = new double[rows.length];
        for (int r = 0; r < rows.length; r++) {
            List<Measurement> measurements = cohort.subject(rows[r]).measurements();
            for (int i = 0; i < measurements.size(); i++) {
                Measurement measurement = measurements.get(i);
                logs[r] += Evidence.logLikelihood(
                        measurement,
                        cohort.model().observable(measurement.observable()),
                        predictions[r][2 * i],
                        predictions[r][2 * i + 1]);
            }
        }
        return new Spot(point, logs);
    }

    /** {@code logFactors} are log s_m for the rows. */
    Spot climb(Spot start, int[] rows, double[] logFactors, int steps) {
        Spot spot = start;
        double damping = 1e-4;
        for (int step = 0; step < steps; step++) {
            double[] shares = new double[rows.length];
            double height = height(spot, logFactors, shares);
            if (height == Double.NEGATIVE_INFINITY) {
                break;
            }
            var slope = new Slope(spot.point(), rows, shares);
            double gain = 0;
            for (int tries = 0; tries < TRIES_PER_STEP && !(gain > 0); tries++) {
                Spot next = at(slope.step(damping), rows);
                gain = height(next, logFactors, shares) - height;
                damping = gain > 0 ? Math.max(damping / 30, 1e-12) : Math.max(damping * 10, 1e-3);
                spot = gain > 0 ? next : spot;
            }
            if (!(gain > NEGLIGIBLE_GAIN)) {
                break;
            }
        }
        return spot;
    }

    /** The covariance of one patient's posterior near a point, with the cube's own variance as the prior's. */
    RealMatrix uncertainty(double[] point, int row) {
        RealMatrix information =
                MatrixUtils.createRealMatrix(new Slope(point, new int[] {row}, new double[] {1}).information);
        for (int j = 0; j < point.length; j++) {
            information.addToEntry(j, j, 12 + 1e-9 * information.getEntry(j, j));
        }
        return new LUDecomposition(information, 0).getSolver().getInverse();
    }

    private static double height(Spot spot, double[] logFactors, double[] shares) {
        Arrays.setAll(shares, r -> spot.logLikelihoods()[r] + logFactors[r]);
        return Vectors.softmax(shares);
    }

    /** For each row, the centre and the sd of each measurement in turn. */
    private double[][] predict(double[] point, int[] rows) {
        double[] node = space.fromUnitCube(point);
        double[][] predictions = new double[rows.length][];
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
            predictions[r] = new double[2 * row.sites().length];
            for (int i = 0; i < row.sites().length; i++) {
                Measurement measurement = row.subject().measurements().get(i);
                double value = simulator.value(row.sites()[i]);
                predictions[r][2 * i] = Double.isFinite(value)
                        ? cohort.model().observable(measurement.observable()).toErrorScale(value)
                        : Double.NaN;
                Double own = measurement.sd();
                predictions[r][2 * i + 1] =
                        errorScale * (own != null ? own : simulator.sd(row.sites()[i], measurement.value()));
            }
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
            double[][] here = predict(point, rows);
            double[][][] nearby = new double[dimension][][];
            double[] offsets = new double[dimension];
            for (int j = 0; j < dimension; j++) {
                double[] moved = point.clone();
                offsets[j] = point[j] < 0.5 ? difference : -difference;
                moved[j] += offsets[j];
                nearby[j] = predict(moved, rows);
            }
            double[] centreSlopes = new double[dimension];
            double[] sdSlopes = new double[dimension];
            for (int r = 0; r < rows.length; r++) {
                List<Measurement> measurements = cohort.subject(rows[r]).measurements();
                for (int i = 0; i < measurements.size(); i++) {
                    double sd = here[r][2 * i + 1];
                    for (int j = 0; j < dimension; j++) {
                        centreSlopes[j] = finite((nearby[j][r][2 * i] - here[r][2 * i]) / offsets[j] / sd);
                        sdSlopes[j] = finite((nearby[j][r][2 * i + 1] - sd) / offsets[j] / sd);
                    }
                    Measurement measurement = measurements.get(i);
                    double z =
                            (cohort.model().observable(measurement.observable()).toErrorScale(measurement.value())
                                            - here[r][2 * i])
                                    / sd;
                    add(measurement.censored(), z, centreSlopes, sdSlopes, shares[places[r]]);
                }
            }
        }

        /** The slopes are in units of the sd. */
        private void add(@Nullable Censoring side, double z, double[] centreSlopes, double[] sdSlopes, double share) {
            double pull = z;
            double curvature = 1;
            if (side != null) {
                double inside = side == Censoring.BELOW ? z : -z;
                double hazard = finite(Math.exp(NormalTable.logDensity(inside) - NormalTable.logCdf(inside)));
                pull = side == Censoring.BELOW ? -hazard : hazard;
                curvature = Math.max(0, Math.min(1, finite(hazard * (hazard + inside))));
            }
            double sdPull = finite(pull * z) - (side == null ? 1 : 0);
            for (int j = 0; j < dimension; j++) {
                gradient[j] += share * (pull * centreSlopes[j] + sdPull * sdSlopes[j]);
                for (int l = 0; l < dimension; l++) {
                    information[j][l] +=
                            share * curvature * (centreSlopes[j] * centreSlopes[l] + 2 * (sdSlopes[j] * sdSlopes[l]));
                }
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
                    next[free[j]] = Math.max(0, Math.min(1, point[free[j]] + finite(move[j])));
                }
                return next;
            } catch (MathIllegalArgumentException notPositiveDefinite) {
                // Standing still gains nothing, so the caller tries again with more damping.
                return next;
            }
        }
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : 0;
    }
}
