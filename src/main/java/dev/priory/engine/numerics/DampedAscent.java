package dev.priory.engine.numerics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The Levenberg-Marquardt method, uphill. At each point the caller forms a gradient g and a curvature H, and offers the
 * steps (H + damping)^-1 g. A step is taken only if it gains height, and a {@link Damping} says which to try next.
 */
public final class DampedAscent {
    /** A function to climb. A point of type P carries whatever was computed there. */
    public interface Surface<P> {
        double height(P point);

        /** Given dampings, the points that their steps reach from this one. */
        Function<double[], List<P>> stepsFrom(P point);
    }

    /** The dampings of one climb. It learns from each try. */
    public sealed interface Damping {
        /** For a surface whose points cost the same, one by one or together. */
        static Damping oneByOne() {
            return new OneByOne();
        }

        /** For a surface that gives several points for the price of one. It ends once gains are statistically small. */
        static Damping sideBySide() {
            return new SideBySide();
        }

        double[] candidates();

        /** Hears what the best candidate gained, and returns whether to try again from the same point. */
        boolean retryAfter(int best, double gain);

        boolean isSettled();
    }

    private DampedAscent() {}

    /** The highest point reached within so many steps. A start without height stays where it is. */
    public static <P> P climb(Surface<P> surface, P start, Damping damping, int steps) {
        P point = start;
        for (int step = 0; step < steps && !damping.isSettled(); step++) {
            double height = surface.height(point);
            if (height == Double.NEGATIVE_INFINITY) {
                break;
            }
            Function<double[], List<P>> reach = surface.stepsFrom(point);
            boolean again = true;
            while (again) {
                List<P> trials = reach.apply(damping.candidates());
                double[] heights = trials.stream().mapToDouble(surface::height).toArray();
                int best = IntStream.range(0, heights.length)
                        .boxed()
                        .min(Comparator.comparingDouble(trial -> -heights[trial]))
                        .orElseThrow();
                double gain = heights[best] - height;
                point = gain > 0 ? trials.get(best) : point;
                again = damping.retryAfter(best, gain);
            }
        }
        return point;
    }

    private static final class OneByOne implements Damping {
        private static final double NEGLIGIBLE_GAIN = 1e-6;
        private static final int TRIES_PER_STEP = 8;

        private double damping = 1e-4;
        private int failures;
        private boolean settled;

        @Override
        public double[] candidates() {
            return new double[] {damping};
        }

        @Override
        public boolean retryAfter(int best, double gain) {
            damping = gain > 0 ? Math.max(damping / 30, 1e-12) : Math.max(damping * 10, 1e-3);
            failures = gain > 0 ? 0 : failures + 1;
            settled = !(gain > NEGLIGIBLE_GAIN);
            return failures > 0 && failures < TRIES_PER_STEP;
        }

        @Override
        public boolean isSettled() {
            return settled;
        }
    }

    private static final class SideBySide implements Damping {
        private static final double[] FACTORS = {0.1, 0.3, 1, 3, 10, 30, 100, 1000};
        private static final double FIRST = 100;
        private static final double SMALL_GAIN = 0.05;
        private static final int PATIENCE = 3;

        private double damping = FIRST;
        private int idle;

        @Override
        public double[] candidates() {
            return Arrays.stream(FACTORS).map(factor -> damping * factor).toArray();
        }

        @Override
        public boolean retryAfter(int best, double gain) {
            idle = gain > SMALL_GAIN ? 0 : idle + 1;
            damping = idle == 0 ? damping * FACTORS[best] : FIRST * idle * idle;
            return false;
        }

        @Override
        public boolean isSettled() {
            return idle >= PATIENCE;
        }
    }
}
