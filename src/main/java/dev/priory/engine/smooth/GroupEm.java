package dev.priory.engine.smooth;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.AcceleratedEm;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.posterior.Posterior;
import java.util.Arrays;
import java.util.List;

/**
 * Fits {@link TwoGroups} by EM on the draws of a one-component fit, whose effects and error it keeps. A small cohort can afford
 * these few numbers where it cannot afford weights on narrow components.
 *
 * <p>Before the cohort is seen, a group's mean is like one more patient of the one-component fit, and each group has one member.
 * The covariance is held as in {@link NormalEm}.
 */
final class GroupEm {
    private static final double TOLERANCE = 0.05;
    private static final int MOST_CYCLES = 20;

    private final NormalEm em;
    private final NormalPopulation undivided;
    private final int[] rows;
    private final double[] counts;

    /** {@code undivided} is the one-component fit to the same patients. */
    GroupEm(NormalEm em, NormalPopulation undivided, Split split) {
        this.em = em;
        this.undivided = undivided;
        rows = Vectors.positive(split.counts());
        counts = Vectors.select(split.counts(), rows);
    }

    /** Starts where points that stand for the patients fall apart. They are in the fit's standard coordinates. */
    TwoGroups climb(double[][] points) {
        Gaussian normal = undivided.normal();
        // The parameters' own axes, since groups often differ in one of them.
        GroupAxis axis = GroupAxis.of(
                points,
                Arrays.stream(normal.root())
                        .map(row -> Vectors.scaled(1 / Math.sqrt(Vectors.dot(row, row)), row))
                        .toList());
        double[][] within = Matrices.identity(undivided.dimension());
        Matrices.addOuter(axis.within() - 1, axis.direction(), within);
        var first = new Gaussian(
                normal.colour(Vectors.scaled(axis.low(), axis.direction())), Matrices.sandwich(normal.root(), within));
        return climb(new TwoGroups(
                new NormalPopulation(first, undivided.effects(), undivided.error()),
                normal.colour(Vectors.scaled(axis.high(), axis.direction())),
                axis.highShare()));
    }

    TwoGroups climb(TwoGroups start) {
        var shape = new TwoGroups(
                new NormalPopulation(start.first().normal(), undivided.effects(), undivided.error()),
                start.secondMean(),
                start.secondShare());
        return shape.unpacked(
                AcceleratedEm.run(point -> step(shape.unpacked(point)), shape.packed(), TOLERANCE, MOST_CYCLES)
                        .point());
    }

    private AcceleratedEm.Step step(TwoGroups now) {
        List<NormalPopulation> groups = now.groups();
        List<List<NormalEm.Expectation>> posteriors =
                groups.stream().map(group -> em.expectations(group, rows, null)).toList();
        double[] logShares = Posterior.logs(now.shares());
        double height = Vectors.sum(logShares)
                - em.penalty(now.first().at(undivided.normal().mean()))
                + groups.stream()
                        .mapToDouble(group ->
                                undivided.normal().logDensity(group.normal().mean()))
                        .sum();
        double[][] members = new double[2][rows.length];
        for (int i = 0; i < rows.length; i++) {
            double[] chances = {
                logShares[0] + posteriors.get(0).get(i).logEvidence(),
                logShares[1] + posteriors.get(1).get(i).logEvidence()
            };
            height += counts[i] * Vectors.softmax(chances);
            members[0][i] = counts[i] * chances[0];
            members[1][i] = counts[i] * chances[1];
        }
        if (!Double.isFinite(height)) {
            return new AcceleratedEm.Step(Double.NEGATIVE_INFINITY, now.packed(), false);
        }
        double[][] means = new double[2][];
        double[][] scatter = new double[undivided.dimension()][undivided.dimension()];
        for (int g = 0; g < 2; g++) {
            means[g] = mean(now.first().normal().precision(), members[g], posteriors.get(g));
            scatter =
                    Matrices.plus(scatter, 1, em.scatter(undivided.at(means[g]), rows, members[g], posteriors.get(g)));
        }
        double patients = Vectors.sum(counts);
        var first = new Gaussian(means[0], em.covariance(now.first().normal(), scatter, patients));
        return new AcceleratedEm.Step(
                height,
                new TwoGroups(
                                new NormalPopulation(first, undivided.effects(), undivided.error()),
                                means[1],
                                (Vectors.sum(members[1]) + 1) / (patients + 2))
                        .packed(),
                true);
    }

    private double[] mean(double[][] precision, double[] members, List<NormalEm.Expectation> posteriors) {
        double[] centre = undivided.normal().mean();
        double[] sum = new double[centre.length];
        for (int i = 0; i < rows.length; i++) {
            double[] expected =
                    undivided.given(em.cohort().subject(rows[i]).course()).mean();
            sum = Vectors.plus(
                    sum, members[i], Vectors.plus(posteriors.get(i).moments().mean(), -1, expected));
        }
        double[][] information = Matrices.plus(undivided.normal().precision(), Vectors.sum(members), precision);
        return Vectors.plus(centre, 1, Matrices.times(Matrices.inverse(information), Matrices.times(precision, sum)));
    }
}
