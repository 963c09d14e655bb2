package dev.priory.engine.mcmc;

import org.jspecify.annotations.Nullable;

/** A posterior to sample, in unbounded coordinates. One thread uses it at a time. */
public interface Target {
    /**
     * The posterior at one point. Densities may leave out constants, and are minus infinity where they vanish.
     *
     * @param outputs what the point predicts for each measurement
     * @param residuals measurement minus output, in sds
     * @param precisions 1 / sd for each output, or 0 where a small change in it does not matter
     */
    record Value(double logPrior, double logLikelihood, double[] outputs, double[] residuals, double[] precisions) {
        double logDensity() {
            return logPrior + logLikelihood;
        }
    }

    /** Several points at once, which may be faster than one by one. */
    Value[] at(double[][] points);

    /** Where a walk goes next. */
    interface Guide {
        /** The walk's next point, given the value at its last; null at its end. */
        double @Nullable [] next(int walk, Value last);
    }

    /** Takes several walks from their first points to their ends. None need wait for another, which may be faster still. */
    default void walk(double[][] firsts, Guide guide) {
        for (int walk = 0; walk < firsts.length; walk++) {
            double[] point = firsts[walk];
            while (point != null) {
                point = guide.next(walk, at(new double[][] {point})[0]);
            }
        }
    }

    /** Draws from the prior, the same at every call. The first is the best guess without data. */
    double[][] priorDraws();
}
