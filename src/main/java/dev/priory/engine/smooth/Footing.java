package dev.priory.engine.smooth;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.EarlyStopping;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.selection.CrossValidation;
import dev.priory.engine.selection.Scores;
import dev.priory.engine.selection.TunedFit;
import dev.priory.engine.selection.Validation;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What smooth components rest on: a population for the cohort and for each fold, and draws that cover the posteriors under them. */
public final class Footing {
    /** From the smoothest to the roughest. See {@link KernelBasis#width}. */
    private static final double[] WIDTHS = {0.4, 0.15, 0.05, 0.02, 0.007};

    /** Components, with the held-out scores that early stopping reaches on them. */
    public record Kernels(KernelBasis basis, Scores heldOut) {}

    private final OwnPriorStudy start;
    private final CohortDraws draws;
    private final NormalPopulation population;
    /** Whether the population was fitted to this cohort, and so has its moments. */
    private final boolean fitted;

    private final List<NormalPopulation> foldFits;
    private final List<NormalPopulation> refits;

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
    }

    /** A prior that owes nothing to this cohort, under the cohort's error. */
    public DensityFit fixed(List<DensityPart> parts) {
        return DensityFit.fixed(
                parts,
                start.folds,
                draws.logEvidences(
                        row -> SmoothPrior.given(
                                parts, draws.cohort().subject(row).course()),
                        start.workers));
    }

    /**
     * Components of the given width, or of one that held-out patients choose. On a fitted population they get narrower
     * as long as that helps. On the model's own prior they get wider only where they must, since a wide kernel favours
     * the broader of two explanations.
     */
    public Kernels kernels(@Nullable Double width) {
        List<Split> folds = start.folds;
        List<KernelSet.Sketch> sketches = start.workers.map(
                folds.size() + 1,
                i -> KernelSet.Sketch.of(
                        draws,
                        i == 0 ? population : foldFits.get(i - 1),
                        fitted,
                        i == 0 ? Split.whole(draws.cohort()) : folds.get(i - 1),
                        Streams.of(start.seed, "centres " + i)));
        Kernels best = alongLadder(sketches, width);
        if (!fitted || folds.isEmpty() || population.dimension() == 1 || width != null) {
            return best;
        }
        Kernels grouped = alongLadder(
                start.workers.map(sketches.size(), i -> sketches.get(i).alongGroups()), null);
        return grouped.heldOut().total() > best.heldOut().total() ? grouped : best;
    }

    private Kernels alongLadder(List<KernelSet.Sketch> sketches, @Nullable Double width) {
        IntToDoubleFunction ladder = rung -> WIDTHS[fitted ? rung : WIDTHS.length - 1 - rung];
        Kernels best = scored(sketches, Objects.requireNonNullElse(width, ladder.applyAsDouble(0)));
        for (int rung = 1; rung < WIDTHS.length && width == null && !start.folds.isEmpty(); rung++) {
            Kernels next = scored(sketches, ladder.applyAsDouble(rung));
            if (fitted
                    ? next.heldOut().total() <= best.heldOut().total()
                    : !best.heldOut().isOutdoneBy(next.heldOut())) {
                break;
            }
            best = next;
        }
        return best;
    }

    private Kernels scored(List<KernelSet.Sketch> sketches, double width) {
        var basis = new KernelBasis(draws, start.folds, sketches, width, start.seed, start.workers);
        return new Kernels(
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
