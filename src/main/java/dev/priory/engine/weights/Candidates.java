package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/**
 * Chooses the columns of a Newton round.
 *
 * <p>The columns with the largest gradient are mostly neighbours, of which one would do, and the solver knows no
 * geometry. So a sample of rows votes instead: each for the column that best combines fitting that row with a large
 * gradient. That finds the gradient's local maxima wherever there are rows.
 */
final class Candidates {
    private static final int LEAST_ADDED = 16;
    private static final int VOTERS_PER_PLACE = 2;

    private Candidates() {}

    /** The columns with weight and the most promising others, ascending. */
    static int[] workingSet(Objective objective, Point point, int round, Workers workers) {
        double[] gradient = point.gradient();
        double[] promise = new double[gradient.length];
        double[] chosen = point.weights().clone();
        int support = 0;
        int best = -1;
        for (int k = 0; k < gradient.length; k++) {
            if (chosen[k] > 0) {
                support++;
            } else if (objective.allowed()[k] && gradient[k] > point.level()) {
                double excess = (gradient[k] - point.level()) / objective.scale();
                promise[k] = excess / (1 + excess);
                best = best < 0 || gradient[k] > gradient[best] ? k : best;
            }
        }
        int[] rising = Weights.support(promise);
        int places = Math.max(LEAST_ADDED, support / 2);
        if (rising.length > places) {
            chosen[best] = 1;
            rising = votes(objective, rising, promise, places * VOTERS_PER_PLACE, round, workers);
        }
        for (int k : rising) {
            chosen[k] = 1;
        }
        return Weights.support(chosen);
    }

    private static int[] votes(
            Objective objective, int[] rising, double[] promise, int mostVoters, int round, Workers workers) {
        int voters = Math.min(mostVoters, objective.size());
        double offset = (round * 0.618_033_988_75) % 1;
        int[] votes = new int[voters];
        Sweep.run(voters, Sweep.slices(voters, 8L * rising.length), workers, (s, from, to) -> {
            double[] entries = new double[rising.length];
            for (int v = from; v < to; v++) {
                objective.row((int) ((v + offset) * objective.size() / voters)).gather(rising, 1, entries);
                double most = -1;
                for (int i = 0; i < rising.length; i++) {
                    double value = entries[i] * promise[rising[i]];
                    if (value > most) {
                        most = value;
                        votes[v] = rising[i];
                    }
                }
            }
        });
        return votes;
    }
}
