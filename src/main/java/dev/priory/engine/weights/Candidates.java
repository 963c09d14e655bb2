package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.util.KthSelector;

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

    /** Ranking a column costs as much as so many entries of a pass. */
    private static final int WORK_TO_RANK = 32;

    private Candidates() {}

    /** The columns with weight and the most promising others. */
    static ColumnSelection workingSet(
            Objective objective, ObjectiveValue point, int round, double hessianRows, Workers workers) {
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
        ColumnSelection rising = ColumnSelection.of(promise);
        int places = Math.max(LEAST_ADDED, support / 2);
        int[] added = rising.columns();
        if (rising.size() > places) {
            chosen[best] = 1;
            added = votes(objective, rising, rising.pick(promise), places * VOTERS_PER_PLACE, round, workers);
        }
        for (int k : added) {
            chosen[k] = 1;
        }
        fill(chosen, affordable(objective, hessianRows), gradient, objective.allowed());
        return ColumnSelection.of(chosen);
    }

    /** How many columns make the model cost a fraction of a pass over all rows. */
    private static int affordable(Objective objective, double hessianRows) {
        double budget = (objective.size() / 2.0 - WORK_TO_RANK) * objective.allowed().length;
        int columns = 0;
        while (Curvature.workPerRow(columns) * (hessianRows + 2.0 * columns) < budget) {
            columns += Kernels.TILE;
        }
        return columns;
    }

    /** Tops the set up with the columns of the largest gradient, rising or not. They often rise once others move. */
    private static void fill(double[] chosen, int size, double[] gradient, boolean[] allowed) {
        int missing = size - Weights.support(chosen).length;
        if (missing <= 0) {
            return;
        }
        int[] others = IntStream.range(0, chosen.length)
                .filter(k -> allowed[k] && chosen[k] == 0)
                .toArray();
        double[] values = Arrays.stream(others).mapToDouble(k -> gradient[k]).toArray();
        double least = missing >= others.length
                ? Double.NEGATIVE_INFINITY
                : new KthSelector().select(values, null, others.length - missing - 1);
        for (int k : others) {
            if (gradient[k] > least) {
                chosen[k] = 1;
            }
        }
    }

    private static int[] votes(
            Objective objective, ColumnSelection rising, double[] promise, int mostVoters, int round, Workers workers) {
        int voters = Math.min(mostVoters, objective.size());
        // Steps of the golden ratio give each round other voters.
        double offset = (round * 0.618_033_988_75) % 1;
        int[] votes = new int[voters];
        Sweep.run(voters, Sweep.slices(voters, 8L * promise.length), workers, (s, from, to) -> {
            double[] entries = new double[promise.length];
            for (int v = from; v < to; v++) {
                objective.row((int) ((v + offset) * objective.size() / voters)).gather(rising, 1, entries);
                double most = -1;
                for (int i = 0; i < promise.length; i++) {
                    double value = entries[i] * promise[i];
                    if (value > most) {
                        most = value;
                        votes[v] = rising.columns()[i];
                    }
                }
            }
        });
        return votes;
    }
}
