package dev.priory.engine.smooth;

import dev.priory.engine.checks.Informed;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Draws;
import dev.priory.engine.posterior.ImportanceSampler;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.selection.HeldOutTask;
import dev.priory.engine.selection.Validation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Predicts held-out patients' values under smooth priors. Each posterior is sampled once, and reweighted for every prior. */
final class SmoothValidation {
    private static final int MOST_PATIENTS = 100;
    private static final int FIRST_DRAWS = 128;
    private static final int PRIOR_DRAWS = 256;
    private static final int KEPT_DRAWS = 128;
    private static final ImportanceSampler.Effort EFFORT = new ImportanceSampler.Effort(64, 2, 1_500);

    /** Draws for the shown measurements, and all the measurements at those points. */
    private record Shown(Draws draws, List<Evidence> evidence, double[][] nodes) {}

    private SmoothValidation() {}

    /** One for each fit. {@code populations} are the folds' one-component fits, whose error counts. */
    static List<Validation> reports(
            CohortDraws all,
            List<Split> folds,
            List<NormalPopulation> populations,
            List<DensityFit> fits,
            ErrorLaw error,
            boolean checks,
            long seed,
            Workers workers) {
        Cohort cohort = all.cohort();
        int[] rows = folds.isEmpty() ? new int[0] : Vectors.spread(cohort.size(), MOST_PATIENTS);
        List<Validation> validations = Stream.generate(() -> new Validation(cohort, error, checks ? rows : new int[0]))
                .limit(fits.size())
                .toList();
        workers.forEach(rows.length, i -> {
            Subject subject = cohort.subject(rows[i]);
            int fold = Split.foldOf(folds, rows[i]);
            double[] peak = all.posteriors().get(rows[i]).peak();
            var sampled = new HashMap<List<Integer>, Shown>();
            Draws whole = all.posteriors().get(rows[i]);
            sampled.put(
                    IntStream.range(0, subject.measurements().size()).boxed().toList(),
                    new Shown(
                            whole,
                            cohort.likelihood(rows[i], error).evidence(whole.forecasts()),
                            whole.nodes(cohort.model().space())));
            for (int f = 0; f < fits.size(); f++) {
                ScoreMixture prior = SmoothPrior.given(fits.get(f).foldParts().get(fold), subject.course());
                validations.get(f).add(rows[i], places -> {
                    Shown shown = sampled.computeIfAbsent(
                            places,
                            key -> sample(
                                    cohort.model(), subject, key, populations.get(fold), peak, seed, workers.single()));
                    return new Informed(
                            shown.evidence(),
                            Posterior.of(
                                    prior.logDensities(shown.draws().columns()),
                                    shown.draws().logMasses(),
                                    1),
                            shown.nodes());
                });
            }
        });
        return validations;
    }

    /** How far the model itself misses hidden values, without any departure: the geometric mean of the observables' absolute errors. */
    static double modelError(CohortDraws all, NormalPopulation population, long seed, Workers workers) {
        Cohort cohort = all.cohort();
        int[] rows = Vectors.spread(cohort.size(), MOST_PATIENTS);
        return Math.exp(workers
                .map(rows.length, i -> {
                    Subject subject = cohort.subject(rows[i]);
                    HeldOutTask task = HeldOutTask.of(subject.measurements()).get(0);
                    Shown shown = sample(
                            cohort.model(),
                            subject,
                            Arrays.stream(task.shown()).boxed().toList(),
                            population,
                            all.posteriors().get(rows[i]).peak(),
                            seed,
                            workers.single());
                    double[] weights = Posterior.of(
                                    population
                                            .density(subject.course())
                                            .logDensities(shown.draws().columns()),
                                    shown.draws().logMasses(),
                                    1)
                            .weights();
                    return Arrays.stream(task.hidden())
                            .mapToObj(shown.evidence()::get)
                            .filter(one -> one.measurement().censored() == null)
                            .map(one -> Map.entry(
                                    one.measurement().observable(),
                                    Vectors.finite(Math.abs(
                                            Vectors.dot(weights, one.forecast().values())
                                                    - one.measurement().value()))))
                            .toList();
                })
                .stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, TreeMap::new, Collectors.summingDouble(Map.Entry::getValue)))
                .values()
                .stream()
                .mapToDouble(Math::log)
                .average()
                .orElse(0));
    }

    private static Shown sample(
            Model model,
            Subject subject,
            List<Integer> places,
            NormalPopulation population,
            double[] peak,
            long seed,
            Workers workers) {
        Course course = subject.course();
        var shown = new PatientLikelihood(
                model, places.stream().map(subject.measurements()::get).toList(), population.error());
        Draws draws = new ImportanceSampler(
                        model,
                        course,
                        shown,
                        CohortDraws.proposal(model, population, course),
                        Streams.of(seed, "validating " + subject.id()),
                        workers)
                .sample(places.isEmpty() ? PRIOR_DRAWS : FIRST_DRAWS, List.of(peak), EFFORT);
        Draws kept = draws.posterior().exists() && !places.isEmpty() ? draws.thinned(KEPT_DRAWS) : draws;
        var all = new PatientLikelihood(model, subject.measurements(), population.error());
        double[][] nodes = kept.nodes(model.space());
        return new Shown(kept, all.evidence(model.forecast(course, all.sites(), nodes, workers)), nodes);
    }
}
