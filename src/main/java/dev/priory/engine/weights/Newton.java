package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * An active-set Newton method on the simplex, after Wang's constrained Newton method (JRSS B 69, 2007).
 *
 * <p>A round adds some columns with a large gradient to those with weight, maximises the objective's quadratic model on
 * them, and goes as far towards that maximum as pays. The gap is always that of the whole problem.
 *
 * <p>The model of log f stays finite at f = 0. So a plain step can starve a row, and later steps only double its f. Three
 * guards prevent that: the start feeds every row, no step shrinks a row's product by more than a fixed factor, and a
 * shortened step is followed by a multiplicative one, which restores scales at once.
 */
final class Newton {
    private static final double LEAST_RATIO = 0.02;
    private static final double SUFFICIENT_GAIN = 0.01;
    private static final double ROUNDING = 1e-14;
    private static final int MOST_HALVINGS = 20;

    /** With more columns than this, a dense Hessian and its factor take too much memory and time. */
    private static final int WIDEST_FACTOR = 2_500;

    private final Objective objective;
    private final Workers workers;

    /** The maximum of the last model. It is sparser than the point after a shortened step. */
    private double[] target;

    /** The size of the sample behind the Hessian. It grows whenever the model misleads. */
    private double rowsPerColumn = 250;

    private Newton(Objective objective, double[] start, Workers workers) {
        this.objective = objective;
        this.workers = workers;
        this.target = start;
    }

    static WeightFit solve(Objective objective, double[] start, double tolerance, int maxRounds, Workers workers) {
        if (!(tolerance > 0) || maxRounds < 0) {
            throw new IllegalArgumentException(
                    "the tolerance must be above 0 and the rounds not negative: " + tolerance + ", " + maxRounds);
        }
        ObjectiveValue given = objective.at(Weights.start(start, objective.allowed()), workers);
        ObjectiveValue point = given;
        int rounds = 0;
        if (given.gap() > tolerance && maxRounds > 0) {
            point = NewtonStart.prepare(objective, given, workers);
            var newton = new Newton(objective, point.weights(), workers);
            do {
                point = newton.round(point, rounds++, tolerance);
            } while (point.gap() > tolerance && rounds < maxRounds);
        }
        if (point.gap() <= tolerance) {
            return objective.fit(point, rounds, WeightFit.Ending.CONVERGED);
        }
        // Preparing the start may have cost more than a few rounds won back.
        ObjectiveValue better = objective.gain(point, given, 1) > 0 ? given : point;
        return objective.fit(better, rounds, WeightFit.Ending.OUT_OF_BUDGET);
    }

    private ObjectiveValue round(ObjectiveValue point, int round, double tolerance) {
        double hessianRows = Math.min(objective.size(), rowsPerColumn * (Weights.support(point.weights()).length + 8));
        ColumnSelection columns = Candidates.workingSet(objective, point, round, hessianRows, workers);
        double[] gradient = columns.pick(point.gradient());
        Arrays.setAll(gradient, i -> gradient[i] - point.level());
        var model = new QuadraticModel(
                new Curvature(objective, point, columns, hessianRows),
                gradient,
                columns.pick(point.weights()),
                columns.pick(target),
                objective.scale(),
                Math.max(0.1 * tolerance, 0.01 * Math.min(point.gap(), 0.1)));
        double[] maximum = Weights.normalise(
                columns.size() <= WIDEST_FACTOR
                        ? ActiveSet.maximise(model, workers)
                        : CoordinateAscent.maximise(model, workers));
        double slope = 0;
        for (int i = 0; i < maximum.length; i++) {
            slope += gradient[i] * (maximum[i] - model.centre()[i]);
        }
        target = columns.spread(maximum);
        return search(point, objective.at(target, workers), slope, tolerance);
    }

    private ObjectiveValue search(ObjectiveValue from, ObjectiveValue to, double slope, double tolerance) {
        if (to.gap() <= tolerance) {
            return to;
        }
        double ratio = 1;
        // An optimum may leave a channel row empty. If this one should not, the gap shows it.
        int guarded = to.gap() < from.gap() ? objective.dataRows() : objective.size();
        for (int r = 0; r < guarded; r++) {
            ratio = Math.min(ratio, to.products()[r] / from.products()[r]);
        }
        double noise = ROUNDING * objective.scale();
        if (ratio >= LEAST_RATIO && objective.gain(from, to, 1) >= SUFFICIENT_GAIN * slope - noise) {
            return to;
        }
        rowsPerColumn *= 4;
        double t = ratio >= LEAST_RATIO ? 0.5 : 0.9;
        for (int i = 0; i < MOST_HALVINGS; i++, t /= 2) {
            if (objective.gain(from, to, t) >= SUFFICIENT_GAIN * t * Math.max(0, slope)) {
                double[] between = new double[from.weights().length];
                for (int k = 0; k < between.length; k++) {
                    between[k] = (1 - t) * from.weights()[k] + t * to.weights()[k];
                }
                return multiply(objective.at(Weights.normalise(between), workers));
            }
        }
        return multiply(from);
    }

    private ObjectiveValue multiply(ObjectiveValue point) {
        return objective.at(MultiplicativeAscent.step(objective, point), workers);
    }
}
