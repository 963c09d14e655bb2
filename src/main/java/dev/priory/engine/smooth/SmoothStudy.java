package dev.priory.engine.smooth;

import dev.priory.engine.errors.ErrorSearch;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Method;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.DoubtedValues;
import dev.priory.engine.report.Progress;
import dev.priory.engine.selection.Bootstrap;
import dev.priory.engine.selection.Scores;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A cohort's one-component fit, with those of its folds and resamples, and the smooth priors that rest on them. */
public final class SmoothStudy {

    /** In log-likelihood, for folds and resamples, whose sampling error is far larger. */
    private static final double ROUGH = 0.02;

    private final OwnPriorStudy start;
    private final Cohort cohort;
    private final List<Split> folds;
    private final long seed;
    private final Workers workers;
    private final NormalSearch search;
    private final List<NormalPopulation> foldFits;
    private final List<Split> resamples;
    private final List<NormalPopulation> refits;
    private final NormalEm em;
    private final Footing onNormal;

    /**
     * @param known the error to keep, where it has been learned from a larger cohort
     * @param oneScale whether to learn one factor on all errors, and nothing else of them
     */
    public SmoothStudy(
            OwnPriorStudy start,
            NormalSettings settings,
            @Nullable ErrorLaw known,
            boolean oneScale,
            Progress progress) {
        this.start = start;
        cohort = start.draws.cohort();
        folds = start.folds;
        seed = start.seed;
        workers = start.workers;
        search = new NormalSearch(
                start.draws,
                settings,
                Objects.requireNonNullElse(known, ErrorLaw.STATED),
                folds,
                seed,
                workers,
                progress.part(0, 0.8));
        if (known != null) {
            search.keepError();
        } else if (settings.error().form() != null) {
            search.learnError(settings.error().form());
            if (Boolean.TRUE.equals(settings.error().cohortDeparture())) {
                search.chooseParts();
            }
        } else if (oneScale) {
            search.learnOneScale();
        } else if (ErrorSearch.showsError(cohort) || settings.error().asksToLearn()) {
            search.chooseError(Math.max(1, cohort.model().publishedPatients()));
        } else {
            search.keepError();
        }
        var covariates = new CovariateSearch(cohort);
        boolean chosen = settings.terms() == null;
        if (chosen && !folds.isEmpty()) {
            search.addEffects(covariates);
        }
        search.polish();
        progress.report("cross-validating " + Method.NORMAL, 0.8);
        em = new NormalEm(search.draws(), settings, workers.single());
        NormalPopulation first = chosen ? population().withoutEffects() : population();
        List<NormalPopulation> plain = workers.map(
                folds.size(), fold -> em.climb(first, folds.get(fold), ROUGH).population());
        if (chosen && !population().effects().isEmpty()) {
            // Each fold chooses its effects anew, so the held-out patients judge the search and not just its result.
            List<NormalPopulation> extended =
                    workers.map(folds.size(), fold -> covariates.extend(em, plain.get(fold), folds.get(fold)));
            boolean favoured = heldOut(extended).total() > heldOut(plain).total();
            foldFits = favoured ? extended : plain;
            if (!favoured) {
                search.dropEffects();
            }
        } else {
            foldFits = plain;
        }
        progress.report("bootstrapping " + Method.NORMAL, 0.9);
        resamples = IntStream.range(0, cohort.size() <= 1_000 ? 40 : 20)
                .mapToObj(i -> Bootstrap.resample(cohort, seed, i))
                .toList();
        refits = workers.map(
                resamples.size(),
                i -> em.climb(population(), resamples.get(i), ROUGH).population());
        onNormal = new Footing(start, search.draws(), population(), true, foldFits, refits);
    }

    public NormalPopulation population() {
        return search.population();
    }

    public List<Split> resamples() {
        return resamples;
    }

    public boolean converged() {
        return search.converged();
    }

    public int steps() {
        return search.steps();
    }

    public NormalReport report() {
        return NormalReport.of(cohort.model().space(), population(), refits);
    }

    public double[] bestChiSquares() {
        return search.draws().bestChiSquares(population().error());
    }

    public List<DoubtedValues> doubts() {
        return search.draws().doubts(population());
    }

    public DensityFit normal() {
        return new DensityFit(
                List.of(population().part(refits)),
                foldFits.stream().map(fit -> List.of(fit.part(List.of()))).toList(),
                search.draws()
                        .logEvidences(
                                row -> population().density(cohort.subject(row).course()), workers),
                heldOut(foldFits));
    }

    public Footing onNormal() {
        return onNormal;
    }

    /** The fit in two groups. There must be folds. */
    public DensityFit twoGroups() {
        return onNormal.twoGroups(em, resamples);
    }

    /** The components for the paper's methods, of the given width or of one that held-out patients choose. */
    public Footing.Kernels kernels(@Nullable Double width) {
        Footing.Kernels fitted = onNormal.kernels(width);
        if (folds.isEmpty() || !start.hasSeveralModes()) {
            return fitted;
        }
        // A normal fit settles on one of several explanations for the sake of its shape. Only held-out patients may do
        // that.
        Footing.Kernels undecided = onOwnPrior().kernels(width);
        return undecided.heldOut().isOutdoneBy(Scores.best(Stream.of(heldOut(foldFits), fitted.heldOut())))
                ? fitted
                : undecided;
    }

    /** The model's own prior with the learned error. It leaves each explanation of a patient's measurements its share. */
    private Footing onOwnPrior() {
        NormalPopulation own =
                NormalPopulation.own(cohort.model()).with(population().error());
        CohortDraws draws = CohortDraws.of(
                cohort, own, start.draws, CohortDraws.Size.fine(cohort), seed, "under the own prior", workers);
        return new Footing(
                start,
                draws,
                own,
                false,
                Collections.nCopies(folds.size(), own),
                Collections.nCopies(refits.size(), own));
    }

    private Scores heldOut(List<NormalPopulation> fits) {
        return new Scores(
                folds.isEmpty()
                        ? new double[0]
                        : search.draws()
                                .logEvidences(
                                        row -> fits.get(Split.foldOf(folds, row))
                                                .density(cohort.subject(row).course()),
                                        workers));
    }
}
