package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.weights.GaussianRows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Chooses how far to temper likelihoods where a prior's nodes are too few to follow them. It predicts held-out patients'
 * values from a few of their others, with the weights of the fold that never saw them.
 */
public final class Temperature {
    private static final double[] TEMPERATURES = {1, 1.5, 2, 3, 4, 6, 8, 12, 16, 32, 64};

    /** The temperature stays 1 unless another is better by this many standard errors, and by this much per value. */
    private static final double CLEARLY = 2;

    private static final double LEAST_GAIN = 0.05;

    /**
     * The lowest temperature this near the best, per value, is taken. The score is flat around its top, and folds have fewer
     * nodes than the whole prior, so their best lies too high.
     */
    private static final double AS_GOOD = 0.015;

    private Temperature() {}

    public static double choose(Study study, List<double[]> foldWeights, Workers workers) {
        int[] rows = Validation.rows(study);
        var predicted = new AtomicInteger();
        double[][] scores = new double[TEMPERATURES.length][rows.length];
        study.forecasts().forRows(rows, workers, (row, forecasts) -> {
            List<Evidence> evidence =
                    study.cohort().likelihood(row, study.error()).evidence(forecasts);
            double[] prior = foldWeights.get(Split.foldOf(study.folds(), row));
            int[] live = Vectors.positive(prior);
            double[] logPrior = Posterior.logs(Vectors.select(prior, live));
            List<HeldOutTask> tasks = HeldOutTask.of(study.cohort().subject(row).measurements());
            if (tasks.get(0).shown().length == 0) {
                return;
            }
            boolean plain = study.error().isPlain(study.cohort().model());
            double[][] alone = evidence.stream()
                    .map(one -> plain
                            ? Vectors.select(Evidence.logLikelihoods(List.of(one), prior.length), live)
                            : new double[0])
                    .toArray(double[][]::new);
            Arrays.stream(alone).filter(logs -> plain).forEach(Vectors::softmax);
            double[] wild = plain
                    ? new double[evidence.size()]
                    : Evidence.wildChances(
                            evidence,
                            Posterior.of(Posterior.logs(prior), Evidence.logLikelihoods(evidence, prior.length), 1)
                                    .weights());
            for (HeldOutTask task : tasks) {
                List<Evidence> seen =
                        Arrays.stream(task.shown()).mapToObj(evidence::get).toList();
                double[] everywhere = Evidence.logLikelihoods(seen, prior.length);
                double[] shown = Vectors.select(everywhere, live);
                var readings = new NewReadings(
                        study.error(),
                        seen,
                        Posterior.of(Posterior.logs(prior), everywhere, 1).weights());
                List<double[]> shares = Arrays.stream(task.hidden())
                        .filter(i -> plain
                                || (wild[i] < 0.5
                                        && evidence.get(i).measurement().censored() == null))
                        .mapToObj(i -> plain ? alone[i] : densities(readings, evidence.get(i), live))
                        .toList();
                predicted.addAndGet(shares.size());
                for (int t = 0; t < TEMPERATURES.length; t++) {
                    double[] posterior =
                            Posterior.of(logPrior, shown, TEMPERATURES[t]).weights();
                    for (double[] share :
                            shares) { // The predictive density, up to a factor that is the same at all temperatures.
                        scores[t][Arrays.binarySearch(rows, row)] +=
                                Math.log(Math.max(Vectors.dot(posterior, share), 1e-260));
                    }
                }
            }
        });
        int best = IntStream.range(0, scores.length)
                .boxed()
                .max(Comparator.comparingDouble(t -> Vectors.sum(scores[t])))
                .orElseThrow();
        boolean slight = Vectors.sum(scores[best]) - Vectors.sum(scores[0]) <= LEAST_GAIN * predicted.get();
        if (slight || new Scores(scores[0]).isWithin(CLEARLY, new Scores(scores[best]))) {
            return 1;
        }
        double enough = Vectors.sum(scores[best]) - AS_GOOD * predicted.get();
        return TEMPERATURES[
                IntStream.rangeClosed(0, best)
                        .filter(t -> Vectors.sum(scores[t]) >= enough)
                        .findFirst()
                        .orElseThrow()];
    }

    /** A hidden value's density at each of the nodes, up to a factor, given the departure that the shown ones have there. */
    private static double[] densities(NewReadings readings, Evidence hidden, int[] nodes) {
        Forecast forecast = hidden.forecast().select(nodes);
        NewReadings.Spread spread = readings.at(
                hidden.measurement().time(), forecast, Vectors.select(hidden.sdsOfNewReading(), nodes), nodes);
        double[] inverseSds = Arrays.stream(spread.sds()).map(sd -> 1 / sd).toArray();
        double[] logs = new double[nodes.length];
        GaussianRows.add(
                logs,
                forecast.observable().toErrorScale(hidden.measurement().value()),
                spread.centres(),
                inverseSds,
                Posterior.logs(inverseSds));
        Vectors.softmax(logs);
        return logs;
    }
}
