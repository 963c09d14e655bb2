package dev.priory.engine.likelihood;

import dev.priory.engine.model.Departure;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Measurement;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The joint density of one patient's errors, in sds, where they may be wild or correlated. Not thread-safe.
 *
 * <p>It is a Kalman filter on the patient's departure. After a reading that may be wild or is censored, it keeps the
 * departure's mean and variance. So it is exact for a departure alone, and for wild and censored values without one.
 */
final class ErrorFilter {
    /** A wild reading has a Cauchy distribution around the prediction, so many sds wide. */
    private static final double WILD_WIDTH = 8;

    private static final double PEAK = Math.exp(NormalTable.logDensity(0));

    /** {@code wild} is 0 for a reading that is trusted. */
    record Reading(
            Measurement measurement, double wild, @Nullable Departure departure) {}

    private final List<Reading> readings;
    /** The readings' places, by observable and then time. */
    private final int[] order;
    /** What is left of the departure at the reading before. It is 0 for the first of an observable. */
    private final double[] decays;

    private final double[] shares;

    // By place, as of the latest run.
    final double[] wildChances;
    /** Of the part of each error that earlier ones do not explain. A wild reading counts as 1. */
    final double[] chiSquares;

    private final double[] precisions;
    private final double[] gains;

    ErrorFilter(List<Reading> readings) {
        this.readings = readings;
        int count = readings.size();
        order = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparing(
                                (Integer i) -> readings.get(i).measurement().observable())
                        .thenComparingDouble(i -> readings.get(i).measurement().time()))
                .mapToInt(Integer::intValue)
                .toArray();
        decays = new double[count];
        shares = new double[count];
        for (int n = 0; n < count; n++) {
            Reading reading = readings.get(order[n]);
            Measurement before = readings.get(order[Math.max(0, n - 1)]).measurement();
            Departure departure = reading.departure();
            if (departure != null) {
                shares[order[n]] = departure.share();
                decays[order[n]] = n > 0
                                && before.observable()
                                        .equals(reading.measurement().observable())
                        ? Math.exp((before.time() - reading.measurement().time()) / departure.time())
                        : 0;
            }
        }
        wildChances = new double[count];
        chiSquares = new double[count];
        precisions = new double[count];
        gains = new double[count];
    }

    /** Of the errors {@code z}. A censored one counts by the chance of its side. */
    double logDensity(double[] z) {
        double log = 0;
        double product = 1;
        double mean = 0;
        double variance = 0;
        for (int i : order) {
            mean *= decays[i];
            variance = shares[i] + decays[i] * decays[i] * (variance - shares[i]);
            double inverseSd = shares[i] == 0 ? 1 : 1 / Math.sqrt(variance + 1 - shares[i]);
            double surprise = (z[i] - mean) * inverseSd;
            Reading reading = readings.get(i);
            Censoring side = reading.measurement().censored();
            double logKernel = side == null ? -0.5 * surprise * surprise : NormalScores.logTail(side, surprise);
            double factor = side == null ? PEAK * inverseSd : 1;
            double sound = 1;
            if (reading.wild() == 0) {
                log += logKernel;
            } else {
                double normal = (1 - reading.wild()) * factor * Math.exp(logKernel);
                factor = normal + reading.wild() * wildDensity(side, z[i] / WILD_WIDTH);
                sound = normal / factor;
            }
            product *= factor;
            if (!(product > 1e-100 && product < 1e100)) {
                log += Math.log(product);
                product = 1;
            }
            NormalScores.Score score = NormalScores.score(side, surprise);
            double reach = variance * inverseSd;
            double move = reach * Vectors.finite(score.pull());
            wildChances[i] = 1 - sound;
            chiSquares[i] = Evidence.isBeyondLimit(reading.measurement(), surprise)
                    ? 0
                    : sound * surprise * surprise + 1 - sound;
            precisions[i] = sound * score.information() * inverseSd * inverseSd;
            gains[i] = variance * precisions[i];
            mean += sound * move;
            variance += sound * ((1 - sound) * move * move - reach * reach * score.information());
        }
        log += Math.log(product);
        return Double.isNaN(log) ? Double.NEGATIVE_INFINITY : log;
    }

    /** The same at many nodes. {@code z} is by reading, then node. */
    void addLogDensities(double[][] z, double[] row) {
        if (readings.stream()
                .anyMatch(reading -> reading.wild() > 0 || reading.measurement().censored() != null)) {
            Arrays.setAll(row, k -> row[k] + logDensity(Matrices.column(z, k)));
            return;
        }
        // The gains are then the same at every node.
        double peak = logDensity(new double[z.length]);
        double[] means = new double[row.length];
        for (int i : order) {
            for (int k = 0; k < row.length; k++) {
                double mean = decays[i] * means[k];
                double surprise = z[i][k] - mean;
                row[k] -= 0.5 * precisions[i] * surprise * surprise;
                means[k] = mean + gains[i] * surprise;
            }
        }
        Arrays.setAll(row, k -> row[k] + peak);
    }

    private static double wildDensity(@Nullable Censoring side, double x) {
        return side == null
                ? 1 / (Math.PI * WILD_WIDTH * (1 + x * x))
                : Math.atan2(1, side == Censoring.BELOW ? -x : x) / Math.PI;
    }

    /** Turns changes of the predictions, in sds, into ones that are independent and have unit variance, as of the latest run. */
    double[] whitened(double[] changes) {
        double[] whitened = new double[changes.length];
        double mean = 0;
        for (int i : order) {
            mean *= decays[i];
            whitened[i] = (changes[i] - mean) * Math.sqrt(precisions[i]);
            mean += gains[i] * (changes[i] - mean);
        }
        return whitened;
    }
}
