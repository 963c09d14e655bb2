package dev.priory.engine.likelihood;

import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

    private final ErrorLaw error;

    /** {@code sds} are used up. The error is widened by a kernel of sd {@code bandwidth}. */
    Evidence(Measurement measurement, Forecast forecast, ErrorLaw error, double[] sds, double bandwidth) {
        this.measurement = measurement;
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
            logNormalisers[k] = Math.log(inverseSds[k]) + error.logDensity(0) + logJacobian;
        }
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
        evidence.forEach(one -> one.addTo(row, 0));
        return row;
    }

    /** Adds the log-likelihood at each node, with {@code noise} added to the value unless that is a limit. */
    public void addTo(double[] row, double noise) {
        Censoring side = measurement.censored();
        if (side != null) {
            for (int k = 0; k < row.length; k++) {
                row[k] += error.logTail(side, z(k));
            }
        } else {
            error.addLogDensities(row, value + noise, forecast.centres(), inverseSds, logNormalisers);
        }
    }

    /** The squared distance from a node's prediction in sds. A prediction beyond a censored value's limit fits it. */
    public double chiSquare(int node) {
        double z = z(node);
        return isBeyondLimit(measurement, z) ? 0 : z * z;
    }

    /** Whether a prediction, {@code z} sds below the value, lies on the censored side of it. */
    static boolean isBeyondLimit(Measurement measurement, double z) {
        return measurement.censored() != null && (measurement.censored() == Censoring.BELOW) == (z > 0);
    }

    /** The chi-square of all the measurements at a node. */
    public static double chiSquare(List<Evidence> evidence, int node) {
        return evidence.stream().mapToDouble(one -> one.chiSquare(node)).sum();
    }

    /** Whether so large a chi-square has a probability below {@code level}. */
    public static boolean isMisfit(double chiSquare, int count, double level) {
        return !(chiSquare <= count
                || (chiSquare < 100.0 * count && RegularizedGamma.Q.value(count / 2.0, chiSquare / 2) >= level));
    }

    /** Why no node can explain this measurement, if that is so. */
    Optional<String> impossibility() {
        double[] row = new double[forecast.values().length];
        addTo(row, 0);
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
                ? PatientLikelihood.sdsOfNewReading(error, forecast, null)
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
        return side == null ? z * z : 1 + Vectors.finite(error.score(side, z).pull() * z);
    }

    private double z(int node) {
        return (value - forecast.centres()[node]) * inverseSd(node);
    }

    private double inverseSd(int node) {
        return inverseSds[inverseSds.length == 1 ? 0 : node];
    }
}
