package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Draws;
import dev.priory.engine.posterior.FailedRuns;
import dev.priory.engine.posterior.ImportanceSampler;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.posterior.SuccessRates;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sets a new prior beside the active one, on today's cohort. */
final class PriorComparison {
    private static final int MOST_PATIENTS = 50;

    /** A posterior on more nodes than this is thinned for the comparison of success rates. */
    private static final int MOST_NODES = 400;

    private static final int FIRST_DRAWS = 512;
    private static final ImportanceSampler.Effort EFFORT = new ImportanceSampler.Effort(200, 3, 4_000);

    private PriorComparison() {}

    static Comparison of(Cohort cohort, PopulationPrior active, FittedPrior fresh, Workers workers) {
        var parameters = new LinkedHashMap<String, Comparison.ParameterChange>();
        Estimator.summaries(cohort.model(), active).forEach((name, before) -> {
            Summary after = Objects.requireNonNull(fresh.parameters().get(name));
            parameters.put(name, new Comparison.ParameterChange(before.mean(), after.mean(), before.sd(), after.sd()));
        });
        var sample = new Cohort(
                cohort.model(),
                Arrays.stream(Vectors.spread(cohort.size(), MOST_PATIENTS))
                        .mapToObj(cohort::subject)
                        .toList());
        double[][] before = rates(sample, active, workers);
        double[][] after = rates(sample, fresh.prior(), workers);
        var treatments = new LinkedHashMap<String, Comparison.RateChange>();
        List<String> names = List.copyOf(cohort.model().treatments().keySet());
        for (int t = 0; t < names.size(); t++) {
            int treatment = t;
            double[] changes = IntStream.range(0, sample.size())
                    .mapToDouble(row -> after[row][treatment] - before[row][treatment])
                    .filter(Double::isFinite)
                    .toArray();
            double[] sizes = Arrays.stream(changes).map(Math::abs).toArray();
            if (changes.length > 0) {
                treatments.put(
                        names.get(t),
                        new Comparison.RateChange(
                                Vectors.sum(changes) / changes.length,
                                Vectors.sum(sizes) / sizes.length,
                                Vectors.max(sizes)));
            }
        }
        double activeLogLikelihood = logLikelihood(cohort, active, workers);
        return new Comparison(
                Double.isFinite(activeLogLikelihood) ? activeLogLikelihood : null,
                fresh.logLikelihood(),
                parameters,
                sample.size(),
                treatments);
    }

    static double logLikelihood(Cohort cohort, PopulationPrior population, Workers workers) {
        if (population instanceof SmoothPrior smooth) {
            return workers
                    .map(
                            cohort.size(),
                            row -> draws(cohort, row, smooth, workers)
                                    .logEvidence(
                                            smooth.given(cohort.subject(row).course())))
                    .stream()
                    .mapToDouble(Double::doubleValue)
                    .sum();
        }
        DiscretePrior prior = population.points(cohort.model().space());
        int[] live = Vectors.positive(prior.weights());
        return new CohortForecasts(cohort, Vectors.select(prior.nodes(), live))
                .logLikelihood(Vectors.select(prior.weights(), live), prior.error(), workers);
    }

    /** By patient, then treatment; NaN where there is none. */
    static double[][] rates(Cohort cohort, PopulationPrior prior, Workers workers) {
        Model model = cohort.model();
        if (!(prior instanceof SmoothPrior smooth)) {
            return ratesOnNodes(cohort, prior.points(model.space()), workers);
        }
        return workers.map(cohort.size(), row -> {
                    Draws all = draws(cohort, row, smooth, workers);
                    double[] weights = weights(
                            Vectors.plus(all.logPriors(), 1, all.logVolumes()),
                            all.logLikelihoods(),
                            all.forecasts(),
                            1);
                    int[] used = Vectors.positive(weights);
                    double[][] nodes = Vectors.select(all.nodes(model.space()), used);
                    return model.treatments().values().stream()
                            .mapToDouble(treatment -> SuccessRates.rate(
                                    Vectors.select(weights, used),
                                    model.judge(cohort.subject(row).course(), treatment, nodes, workers.single())))
                            .toArray();
                })
                .toArray(double[][]::new);
    }

    private static Draws draws(Cohort cohort, int row, SmoothPrior prior, Workers workers) {
        Subject subject = cohort.subject(row);
        return new ImportanceSampler(
                        cohort.model(),
                        subject.course(),
                        cohort.likelihood(row, prior.error()),
                        prior.given(subject.course()),
                        Streams.of(0, "comparing " + subject.id()),
                        workers.single())
                .sample(FIRST_DRAWS, List.of(), EFFORT);
    }

    private static double[][] ratesOnNodes(Cohort cohort, DiscretePrior prior, Workers workers) {
        int[] live = Vectors.positive(prior.weights());
        double[][] nodes = Vectors.select(prior.nodes(), live);
        double[] logPrior = Posterior.logs(Vectors.select(prior.weights(), live));
        Model model = cohort.model();
        double[][] posteriors = new double[cohort.size()][];
        new CohortForecasts(cohort, nodes).forRows(cohort.allRows(), workers, (row, forecasts) -> {
            List<Evidence> evidence = cohort.likelihood(row, prior.error()).evidence(forecasts);
            posteriors[row] =
                    weights(logPrior, Evidence.logLikelihoods(evidence, nodes.length), forecasts, prior.temperature());
        });
        List<Treatment> treatments = List.copyOf(model.treatments().values());
        double[][] rates = new double[cohort.size()][treatments.size()];
        for (int t = 0; t < treatments.size(); t++) {
            Treatment treatment = treatments.get(t);
            // Patients who share a course share their verdicts.
            Map<Course, List<Integer>> groups = Arrays.stream(cohort.allRows())
                    .boxed()
                    .collect(Collectors.groupingBy(
                            row -> model.essential(cohort.subject(row).course(), treatment)));
            for (Map.Entry<Course, List<Integer>> group : groups.entrySet()) {
                int[] used = group.getValue().stream()
                        .flatMapToInt(row -> Arrays.stream(Vectors.positive(posteriors[row])))
                        .sorted()
                        .distinct()
                        .toArray();
                double[] verdicts = model.judge(group.getKey(), treatment, Vectors.select(nodes, used), workers);
                for (int row : group.getValue()) {
                    rates[row][t] = SuccessRates.rate(Vectors.select(posteriors[row], used), verdicts);
                }
            }
        }
        return rates;
    }

    /** A posterior's weights as in a prediction, on {@link #MOST_NODES} nodes at most. */
    private static double[] weights(
            double[] logPrior, double[] logLikelihoods, List<Forecast> forecasts, double temperature) {
        Posterior posterior = Posterior.of(
                logPrior, FailedRuns.keepingWeight(logPrior, logLikelihoods, forecasts, temperature), temperature);
        if (Vectors.positive(posterior.weights()).length <= MOST_NODES) {
            return posterior.weights();
        }
        double[] counts = new double[posterior.weights().length];
        Arrays.stream(Vectors.systematic(posterior.weights(), MOST_NODES, 0.5)).forEach(k -> counts[k]++);
        return counts;
    }
}
