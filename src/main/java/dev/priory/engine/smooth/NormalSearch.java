package dev.priory.engine.smooth;

import dev.priory.engine.errors.ErrorForm;
import dev.priory.engine.errors.ErrorSearch;
import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Method;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.prior.CovariateEffect;
import dev.priory.engine.report.Progress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the one-component fit of a cohort. It draws around each patient, climbs as far as those draws serve, and draws
 * again until the fit stays put. It learns the error's size on the way, and then the covariate effects.
 */
final class NormalSearch {
    private static final int MOST_ROUNDS = 30;
    private static final int MOST_FINE_ROUNDS = 4;
    private static final int MOST_ERROR_CHANGES = 6;
    private static final double TOLERATED_LOSS = 1.05;
    /** In log-likelihood. A round that gains less has only followed the noise of its draws. */
    private static final double SETTLED = 1;

    private static final double ROUGH = 0.05;
    private static final double FINE = 0.002;

    private final Cohort cohort;
    private final NormalSettings settings;
    private final Split whole;
    private final long seed;
    private final Workers workers;
    private final Progress progress;

    private final ErrorSearch errors;
    private final List<Split> folds;

    private NormalPopulation population;
    private CohortDraws draws;
    /** Null while the error stays as it is. */
    private @Nullable ErrorSizes sizes;

    private int rounds;
    private int steps;
    private boolean converged;

    /** Starts from draws under the model's own prior, and from {@code error}. */
    NormalSearch(
            CohortDraws first,
            NormalSettings settings,
            ErrorLaw error,
            List<Split> folds,
            long seed,
            Workers workers,
            Progress progress) {
        cohort = first.cohort();
        this.settings = settings;
        this.seed = seed;
        this.workers = workers;
        this.progress = progress;
        whole = Split.whole(cohort);
        this.folds = folds;
        errors = new ErrorSearch(cohort, settings.error(), folds, workers);
        population = NormalPopulation.own(cohort.model()).with(error);
        for (NormalSettings.Term term : Objects.requireNonNullElse(settings.terms(), List.<NormalSettings.Term>of())) {
            CovariateSearch.effect(
                            cohort,
                            cohort.model().space().names().indexOf(term.parameter()),
                            term.covariate(),
                            term.logarithmic())
                    .ifPresent(effect -> population = population.with(List.of(effect)));
        }
        draws = first.rescored(error, workers);
    }

    NormalPopulation population() {
        return population;
    }

    /** They have the population's error. */
    CohortDraws draws() {
        return draws;
    }

    int steps() {
        return steps;
    }

    boolean converged() {
        return converged;
    }

    /** Fits with the error that the search started from. */
    void keepError() {
        settle();
    }

    /** Fits with one factor on every error. */
    void learnOneScale() {
        if (!isPlain()) {
            learnError(ErrorForm.SCALED);
            return;
        }
        sizes = new ErrorSizes(population.error(), true);
        settle();
    }

    void learnError(ErrorForm form) {
        adopt(errors.start(population.error(), form, draws.points(population)));
        settle();
    }

    /** Adds and removes wild values and departures, until the cohort favours no change. */
    void chooseParts() {
        ErrorSettings asked = settings.error();
        if (!asked.leavesOpen(asked.departure())) {
            chooseParts(errors);
            return;
        }
        chooseParts(new ErrorSearch(cohort, asked.withoutDeparture(), folds, workers));
        NormalPopulation without = population;
        CohortDraws drawsWithout = draws;
        chooseParts(errors);
        // Success is judged on the model, so a departure must not take over what the parameters could have followed.
        if (!errors.haveSameParts(without.error(), population.error())
                && SmoothValidation.modelError(draws, population, seed, workers)
                        > TOLERATED_LOSS * SmoothValidation.modelError(drawsWithout, without, seed, workers)) {
            population = without;
            draws = drawsWithout;
            adopt(without.error());
        }
    }

