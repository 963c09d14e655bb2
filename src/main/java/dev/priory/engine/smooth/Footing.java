package dev.priory.engine.smooth;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.EarlyStopping;
import dev.priory.engine.methods.Method;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.selection.CrossValidation;
import dev.priory.engine.selection.Scores;
import dev.priory.engine.selection.TunedFit;
import dev.priory.engine.selection.Validation;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What smooth components rest on: a population for the cohort and for each fold, and draws that cover the posteriors under them. */
public final class Footing {
    /** From the smoothest to the roughest. See {@link KernelBasis#width}. */
    private static final double[] WIDTHS = {0.4, 0.15, 0.05, 0.02, 0.007};

    /** Many more steps drift towards one of several explanations, and no held-out patient can show that. */
    private static final int MOST_UNDECIDED_STEPS = 9;

    /** Components, with the held-out scores that early stopping reaches on them. */
    public record Kernels(Footing footing, KernelBasis basis, Scores heldOut) {}

    private final OwnPriorStudy start;
    private final CohortDraws draws;
    private final NormalPopulation population;
    /** Whether the population was fitted to this cohort, and so has its moments. */
    private final boolean fitted;

    private final List<NormalPopulation> foldFits;
    private final List<NormalPopulation> refits;

    /** The whole cohort's, and then each fold's. */
    private final Supplier<List<KernelSet.Sketch>> sketches;

    Footing(
            OwnPriorStudy start,
            CohortDraws draws,
            NormalPopulation population,
            boolean fitted,
            List<NormalPopulation> foldFits,
            List<NormalPopulation> refits) {
        this.fitted = fitted;
        this.start = start;
        this.draws = draws;
        this.population = population;
        this.foldFits = foldFits;
        this.refits = refits;
        sketches = new Lazy<>(() -> start.workers.map(
                start.folds.size() + 1,
                i -> KernelSet.Sketch.of(draws, fitOf(i), fitted, splitOf(i), Streams.of(start.seed, "centres " + i))));
    }

    /** Whether this stands on the model's own prior, since the cohort cannot tell several explanations apart. */
    public boolean isAmbiguous() {
        return !fitted;
    }

    /** Only EM's steps leave explanations that fit alike in the proportions that they started with. */
    public boolean picksAnExplanation(Method method) {
        return isAmbiguous() && method.learns() && method != Method.EARLY_STOPPED && method != Method.BLEND;
    }

    /** How many steps early stopping may take; null for any number. */
    public @Nullable Integer mostSteps() {
        return isAmbiguous() ? MOST_UNDECIDED_STEPS : null;
    }

    private NormalPopulation fitOf(int place) {
        return place == 0 ? population : foldFits.get(place - 1);
    }

    private Split splitOf(int place) {
        return place == 0 ? Split.whole(draws.cohort()) : start.folds.get(place - 1);
    }

    /** The fit in two groups. There must be folds. */
    DensityFit twoGroups(NormalEm em, List<Split> resamples) {
        List<TwoGroups> fits = start.workers.map(
                start.folds.size() + 1,
                i -> new GroupEm(em, fitOf(i), splitOf(i))
                        .climb(sketches.get().get(i).centres()));
        List<List<DensityPart>> foldParts =
                fits.stream().skip(1).map(fit -> fit.parts(List.of())).toList();
        var heldOut = new Scores(logEvidences(row -> foldParts.get(Split.foldOf(start.folds, row))));

        List<DensityPart> parts = fits.get(0)
                .parts(start.workers.map(
                        resamples.size(), b -> new GroupEm(em, refits.get(b), resamples.get(b)).climb(fits.get(0))));
        return new DensityFit(parts, foldParts, logEvidences(row -> parts), heldOut);
    }

    private double[] logEvidences(IntFunction<List<DensityPart>> priorOfRow) {
        return draws.logEvidences(
                row -> SmoothPrior.given(
                        priorOfRow.apply(row), draws.cohort().subject(row).course()),
                start.workers);
    }

    /** A prior that owes nothing to this cohort, under the cohort's error. */
    public DensityFit fixed(List<DensityPart> parts) {
        return DensityFit.fixed(parts, start.folds, logEvidences(row -> parts));
    }

    /**
     * Components of the given width, or of one that held-out patients choose. On a fitted population they get narrower
     * as long as that helps. On the model's own prior they get wider only where they must, since a wide kernel favours
     * the broader of two explanations.
     */
    Kernels kernels(@Nullable Double width) {
        IntToDoubleFunction ladder = rung -> WIDTHS[fitted ? rung : WIDTHS.length - 1 - rung];
        Kernels best = scored(Objects.requireNonNullElse(width, ladder.applyAsDouble(0)));
        for (int rung = 1; rung < WIDTHS.length && width == null && !start.folds.isEmpty(); rung++) {
            Kernels next = scored(ladder.applyAsDouble(rung));
            if (fitted
                    ? next.heldOut().total() <= best.heldOut().total()
                    : !best.heldOut().isOutdoneBy(next.heldOut())) {
                break;
            }
            best = next;
        }
        return best;
    }

    private Kernels scored(double width) {
        var basis = new KernelBasis(draws, start.folds, sketches.get(), width, start.seed, start.workers);
        return new Kernels(
                this,
                basis,
                CrossValidation.choose(basis, new EarlyStopping(basis, null).tunings(), start.workers, done -> {})
                        .scores());
    }

    /** What one of the paper's methods made of the components. It has one refit for each of the study's resamples. */
    public DensityFit onKernels(KernelBasis basis, TunedFit tuned) {
        KernelSet whole = basis.set(Split.whole(draws.cohort()));
        double[] weights = tuned.fit().weights();
        return new DensityFit(
                List.of(whole.part(weights, tuned.refits(), population, refits)),
                start.folds.stream()
                        .map(fold -> List.of(basis.set(fold)
                                .part(tuned.trial().foldWeights().get(fold.fold()), List.of(), population, List.of())))
                        .toList(),
                whole.matrix().logMarginals(weights, start.workers),
                tuned.trial().scores());
    }

    /** One for each fit. */
    public List<Validation> validations(List<DensityFit> fits) {
        return SmoothValidation.reports(
                draws, start.folds, foldFits, fits, population.error(), true, start.seed, start.workers);
    }
}
