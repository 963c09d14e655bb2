package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/** Turns any weights into a start for Newton's method: on few columns, and with no row starved. */
final class NewtonStart {
    /** A support of this size is always cheap to keep. */
    private static final int SMALL = 24;

    /** At the optimum a data row's f is at least its claim times its peak. Far below that, it is starved. */
    private static final double STARVED_DATA = 0.1;

    private static final double STARVED_CHANNEL = 1e-9;

    /** A column covers a row if it has this share of the row's peak. */
    private static final double COVERS = 0.3;

    private NewtonStart() {}

    static ObjectiveValue prepare(Objective objective, ObjectiveValue given, Workers workers) {
        int support = Weights.support(given.weights()).length;
        int allowed = 0;
        for (boolean isAllowed : objective.allowed()) {
            allowed += isAllowed ? 1 : 0;
        }
        boolean keep = support <= SMALL || (support < 0.9 * allowed && support <= 2L * objective.size());
        var cover = new Cover(objective);
        for (int r = 0; r < objective.size(); r++) {
            double least = (objective.isData(r) ? STARVED_DATA : STARVED_CHANNEL) * objective.claim(r);
            if (!keep || given.products()[r] < least * objective.peakEntry(r)) {
                cover.feed(r);
            }
        }
        if (cover.count == 0) {
            return given;
        }
        if (keep) {
            Kernels.BEST.addScaled(1, given.weights(), cover.weights, 0, cover.weights.length);
        }
        ObjectiveValue point = objective.at(Weights.normalise(cover.weights), workers);
        for (int i = 0; i < 2; i++) {
            point = objective.at(MultiplicativeAscent.step(objective, point), workers);
        }
        return point;
    }

    /** Gives each row's claim to a column that covers it, choosing a new column only where none does. */
    private static final class Cover {
        private final Objective objective;
        private final double[] weights;
        private final int[] chosen;

        /** The column that covered the last row with this peak, which is the first to try. */
        private final int[] lastCover;

        private int count;

        Cover(Objective objective) {
            this.objective = objective;
            weights = new double[objective.allowed().length];
            chosen = new int[weights.length];
            lastCover = new int[weights.length];
            Arrays.fill(lastCover, -1);
        }

        void feed(int r) {
            MatrixRow row = objective.row(r);
            int peak = objective.peak(r);
            double enough = COVERS * objective.peakEntry(r);
            int column = lastCover[peak];
            if (column < 0 || row.get(column) < enough) {
                column = peak;
                for (int i = 0; i < count; i++) {
                    if (row.get(chosen[i]) >= enough) {
                        column = chosen[i];
                        enough = row.get(column);
                    }
                }
                lastCover[peak] = column;
            }
            if (weights[column] == 0) {
                chosen[count++] = column;
            }
            weights[column] += Math.max(objective.claim(r), 1e-15);
        }
    }
}
