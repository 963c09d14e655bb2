package dev.priory.engine.prior;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Problems;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;

/** Finds what is wrong with the parts of a smooth prior from elsewhere. */
public final class DensityCheck {
    private static final int MOST_PARTS = 20;
    private static final int MOST_COMPONENTS = 2_000;
    /** In sds of the model's own prior. */
    private static final double FARTHEST = 1e3;

    private final Model model;
    private final int dimension;
    private final Problems problems = new Problems();

    private DensityCheck(Model model) {
        this.model = model;
        dimension = model.space().dimension();
    }

    public static List<Problem> problems(Model model, List<DensityPart> parts) {
        if (model.space().dimension() == 0
                || parts.isEmpty()
                || parts.size() > MOST_PARTS
                || parts.stream().mapToLong(part -> part.means().length).sum() > MOST_COMPONENTS) {
            return List.of(new Problem(
                    "parts",
                    "a density has 1 to " + MOST_PARTS + " parts and at most " + MOST_COMPONENTS
                            + " components, over at least one parameter"));
        }
        var check = new DensityCheck(model);
        for (int p = 0; p < parts.size(); p++) {
            check.part("parts[" + p + "]", parts.get(p), parts.get(0).refits().size());
        }
        check.problems.require(
                Math.abs(parts.stream()
                                        .mapToDouble(part -> Vectors.sum(part.weights()))
                                        .sum()
                                - 1)
                        < 1e-6,
                "parts",
                "the weights of all parts must sum to 1");
        return check.problems.problems();
    }

    private void part(String at, DensityPart part, int refits) {
        int count = part.means().length;
        problems.require(
                count > 0 && Arrays.stream(part.means()).allMatch(mean -> isNear(mean, dimension)),
                at + ".means",
                "each needs " + dimension + " scores between -1000 and 1000, and there must be one at least");
        problems.require(
                isCovariance(part.covariance()),
                at + ".covariance",
                "must be a symmetric, positive definite matrix with " + dimension + " rows");
        problems.require(
                areWeights(part.weights(), count), at + ".weights", "there must be one from 0 to 1 for each mean");
        Set<String> covariates = model.covariates().keySet();
        for (int e = 0; e < part.effects().size(); e++) {
            CovariateEffect effect = part.effects().get(e);
            problems.require(
                    covariates.contains(effect.covariate()),
                    at + ".effects[" + e + "].covariate",
                    Spelling.unknown("covariate", effect.covariate(), covariates));
            problems.require(
                    effect.parameter() >= 0
                            && effect.parameter() < dimension
                            && effect.spread() > 0
                            && Math.abs(effect.slope()) <= FARTHEST
                            && effect.lowest() <= effect.highest()
                            && (effect.lowest() > 0 || !effect.logarithmic())
                            && Double.isFinite(effect.centre() + effect.spread() + effect.lowest() + effect.highest()),
                    at + ".effects[" + e + "]",
                    "needs the place of a parameter, a spread above 0, a slope between -1000 and 1000, and a range that has logarithms if they are used");
        }
        problems.require(
                part.refits().size() == refits
                        && refits <= Refits.MOST
                        && part.refits().stream()
                                .allMatch(refit -> areWeights(refit.weights(), count)
                                        && isNear(refit.slopes(), part.effects().size())
                                        && isNear(refit.move(), dimension)
                                        && (refit.covariance() == null || isCovariance(refit.covariance()))),
                at + ".refits",
                "every part needs the same number, at most " + Refits.MOST
                        + ", and each the shape of its part; send them as they were exported, or none");
    }

    private static boolean isNear(double[] values, int count) {
        return values.length == count && Arrays.stream(values).allMatch(value -> Math.abs(value) <= FARTHEST);
    }

    private static boolean areWeights(double[] weights, int count) {
        return weights.length == count && Arrays.stream(weights).allMatch(weight -> weight >= 0 && weight <= 1.001);
    }

    private boolean isCovariance(double[][] matrix) {
        if (matrix.length != dimension
                || Arrays.stream(matrix)
                        .anyMatch(row -> row.length != dimension
                                || !Arrays.stream(row).allMatch(value -> Math.abs(value) <= FARTHEST * FARTHEST))) {
            return false;
        }
        try {
            return new CholeskyDecomposition(MatrixUtils.createRealMatrix(matrix), 1e-6, 1e-18).getDeterminant() >= 0;
        } catch (MathIllegalArgumentException notDefinite) {
            return false;
        }
    }
}
