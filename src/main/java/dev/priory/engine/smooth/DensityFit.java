package dev.priory.engine.smooth;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.selection.Blend;
import dev.priory.engine.selection.Scores;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/**
 * A smooth prior as the whole cohort and each fold have it.
 *
 * @param fitted each patient's log-likelihood under the whole cohort's
 * @param heldOut the same under that of the fold that never saw them; empty without folds
 */
public record DensityFit(List<DensityPart> parts, List<List<DensityPart>> foldParts, double[] fitted, Scores heldOut) {
    /** A prior that no fold changes. */
    static DensityFit fixed(List<DensityPart> parts, List<Split> folds, double[] scores) {
        return new DensityFit(
                parts,
                Collections.nCopies(folds.size(), parts),
                scores,
                new Scores(folds.isEmpty() ? new double[0] : scores));
    }

    /** The mixture of the fits that a blend's candidates stand for. */
    public static DensityFit blended(
            List<DensityFit> fits, Blend blend, Cohort cohort, List<Split> folds, double[][] refitShares) {
        double[] shares = blend.shares(Split.whole(cohort));
        double[] logShares = Posterior.logs(shares);
        double[] fitted = Arrays.stream(cohort.allRows())
                .mapToDouble(row -> Vectors.softmax(Vectors.plus(
                        logShares,
                        1,
                        fits.stream().mapToDouble(fit -> fit.fitted[row]).toArray())))
                .toArray();
        return new DensityFit(
                mixed(fits.stream().map(DensityFit::parts).toList(), shares, refitShares),
                folds.stream()
                        .map(fold -> mixed(
                                fits.stream()
                                        .map(fit -> fit.foldParts.get(fold.fold()))
                                        .toList(),
                                blend.shares(fold),
                                new double[0][]))
                        .toList(),
                fitted,
                blend.heldOut(folds));
    }

    /** Parts on the same components become one. */
    private static List<DensityPart> mixed(List<List<DensityPart>> priors, double[] shares, double[][] refitShares) {
        var byComponents = new LinkedHashMap<List<double[]>, DensityPart>();
        for (int p = 0; p < shares.length; p++) {
            for (DensityPart part : priors.get(p)) {
                byComponents.merge(
                        List.of(part.means()),
                        part.weighted(shares[p], Matrices.column(refitShares, p)),
                        DensityPart::plus);
            }
        }
        return byComponents.values().stream()
                .map(DensityPart::pruned)
                .flatMap(Optional::stream)
                .toList();
    }
}
