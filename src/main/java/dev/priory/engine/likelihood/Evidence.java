package dev.priory.engine.likelihood;

import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.weights.GaussianRows;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** One measurement set against what every node predicts for it. */
public final class Evidence {
    private final Measurement measurement;
    private final Forecast forecast;

    private final double value;

    /** One entry if the sd is the same at all nodes; NaN where it is not above 0. */
    private final double[] inverseSds;

    private final double[] logNormalisers;

    private final double[] centres;
    private final ErrorLaw error;
    private final ErrorFilter.Reading reading;

    /** {@code sds} are used up. The error is widened by a kernel of sd {@code bandwidth}. */
    Evidence(
            ErrorFilter.Reading reading,
            Forecast forecast,
            double[] centres,
            ErrorLaw error,
            double[] sds,
            double bandwidth) {
        this.reading = reading;
        this.centres = centres;
        measurement = reading.measurement();
        this.forecast = forecast;
        this.error = error;
        value = forecast.observable().toErrorScale(measurement.value());
        // On the logarithmic scale, a density of the value itself has the factor 1 / value.
        double logJacobian = forecast.observable().logScale() ? -value : 0;
        inverseSds = sds;
        logNormalisers = new double[sds.length];
        for (int k = 0; k < sds.length; k++) {
            double sd = sds[k];
            inverseSds[k] =
                    isUsable(sd) ? 1 / (bandwidth == 0 ? sd : Math.sqrt(sd * sd + bandwidth * bandwidth)) : Double.NaN;
            logNormalisers[k] = Math.log(inverseSds[k]) + NormalTable.logDensity(0) + logJacobian;
        }
    }

    private Evidence(Evidence other, double noise) {
        measurement = other.measurement;
        forecast = other.forecast;
        value = other.value + noise;
        inverseSds = other.inverseSds;
        logNormalisers = other.logNormalisers;
        centres = other.centres;
        error = other.error;
        reading = other.reading;
    }

    /** With noise added to the value, unless that is a limit. */
    public Evidence withNoise(double noise) {
        return measurement.censored() == null ? new Evidence(this, noise) : this;
    }

    static boolean isUsable(double sd) {
        return sd >= Double.MIN_NORMAL && Double.isFinite(sd);
    }

    public Forecast forecast() {
        return forecast;
    }

    public Measurement measurement() {
        return measurement;
    }

