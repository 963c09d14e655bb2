package dev.priory.engine.smooth;

import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.errors.PatientPoints;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.DoubtedValues;
import dev.priory.engine.posterior.Draws;
import dev.priory.engine.posterior.ImportanceSampler;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.InvalidInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Simulated points that cover each patient's posterior under a population, and under any that is near it. They are only
 * a means of integrating, so they leak nothing from one fold to another.
 *
 * @param posteriors by row
 * @param surroundings by row: fewer points, which cover the prior too
 */
record CohortDraws(Cohort cohort, List<Draws> posteriors, List<Draws> surroundings) {
    /** The draws are made for a population with this much more variance, so that they still serve when a fit moves. */
    private static final double WIDENING = 1.5;

    private static final double OWN_SHARE = 0.1;

    /**
     * How many points a patient gets.
     *
     * @param first the draws from the prior that the sampler starts with
     * @param kept of all that were simulated
     */
    record Size(int first, ImportanceSampler.Effort effort, int kept) {
        /** Nothing is known of the modes yet. */
        static final Size FIRST = new Size(512, new ImportanceSampler.Effort(100, 4, 3_000), 96);

        static final Size ROUGH = new Size(64, new ImportanceSampler.Effort(48, 2, 1_024), 64);

        /** In a large cohort, the patients' errors average out. */
        static Size fine(Cohort cohort) {
            double share = Math.min(1, 100.0 / cohort.size());
            double effective = Math.max(
                    100,
                    share
                            * Math.min(
                                    800,
                                    ImportanceSampler.Effort.worth(
                                            10_000, cohort.model().space().dimension())));
            return new Size(256, new ImportanceSampler.Effort(effective, 3, 6_000), (int)
                    Math.max(96, 96 * Math.min(4, cohort.model().space().dimension()) * Math.sqrt(share)));
        }
    }

    /** What to draw for: the population, the same without its effects, and the model's own prior. */
    static ScoreMixture proposal(Model model, NormalPopulation population, Course course) {
        double plain = population.effects().isEmpty() ? 0 : 0.25;
        return new ScoreMixture(List.of(
                ScoreMixture.Part.of(population.given(course).widened(WIDENING), 1 - OWN_SHARE - plain),
                ScoreMixture.Part.of(population.withoutEffects().normal().widened(WIDENING), plain),
                ScoreMixture.Part.of(model.space().scores(), OWN_SHARE)));
    }

    /**
     * Throws {@link InvalidInputException} for a patient who is impossible at every point.
     *
     * @param earlier show where the modes were
     * @param purpose makes the random numbers differ from those of other calls
     */
    static CohortDraws of(
            Cohort cohort,
            NormalPopulation population,
            @Nullable CohortDraws earlier,
            Size size,
            long seed,
            String purpose,
            Workers workers) {
        Model model = cohort.model();
        Draws[] posteriors = new Draws[cohort.size()];
        Draws[] surroundings = new Draws[cohort.size()];
        List<List<Integer>> groups = alike(cohort, population);
        workers.forEach(groups.size(), g -> {
            int[] rows = groups.get(g).stream().mapToInt(Integer::intValue).toArray();
            Subject leader = cohort.subject(rows[0]);
            ScoreMixture proposal = proposal(model, population, leader.course());
            ScoreMixture density = population.density(leader.course());
            int count =
                    (int) Math.min(Math.max(size.first(), SmoothPrior.SAMPLES / 2), (long) size.first() * rows.length);
            double[][] points = proposal.draw(count, Streams.of(seed, purpose + " for " + leader.id()));
            double[][] nodes =
                    Arrays.stream(points).map(model.space()::fromScores).toArray(double[][]::new);
            new CohortForecasts(cohort, nodes).forRows(rows, workers, (row, forecasts) -> {
                Subject subject = cohort.subject(row);
                PatientLikelihood likelihood = cohort.likelihood(row, population.error());
                Draws all = new ImportanceSampler(
                                model,
                                subject.course(),
                                likelihood,
                                proposal,
                                Streams.of(seed, purpose + " of " + subject.id()),
                                workers.single())
                        .sample(
                                points,
                                forecasts,
                                earlier == null
                                        ? List.of()
                                        : List.of(earlier.posteriors.get(row).peak()),
                                size.effort());
                double[] posterior = all.posterior().weights();
                if (!all.posterior().exists()) {
                    throw InvalidInputException.ofPatient(
                            "", subject.id(), Evidence.whyImpossible(likelihood.evidence(all.forecasts())));
                }
                posteriors[row] = all.thinned(posterior, size.kept()).anchored(density, all.logEvidence(density));
                double[] prior =
                        Posterior.of(all.logPriors(), all.logVolumes(), 1).weights();
                surroundings[row] =
                        all.thinned(Vectors.scaled(0.5, Vectors.plus(posterior, 1, prior)), size.kept() / 2);
            });
        });
        return new CohortDraws(cohort, List.of(posteriors), List.of(surroundings));
    }

