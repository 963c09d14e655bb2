package dev.priory.engine.methods;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.EmIteration;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Mple;
import dev.priory.engine.weights.Npmle;
import dev.priory.engine.weights.ReferencePrior;
import dev.priory.engine.weights.WeightFit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** For each method, the tunings to choose among, from the smoothest to the roughest. */
public final class Recipes {
    private static final int[] STEPS = {0, 1, 2, 3, 4, 6, 9, 14, 21, 32, 48, 72, 108, 162, 243, 365, 500};

    /** Per patient. The paper chose 0.16 for its springs and 0.53 for its cycles. */
    private static final double[] GAMMAS = {5, 1.5, 0.5, 0.15, 0.05, 0.015};

    /** Times Silverman's rule. */
    private static final double[] BANDWIDTHS = {2, 1, 0.5, 0.25};

    private static final int MOST_ROUNDS = 300;

    private final Study study;
    private final EstimationSettings settings;
    private final Workers workers;
    private @Nullable Information information;
    private @Nullable Double baselineInformation;

    public Recipes(Study study, EstimationSettings settings, Workers workers) {
        this.study = study;
        this.settings = settings;
        this.workers = workers;
    }

    public List<Tuning> ladder(Method method) {
        return switch (method) {
            case NON_INFORMATIVE ->
                List.of(plain(
                        method,
                        (split, near, tolerance, threads) ->
                                new WeightFit(study.plan().baseline(), 0, 0, 0, 0, WeightFit.Ending.FIXED_STEPS, 0)));
            case NPMLE ->
                List.of(plain(
                        method,
                        (split, near, tolerance, threads) -> likeliest(
                                study.matrix(),
                                split.counts(),
                                study.plan().start(split, method),
                                near,
                                tolerance,
                                threads)));
            case EARLY_STOPPED -> earlyStopped();
            case MPLE ->
                (settings.gamma() != null
                                ? DoubleStream.of(settings.gamma())
                                : Arrays.stream(GAMMAS)
                                        .map(gamma -> gamma * study.cohort().size()))
                        .mapToObj(this::penalised)
                        .toList();
            case DS_MLE ->
                (settings.bandwidth() != null ? Stream.of(settings.bandwidth()) : bandwidths())
                        .map(this::smoothed)
                        .toList();
            case REFERENCE -> List.of(reference());
        };
    }

    /** The NPMLE on the nodes that a method may use. */
    public Tuning.Solver unsmoothed(Method method) {
        return (split, near, tolerance, threads) -> {
            double[] start = study.plan().start(split, method);
            return converged(mixture(study.matrix(), split.counts(), start), start, near, tolerance, threads);
        };
    }

    /** What the baseline carries, to set beside the reference prior. Null until that has been fitted. */
    public @Nullable Double baselineInformation() {
        return baselineInformation;
    }

    private Information information() {
        if (information == null) {
            information = DesignInformation.information(study.forecasts(), study.errorScale(), study.seed(), workers);
        }
        return information;
    }

    private static Tuning plain(Method method, Tuning.Solver solver) {
        return new Tuning(method, null, null, () -> solver);
    }

    private WeightFit likeliest(
            LikelihoodMatrix matrix,
            double[] rowWeights,
            double[] start,
            double @Nullable [] near,
            double tolerance,
            Workers threads) {
        Mixture mixture = mixture(matrix, rowWeights, start);
        Integer steps = settings.iterations();
        return steps != null
                ? EmIteration.run(mixture, start, steps, threads)
                : converged(mixture, start, near, tolerance, threads);
    }

    private static WeightFit converged(
            Mixture mixture, double[] start, double @Nullable [] near, double tolerance, Workers threads) {
        return Npmle.solve(mixture, Objects.requireNonNullElse(near, start), tolerance, MOST_ROUNDS, threads);
    }