    /** The log-likelihood of all the measurements at each node. */
    public static double[] logLikelihoods(List<Evidence> evidence, int nodeCount) {
        double[] row = new double[nodeCount];
        if (evidence.stream().allMatch(Evidence::isPlain)) {
            evidence.forEach(one -> one.addTo(row));
            return row;
        }
        evidence.stream()
                .collect(Collectors.groupingBy(one -> one.measurement.observable(), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(series -> addFiltered(series, row));
        return row;
    }

    /** Adds the log-likelihood of one observable's measurements. */
    private static void addFiltered(List<Evidence> series, double[] row) {
        double[][] z = new double[series.size()][row.length];
        for (int i = 0; i < z.length; i++) {
            Evidence one = series.get(i);
            for (int k = 0; k < row.length; k++) {
                z[i][k] = one.z(k);
            }
            for (int k = 0; k < row.length && one.measurement.censored() == null; k++) {
                row[k] += one.logNormalisers[one.logNormalisers.length == 1 ? 0 : k] + StandardNormal.LOG_SQRT_2PI;
            }
        }
        filter(series).addLogDensities(z, row);
        Arrays.setAll(row, k -> Double.isNaN(row[k]) ? Double.NEGATIVE_INFINITY : row[k]);
    }

    /** Each measurement's probability of being wild, under a posterior on the nodes. */
    public static double[] wildChances(List<Evidence> evidence, double[] weights) {
        boolean possible = evidence.stream().anyMatch(one -> one.reading.wild() > 0);
        return possible ? averaged(evidence, weights, filter -> filter.wildChances) : new double[evidence.size()];
    }

    /** The chi-square of all the measurements, under a posterior on the nodes. */
    public static double chiSquare(List<Evidence> evidence, double[] weights) {
        return Vectors.sum(averaged(evidence, weights, filter -> filter.chiSquares));
    }

    private static double[] averaged(
            List<Evidence> evidence, double[] weights, Function<ErrorFilter, double[]> quantity) {
        ErrorFilter filter = filter(evidence);
        double[] z = new double[evidence.size()];
        double[] sums = new double[z.length];
        for (int k = 0; k < weights.length; k++) {
            if (weights[k] > 1e-6 / weights.length) {
                filter.logDensity(errors(evidence, k, z));
                RowOperations.addScaled(weights[k], quantity.apply(filter), sums);
            }
        }
        return sums;
    }

    private static ErrorFilter filter(List<Evidence> evidence) {
        return new ErrorFilter(evidence.stream().map(one -> one.reading).toList());
    }

    private static double[] errors(List<Evidence> evidence, int node, double[] z) {
        for (int i = 0; i < z.length; i++) {
            z[i] = evidence.get(i).z(node);
        }
        return z;
    }

    private boolean isPlain() {
        return reading.wild() == 0 && reading.departure() == null;
    }

    /** Adds the log-likelihood at each node, for a normal error that is independent of the others. */
    private void addTo(double[] row) {
        Censoring side = measurement.censored();
        if (side != null) {
            for (int k = 0; k < row.length; k++) {
                row[k] += NormalScores.logTail(side, z(k));
            }
        } else if (inverseSds.length == row.length) {
            GaussianRows.add(row, value, centres, inverseSds, logNormalisers);
        } else {
            GaussianRows.add(row, value, centres, inverseSds[0], logNormalisers[0]);
        }
    }

    /** Whether a prediction, {@code z} sds below the value, lies on the censored side of it. */
    static boolean isBeyondLimit(Measurement measurement, double z) {
        return measurement.censored() != null && (measurement.censored() == Censoring.BELOW) == (z > 0);
    }

    /** The chi-square of all the measurements at a node. */
    public static double chiSquare(List<Evidence> evidence, int node) {
        ErrorFilter filter = filter(evidence);
        filter.logDensity(errors(evidence, node, new double[evidence.size()]));
        return Vectors.sum(filter.chiSquares);
    }

    /** Whether so large a chi-square has a probability below {@code level}. */
    public static boolean isMisfit(double chiSquare, int count, double level) {
        return !(chiSquare <= count
                || (chiSquare < 100.0 * count && RegularizedGamma.Q.value(count / 2.0, chiSquare / 2) >= level));
    }

    /** Why no node can explain this measurement, if that is so. */
    Optional<String> impossibility() {
        double[] row = new double[forecast.values().length];
        addTo(row);
        if (Vectors.max(row) > Double.NEGATIVE_INFINITY) {
            return Optional.empty();
        }
        String what = "the measurement of " + measurement.observable() + " at time " + measurement.time()
                + " is impossible at every node: ";
        if (Arrays.stream(forecast.values()).allMatch(Double::isNaN)) {
            return Optional.of(what + "every simulation fails or is undefined there");
        }
        if (IntStream.range(0, row.length).anyMatch(k -> Double.isFinite(forecast.centres()[k]) && inverseSd(k) > 0)) {
            return Optional.of(what + "the value is absurdly far from every prediction; check it and its unit");
        }
        return Optional.of(
                what
                        + (forecast.observable().logScale()
                                ? "the prediction is 0 or less, and the error is on the logarithm; check the doses, or use a linear error with an additive term"
                                : "its error sd is not above 0, as when a proportional error meets a prediction of 0; check the doses, or add an additive term to error.sd"));
    }

    public static String whyImpossible(List<Evidence> evidence) {
        return evidence.stream()
                .flatMap(one -> one.impossibility().stream())
                .findFirst()
                .orElse("at every node, one measurement or another is impossible");
    }

    /** The sd at each node of a new reading like this one. The prediction stands in for the reading where it can. */
    public double[] sdsOfNewReading() {
        double[] sds = measurement.sd() == null && forecast.observable().sdUsesReading()
                ? PatientLikelihood.sdsOfNewReading(error, forecast, measurement.time(), null)
                : new double[forecast.values().length];
        for (int k = 0; k < sds.length; k++) {
            sds[k] = sds[k] > 1e-150 && Double.isFinite(sds[k]) ? sds[k] : 1 / inverseSd(k);
        }
        return sds;
    }

    /** The sd at a node. */
    public double sd(int node) {
        return 1 / inverseSd(node);
    }

    /** The squared error in sds that the reading implies at a node. For a censored one, it is that to be expected. */
    public double squaredError(int node) {
        double z = z(node);
        Censoring side = measurement.censored();
        return side == null
                ? z * z
                : 1 + Vectors.finite(NormalScores.score(side, z).pull() * z);
    }

    /** The value less the prediction and the cohort's departure, in sds. */
    double z(int node) {
        return (value - centres[node]) * inverseSd(node);
    }

    private double inverseSd(int node) {
        return inverseSds[inverseSds.length == 1 ? 0 : node];
    }
}
