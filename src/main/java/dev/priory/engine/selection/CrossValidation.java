package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Basis;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Chooses a method's tuning by the likelihood of held-out patients. */
public final class CrossValidation {
    /** A patient whom a prior rules out counts as this far below their best node, where the matrix ends. */
    private static final double LOWEST_LOG_RATIO = -600;

    /** The search goes this many rungs past the best, and up to twice as many while they stay plausible. */
    private static final int PATIENCE = 2;

    /**
     * A tuning as the folds judged it.
     *
     * @param foldWeights empty, like the scores, for a cohort without folds
     */
    public record Trial(Tuning tuning, List<double[]> foldWeights, Scores scores) {}

    private CrossValidation() {}

    /** The best rung. On nodes, the smoothest that is as good as that. */
    public static Trial choose(Basis basis, List<Tuning> ladder, Workers workers, DoubleConsumer progress) {
        if (basis.folds().isEmpty()) {
            return new Trial(ladder.get(0), List.of(), new Scores(new double[0]));
        }
        var trials = new ArrayList<Trial>();
        int best = 0;
        for (int rung = 0; rung < ladder.size() && rung <= best + 2 * PATIENCE; rung++) {
            if (rung > best + PATIENCE
                    && !trials.get(rung - 1)
                            .scores()
                            .isWithin(2, trials.get(best).scores())) {
                break;
            }
            trials.add(judge(
                    basis,
                    ladder.get(rung),
                    rung == 0 ? List.of() : trials.get(rung - 1).foldWeights(),
                    workers));
            best = trials.get(rung).scores().total() > trials.get(best).scores().total() ? rung : best;
            progress.accept((rung + 1.0) / ladder.size());
        }
        Scores top = trials.get(best).scores();
        int chosen = basis.isSmooth()
                ? best
                : IntStream.range(0, trials.size())
                        .filter(rung -> trials.get(rung).scores().isAsGoodAs(top))
                        .findFirst()
                        .orElseThrow();
        return new Trial(
                ladder.get(chosen),
                trials.get(chosen).foldWeights(),
                trials.get(chosen).scores());
    }

    private static Trial judge(Basis basis, Tuning tuning, List<double[]> near, Workers workers) {
        Tuning.Solver solver = tuning.solver().get();
        double[] scores = new double[basis.cohort().size()];
        List<double[]> weights = workers.map(basis.folds().size(), fold -> {
            Split split = basis.folds().get(fold);
            double[] fitted = solver.fit(split, near.isEmpty() ? null : near.get(fold), Tuning.ROUGH, workers)
                    .weights();
            double[] logs = basis.matrix(split).logMarginals(fitted, workers);
            for (int row = 0; row < scores.length; row++) {
                if (split.holdsOut(row)) {
                    scores[row] = Math.max(logs[row], basis.matrix(split).shift(row) + LOWEST_LOG_RATIO);
                }
            }
            return fitted;
        });
        return new Trial(tuning, weights, new Scores(scores));
    }
}
