package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/**
 * The maximum penalised likelihood prior: the weights that maximise sum_m c_m log f_m + gamma I(w). With G the gradient
 * of that, the gap is (max_k G_k - w.G) / sum_m c_m. At gamma = 0 the information is not looked at.
 */
public final class Mple {
    private Mple() {}

    /** Exactly {@code steps} multiplicative steps from equal weights. None lowers the objective. */
    public static WeightFit steps(Mixture mixture, Information information, double gamma, int steps, Workers workers) {
        return steps(mixture, information, gamma, mixture.equalWeights(), steps, workers);
    }

    /** The same from given weights, where a zero stays zero. */
    public static WeightFit steps(
            Mixture mixture, Information information, double gamma, double[] start, int steps, Workers workers) {
        return MultiplicativeAscent.run(Objective.of(mixture, information, gamma), start, steps, workers);
    }

    /** Runs from any start until the gap is within the tolerance, or for {@code maxRounds} Newton rounds. */
    public static WeightFit solve(
            Mixture mixture,
            Information information,
            double gamma,
            double[] start,
            double tolerance,
            int maxRounds,
            Workers workers) {
        return Newton.solve(Objective.of(mixture, information, gamma), start, tolerance, maxRounds, workers);
    }
}