    private void chooseParts(ErrorSearch errors) {
        for (int change = 0; change < MOST_ERROR_CHANGES; change++) {
            ErrorLaw next = errors.step(population.error(), draws.points(population));
            boolean same = errors.haveSameParts(population.error(), next);
            if (same && isPlain()) {
                return;
            }
            adopt(next);
            redraw(CohortDraws.Size.ROUGH);
            settle();
            if (same) {
                return;
            }
        }
    }

    private void adopt(ErrorLaw error) {
        population = population.with(error);
        sizes = new ErrorSizes(error, false);
        draws = draws.rescored(error, workers);
    }

    private boolean isPlain() {
        return population.error().isPlain(cohort.model());
    }

    /**
     * Chooses the parts of the error. Without any, it takes the stated, the scaled or the combined size, by the Bayesian information criterion.
     *
     * @param odds for the stated one, before the cohort is seen
     */
    void chooseError(double odds) {
        learnError(ErrorForm.SCALED);
        chooseParts();
        if (!isPlain()) {
            return;
        }
        var em = new NormalEm(draws, settings, workers);
        double price = 0.5 * Math.log(cohort.measurements().count());
        NormalPopulation scaled = population;
        double best = Double.NEGATIVE_INFINITY;
        for (ErrorForm form : List.of(ErrorForm.SCALED, ErrorForm.STATED, ErrorForm.COMBINED)) {
            NormalPopulation start = scaled.with(errors.start(scaled.error(), form, draws.points(scaled)));
            var free = new ErrorSizes(start.error(), false);
            NormalEm.Fit fit = em.climb(start, whole, free, ROUGH);
            double merit = fit.height() - price * free.count() + (form == ErrorForm.STATED ? Math.log(odds) : 0);
            if (merit > best) {
                best = merit;
                population = fit.population();
                sizes = free;
            }
        }
        redraw(CohortDraws.Size.ROUGH);
        settle();
    }

    void addEffects(CovariateSearch search) {
        while (true) {
            List<CovariateEffect> next = search.next(new NormalEm(draws, settings, workers), population, whole);
            if (next.isEmpty()) {
                return;
            }
            population = population.with(next);
            settle();
        }
    }

    /** Gives up the effects, on the draws in hand. */
    void dropEffects() {
        population = new NormalEm(draws, settings, workers)
                .climb(population.withoutEffects(), whole, FINE)
                .population();
    }

    /** Climbs to the top on many more draws, which are then those of the fit. */
    void polish() {
        CohortDraws.Size size = CohortDraws.Size.fine(cohort);
        redraw(size);
        settle(size, FINE, MOST_FINE_ROUNDS);
    }

    private void settle() {
        settle(CohortDraws.Size.ROUGH, ROUGH, MOST_ROUNDS);
    }

    /** A climb also follows the noise of its draws, so its gain is judged on fresh ones. */
    private void settle(CohortDraws.Size size, double tolerance, int mostRounds) {
        converged = false;
        for (int round = 0; round < mostRounds && !converged; round++) {
            NormalPopulation before = population;

            NormalEm.Fit fit = climb(tolerance);
            converged = fit.converged() && fit.gain() < SETTLED && (sizes == null || isPlain());
            if (!converged) {
                redraw(size);
                var em = new NormalEm(draws, settings, workers);
                converged = em.height(population) - em.height(before) < SETTLED;
            }
        }
    }

    private NormalEm.Fit climb(double tolerance) {
        if (sizes != null && !isPlain()) {
            adopt(errors.refine(population.error(), draws.points(population)));
        }
        NormalEm.Fit fit = new NormalEm(draws, settings, workers)
                .climb(population, whole, sizes == null || sizes.count() == 0 || !isPlain() ? null : sizes, tolerance);
        population = fit.population();
        steps += fit.steps();
        draws = sizes == null ? draws : draws.rescored(population.error(), workers);
        return fit;
    }

    private void redraw(CohortDraws.Size size) {
        rounds++;
        progress.report("fitting " + Method.NORMAL, rounds / (rounds + 6.0));
        draws = CohortDraws.of(cohort, population, draws, size, seed, "round " + rounds, workers);
    }
}