    /** Each fold's iteration goes on from rung to rung. */
    private List<Tuning> earlyStopped() {
        var running = new ConcurrentHashMap<Integer, EmIteration>();
        int most = Objects.requireNonNullElse(settings.iterations(), Integer.MAX_VALUE);
        return Arrays.stream(STEPS)
                .filter(steps -> steps >= study.plan().fewestSteps())
                .map(steps -> Math.min(steps, most))
                .distinct()
                .mapToObj(steps -> plain(Method.EARLY_STOPPED, (split, near, tolerance, threads) -> {
                    double[] start = study.plan().start(split, Method.EARLY_STOPPED);
                    Supplier<EmIteration> fresh =
                            () -> EmIteration.from(mixture(study.matrix(), split.counts(), start), start);
                    EmIteration iteration = split.fold() == Split.WHOLE
                            ? fresh.get()
                            : running.computeIfAbsent(split.fold(), fold -> fresh.get());
                    return iteration.advance(steps - iteration.steps(), threads).fit(threads);
                }))
                .toList();
    }

    private Tuning penalised(double gamma) {
        return new Tuning(Method.MPLE, gamma, null, () -> {
            Information penalty = information();
            return (split, near, tolerance, threads) -> {
                double[] start = study.plan().start(split, Method.MPLE);
                Mixture mixture = mixture(study.matrix(), split.counts(), start);
                // A fold has fewer patients, and keeps the same balance between them and the penalty.
                double weight = gamma * Vectors.sum(split.counts()) / split.counts().length;
                Integer steps = settings.iterations();
                return steps != null
                        ? Mple.steps(mixture, penalty, weight, start, steps, threads)
                        : Mple.solve(
                                mixture,
                                penalty,
                                weight,
                                Objects.requireNonNullElse(near, start),
                                tolerance,
                                MOST_ROUNDS,
                                threads);
            };
        });
    }

    private Stream<Map<String, Double>> bandwidths() {
        Map<String, Double> rule = SmoothedData.silverman(study.cohort());
        return Arrays.stream(BANDWIDTHS)
                .<Map<String, Double>>mapToObj(factor -> {
                    var scaled = new TreeMap<>(rule);
                    scaled.replaceAll((name, width) -> factor * width);
                    return scaled;
                })
                .distinct();
    }

    private Tuning smoothed(Map<String, Double> bandwidth) {
        return new Tuning(Method.DS_MLE, null, bandwidth, () -> {
            var data = new SmoothedData(study, bandwidth, workers);
            return (split, near, tolerance, threads) -> likeliest(
                    data.matrix,
                    data.rowWeights(split),
                    study.plan().start(split, Method.DS_MLE),
                    near,
                    tolerance,
                    threads);
        });
    }

    /** It sees the designs and no measured value, so it lives on the nodes that owe nothing to the data. */
    private Tuning reference() {
        return new Tuning(Method.REFERENCE, null, null, () -> {
            int[] columns = Vectors.positive(study.plan().baseline());
            Information channels = columns.length == study.nodeCount()
                    ? information()
                    : DesignInformation.information(
                            new CohortForecasts(
                                    study.cohort(), Vectors.select(study.plan().nodes(), columns)),
                            study.errorScale(),
                            study.seed(),
                            workers);
            double[] equal = Vectors.filled(columns.length, 1.0 / columns.length);
            baselineInformation = channels.value(equal, workers);
            Integer steps = settings.iterations();
            WeightFit fit = steps != null
                    ? ReferencePrior.steps(channels, steps, workers)
                    : ReferencePrior.solve(channels, equal, Tuning.CERTIFIED, MOST_ROUNDS, workers);
            double[] weights = new double[study.nodeCount()];
            for (int i = 0; i < columns.length; i++) {
                weights[columns[i]] = fit.weights()[i];
            }
            var spread = new WeightFit(weights, 0, fit.information(), fit.gap(), fit.iterations(), fit.ending(), 0);
            return (split, near, tolerance, threads) -> spread;
        });
    }

    private static Mixture mixture(LikelihoodMatrix matrix, double[] rowWeights, double[] start) {
        boolean[] allowed = new boolean[start.length];
        for (int k = 0; k < start.length; k++) {
            allowed[k] = start[k] > 0;
        }
        return new Mixture(matrix, rowWeights, allowed);
    }
}
