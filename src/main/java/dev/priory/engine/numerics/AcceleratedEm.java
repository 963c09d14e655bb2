package dev.priory.engine.numerics;

import java.util.function.Function;

/**
 * Speeds up an iteration that never loses height, such as EM, by squared extrapolation (Varadhan and Roland 2008, Scand.
 * J. Stat. 35). Two steps give a direction and its curvature. The leap along them counts only if it is no worse.
 */
public final class AcceleratedEm {
    private static final double LEAP_GROWTH = 4;

    /**
     * What the iteration makes of a point.
     *
     * @param height of that point, not of the next
     * @param trusted false where the height can no longer be computed well, which ends the climb
     */
    public record Step(double height, double[] next, boolean trusted) {}

    /** {@code converged} is false if the cycles ran out, or if the point is not trusted. */
    public record Result(double[] point, double height, double gain, int steps, boolean converged) {}

    private AcceleratedEm() {}

    /** Runs until a cycle of about three steps gains less than the tolerance. */
    public static Result run(Function<double[], Step> iteration, double[] start, double tolerance, int cycles) {
        double[] point = start;
        Step here = iteration.apply(point);
        double first = here.height();
        double longest = LEAP_GROWTH;
        int steps = 1;
        boolean converged = false;
        for (int cycle = 0; cycle < cycles && !converged && (cycle == 0 || here.trusted()); cycle++) {
            double before = here.height();
            Step second = iteration.apply(here.next());
            double[] change = Vectors.plus(here.next(), -1, point);
            double[] bend = Vectors.plus(Vectors.plus(second.next(), -1, here.next()), -1, change);
            double length = Math.min(
                    longest, Math.max(1, Math.sqrt(Vectors.dot(change, change) / (Vectors.dot(bend, bend) + 1e-300))));
            double[] leap = Vectors.plus(Vectors.plus(point, 2 * length, change), length * length, bend);
            // The leap disturbs the fast directions, and one more step settles them.
            double[] settled = iteration.apply(leap).next();
            Step there = iteration.apply(settled);
            steps += 3;
            boolean taken = there.trusted() && there.height() >= second.height();
            longest = taken ? longest * LEAP_GROWTH : Math.max(1, length / LEAP_GROWTH);
            point = taken ? settled : here.next();
            here = taken ? there : second;
            converged = here.trusted() && (taken || length == 1) && here.height() - before < tolerance;
        }
        return new Result(point, here.height(), here.height() - first, steps, converged);
    }
}
