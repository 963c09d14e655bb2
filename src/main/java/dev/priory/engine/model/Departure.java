package dev.priory.engine.model;

/** A patient's lasting departure from the model. Two of their errors, in sds, have the correlation share x exp(-|t - t'| / time). */
public record Departure(double share, double time) {
    /** A reading keeps some noise of its own. */
    public static final double LARGEST_SHARE = 0.99;

    public double correlation(double apart) {
        return share * Math.exp(-Math.abs(apart) / time);
    }
}
