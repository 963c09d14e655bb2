package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/** The weights that maximise I(w): the prior under which the measurements say most. Its gap is in nats. */
public final class ReferencePrior {
    private ReferencePrior() {}

    /** Exactly {@code steps} Blahut-Arimoto steps from equal weights. */
    public static WeightFit steps(Information information, int steps, Workers workers) {
        return MultiplicativeAscent.run(Objective.of(information), Weights.ones(information.columns()), steps, workers);
    }

    /** Runs from any start until the gap is within the tolerance, or for {@code maxRounds} Newton rounds. */
    public static WeightFit solve(
            Information information, double[] start, double tolerance, int maxRounds, Workers workers) {
        return Newton.solve(Objective.of(information), start, tolerance, maxRounds, workers);
    }
}
