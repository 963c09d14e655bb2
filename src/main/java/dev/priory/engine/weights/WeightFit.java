package dev.priory.engine.weights;

/**
 * The weights that a solver found, and how good they are.
 *
 * @param weights one per column, summing to 1
 * @param logLikelihood the sum of c log f with all constants: 0 without data, -Infinity with an unexplained row
 * @param information I(w) in nats, or 0 where the objective has no such term
 * @param gap a bound on how far the objective is below its maximum, per unit of row weight (in nats without data)
 * @param iterations fixed steps or Newton rounds
 * @param unexplainedRows rows that count, but have likelihood zero at every node that has or could get weight; the weights and
 *     the gap are those of the other rows
 */
public record WeightFit(
        double[] weights,
        double logLikelihood,
        double information,
        double gap,
        int iterations,
        Ending ending,
        int unexplainedRows) {

    /** Why a solver stopped. */
    public enum Ending {
        /** The gap is within the tolerance. */
        CONVERGED,
        /** The gap is above the tolerance, and the rounds are used up. */
        OUT_OF_BUDGET,
        /** The requested number of steps was taken. */
        FIXED_STEPS
    }
}
