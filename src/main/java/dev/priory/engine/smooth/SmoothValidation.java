package dev.priory.engine.smooth;

import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.Cohort;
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
import dev.priory.engine.selection.Validation;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;

/** Predicts held-out patients' values under smooth priors. Each posterior is sampled once, and reweighted for every prior. */
final class SmoothValidation {
    private static final int MOST_PATIENTS = 100;
    private static final int FIRST_DRAWS = 128;
    private static final int KEPT_DRAWS = 128;
    private static final ImportanceSampler.Effort EFFORT = new ImportanceSampler.Effort(64, 2, 1_500);

    /** Draws for the shown measurements, and all the measurements at those points. */
    private record Shown(Draws draws, List<Evidence> evidence) {}

    private SmoothValidation() {}

    /** One for each fit. {@code populations} are the folds' one-component fits, whose error counts. */
    static List<Validation> reports(
            CohortDraws all,
            List<Split> folds,
            List<NormalPopulation> populations,
            List<DensityFit> fits,
            long seed,
            Workers workers) {
        Cohort cohort = all.cohort();
        List<Validation> validations =
                Stream.generate(Validation::new).limit(fits.size()).toList();
        int[] rows = folds.isEmpty() ? new int[0] : Vectors.spread(cohort.size(), MOST_PATIENTS);
        workers.forEach(rows.length, i -> {
            Subject subject = cohort.subject(rows[i]);
            int fold = Split.foldOf(folds, rows[i]);
            double[] peak = all.posteriors().get(rows[i]).peak();
            var sampled = new HashMap<List<Integer>, Shown>();
            for (int f = 0; f < fits.size(); f++) {
                ScoreMixture prior = SmoothPrior.given(fits.get(f).foldParts().get(fold), subject.course());
                validations.get(f).add(rows[i], subject.measurements(), places -> {
                    Shown shown = sampled.computeIfAbsent(
                            places,
                            key -> sample(
                                    cohort.model(), subject, key, populations.get(fold), peak, seed, workers.single()));
                    return new Validation.Informed(
                            shown.evidence(),
                            Posterior.of(
                                    prior.logDensities(shown.draws().columns()),
                                    shown.draws().logMasses(),
                                    1));
                });
            }
        });
        return validations;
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
                .sample(FIRST_DRAWS, List.of(peak), EFFORT);
        Draws kept = draws.posterior().exists() ? draws.thinned(KEPT_DRAWS) : draws;
        var all = new PatientLikelihood(model, subject.measurements(), population.error());
        return new Shown(kept, all.evidence(model.forecast(course, all.sites(), kept.nodes(model.space()), workers)));
    }
}
