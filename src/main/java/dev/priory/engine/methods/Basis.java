package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What the paper's methods put weights on: nodes, or smooth components. Only the matrix differs between the two.
 *
 * <p>Whatever was placed with the help of a patient must be hidden from the fits that are judged on that patient, so
 * each fold has its own view. A resampled cohort has that of the whole.
 */
public interface Basis {
    Cohort cohort();

    List<Split> folds();

    long seed();

    /** The likelihood of every patient, held out or not, under each column. */
    LikelihoodMatrix matrix(Split split);

    /** The weights that a fit starts from, summing to 1. It may use only the columns that have weight here. */
    double[] start(Split split);

    /** The same for the NPMLE, which may also use the columns that were placed for it alone. */
    double[] startWithSpikes(Split split);

    /** The steps that early stopping takes at least: 0 where the start weights have already learnt from the data. */
    int fewestSteps();

    /** What the cohort's designs say about the columns. */
    Information information(Split split);

    /** The data of the doubly smoothed MLE. Keep the function, since it holds what it has computed. */
    Function<Split, SmoothedData> smoothed(Map<String, Double> bandwidth);

    /** Whether the columns are smooth already. A tuning then need not be smoother than the best. */
    boolean isSmooth();
}
