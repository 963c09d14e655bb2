package dev.priory.engine.distribution;

import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;

/** Points in the unit cube, which a {@link ParameterSpace} takes as quantiles of its prior. */
public final class UnitCube {
    /** The plain sequences that were made so far, by dimension. Setting a generator up takes longer than a prediction. */
    private static final Map<Integer, double[][]> SEQUENCES = new ConcurrentHashMap<>();

    private static final int MOST_KEPT = 1 << 17;

    private UnitCube() {}

    /** The most points per axis that a grid of at most {@code count} points can have. */
    public static int pointsPerAxis(int count, int dimension) {
        return dimension == 0 ? 1 : (int) Math.floor(Math.pow(count, 1.0 / dimension) + 1e-9);
    }

    /** A full grid with at least two points per axis. It includes the prior's bounds, but stops half a step from an open end
     * and from a bound far out in a tail, which would otherwise get a whole node's weight.
     */
    public static double[][] grid(ParameterSpace space, int pointsPerAxis) {
        int dimension = space.dimension();
        double[][] points = new double[(int) Math.round(Math.pow(pointsPerAxis, dimension))][dimension];
        for (int k = 0; k < points.length; k++) {
            int rest = k;
            for (int axis = dimension - 1; axis >= 0; axis--) {
                double before = space.boundStandsFor(axis, 0.5 / pointsPerAxis) ? 0 : 0.5;
                double after = space.boundStandsFor(axis, 1 - 0.5 / pointsPerAxis) ? 0 : 0.5;
                points[k][axis] = (before + rest % pointsPerAxis) / (before + pointsPerAxis - 1 + after);
                rest /= pointsPerAxis;
            }
        }
        return points;
    }

    /** Sobol points under a random digital shift, which keeps their balance. */
    public static double[][] sobol(int dimension, int count, SplittableRandom random) {
        double[][] points = new double[count][dimension];
        if (dimension > 0) {
            double[][] sequence = sequence(dimension, count);
            long[] shifts = random.longs(dimension).map(bits -> bits >>> 12).toArray();
            for (int k = 0; k < count; k++) {
                double[] point = points[k];
                double[] plain = sequence[k];
                Arrays.setAll(point, i -> (((long) (plain[i] * 0x1p52) ^ shifts[i]) + 0.5) * 0x1p-52);
            }
        }
        return points;
    }

    /** Sobol points through the quantiles of independent standard normals. */
    public static double[][] normals(int dimension, int count, SplittableRandom random) {
        double[][] points = sobol(dimension, count, random);
        for (double[] point : points) {
            Arrays.setAll(point, i -> StandardNormal.quantile(point[i]));
        }
        return points;
    }

    private static double[][] sequence(int dimension, int count) {
        double[][] known = SEQUENCES.get(dimension);
        if (known != null && known.length >= count) {
            return known;
        }
        double[][] made = Stream.generate(new SobolSequenceGenerator(dimension)::nextVector)
                .limit(count)
                .toArray(double[][]::new);
        if ((long) dimension * count <= MOST_KEPT) {
            SEQUENCES.put(dimension, made);
        }
        return made;
    }

    public static double[][] toNodes(ParameterSpace space, double[][] points, Workers workers) {
        double[][] nodes = new double[points.length][];
        workers.forEach(points.length, k -> nodes[k] = space.fromUnitCube(points[k]));
        return nodes;
    }
}