    /** Patients with the same course and the same prior share their first draws. */
    private static List<List<Integer>> alike(Cohort cohort, NormalPopulation population) {
        return List.copyOf(Arrays.stream(cohort.allRows())
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> cohort.rows().get(row).batch()
                                + Arrays.toString(
                                        population.shift(cohort.subject(row).course())),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    }

    /** Each patient's log-likelihood under a prior, with the error that the points were drawn for. */
    double[] logEvidences(IntFunction<ScoreMixture> priorOfRow, Workers workers) {
        double[] logs = new double[cohort.size()];
        workers.forEach(logs.length, row -> logs[row] = posteriors.get(row).logEvidence(priorOfRow.apply(row)));
        return logs;
    }

    /** Each patient's chi-square at their likeliest point. */
    double[] bestChiSquares(ErrorLaw error) {
        return Arrays.stream(cohort.allRows())
                .mapToDouble(row -> Evidence.chiSquare(
                        cohort.likelihood(row, error)
                                .evidence(posteriors.get(row).forecasts()),
                        Vectors.largest(posteriors.get(row).logLikelihoods())))
                .toArray();
    }

    /** The largest share of the prior at which one patient's simulation fails. */
    double failedShare() {
        return surroundings.stream()
                .mapToDouble(draws -> {
                    double[] prior = Posterior.of(draws.logPriors(), draws.logVolumes(), 1)
                            .weights();
                    return IntStream.range(0, prior.length)
                            .filter(k ->
                                    draws.forecasts().stream().anyMatch(forecast -> Double.isNaN(forecast.values()[k])))
                            .mapToDouble(k -> prior[k])
                            .sum();
                })
                .max()
                .orElse(0);
    }

    /** The points as they stand for a population. */
    List<PatientPoints> points(NormalPopulation population) {
        return Arrays.stream(cohort.allRows())
                .mapToObj(row -> {
                    Draws own = posteriors.get(row);
                    double[] logWeights = own.logVolumes().clone();
                    population.given(cohort.subject(row).course()).addLogDensities(own.columns(), logWeights);
                    return new PatientPoints(own.forecasts(), logWeights);
                })
                .toList();
    }

    /** Each patient's values with their probabilities of being wild. */
    List<DoubtedValues> doubts(NormalPopulation population) {
        return Arrays.stream(cohort.allRows())
                .mapToObj(row -> {
                    Draws own = posteriors.get(row);
                    double[] weights = Posterior.of(
                                    population
                                            .density(cohort.subject(row).course())
                                            .logDensities(own.columns()),
                                    own.logMasses(),
                                    1)
                            .weights();
                    return new DoubtedValues(
                            cohort.subject(row).measurements(),
                            Evidence.wildChances(
                                    cohort.likelihood(row, population.error()).evidence(own.forecasts()), weights));
                })
                .toList();
    }

    /** The same points under another error. */
    CohortDraws rescored(ErrorLaw error, Workers workers) {
        return new CohortDraws(
                cohort,
                workers.map(cohort.size(), row -> posteriors.get(row).rescored(cohort.likelihood(row, error))),
                surroundings);
    }
}
