package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;

/** The distribution of one reading that is not wild, over a posterior. */
public final class ReadingBand {
    private final Observable observable;
    private final WeightedSample.Readings readings;
    private final double mean;

    /** {@code order} sorts the spread's centres. */
    public ReadingBand(Observable observable, NewReadings.Spread spread, WeightedSample order, double[] weights) {
        this.observable = observable;
        readings = order.readings(weights, spread.centres(), spread.sds());
        // A departure rides on each node's prediction, so one node that runs wild at an unseen time could carry the
        // mean away.
        Summary bulk = spread.departs() ? order.summary(weights) : null;
        double sum = 0;
        double total = 0;
        for (int k = 0; k < weights.length; k++) {
            double centre = bulk == null
                    ? spread.centres()[k]
                    : Math.max(2 * bulk.p05() - bulk.p50(), Math.min(2 * bulk.p95() - bulk.p50(), spread.centres()[k]));
            double expected = observable.logScale() ? Math.exp(centre + spread.sds()[k] * spread.sds()[k] / 2) : centre;
            if (weights[k] > 0 && Double.isFinite(expected)) {
                sum += weights[k] * expected;
                total += weights[k];
            }
        }
        mean = possible(Vectors.finite(sum / total));
    }

    /** False without an error model. */
    public boolean exists() {
        return !readings.isEmpty();
    }

    public double mean() {
        return mean;
    }

    public double quantile(double p) {
        return possible(observable.fromErrorScale(readings.quantile(p)));
    }

    /** The chance of a lower reading. */
    public double rank(double value) {
        return readings.cdf(observable.toErrorScale(value));
    }

    private double possible(double value) {
        return observable.isConcentration() ? Math.max(0, value) : value;
    }
}
