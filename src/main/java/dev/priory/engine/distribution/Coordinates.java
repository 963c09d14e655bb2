package dev.priory.engine.distribution;

/**
 * Unbounded coordinates for a model's parameters: the logit between two bounds, the logarithm of the distance from one,
 * and the value itself without any.
 */
public final class Coordinates {
    /** Keeps a value that lies on its bound finite. */
    private static final double FARTHEST = 30;

    private final double[] min;
    private final double[] max;

    public Coordinates(ParameterSpace space) {
        min = space.parameters().stream().mapToDouble(Parameter::min).toArray();
        max = space.parameters().stream().mapToDouble(Parameter::max).toArray();
    }

    /** Fills {@code node}, and returns the logarithm of the Jacobian that turns a density of nodes into one of points. */
    public double toNode(double[] point, double[] node) {
        double logJacobian = 0;
        double product = 1;
        for (int i = 0; i < point.length; i++) {
            boolean low = Double.isFinite(min[i]);
            boolean high = Double.isFinite(max[i]);
            if (low && high) {
                double odds = Math.exp(-Math.abs(point[i]));
                double distance = (max[i] - min[i]) * odds / (1 + odds);
                node[i] = point[i] < 0 ? min[i] + distance : max[i] - distance;
                logJacobian -= Math.abs(point[i]);
                // At most 2 for each of at most 500 parameters, so this cannot overflow. The constant width is left
                // out.
                product *= 1 + odds;
            } else if (low || high) {
                node[i] = low ? min[i] + Math.exp(point[i]) : max[i] - Math.exp(point[i]);
                logJacobian += point[i];
            } else {
                node[i] = point[i];
            }
        }
        return logJacobian - 2 * Math.log(product);
    }

    public double[] toNode(double[] point) {
        double[] node = new double[point.length];
        toNode(point, node);
        return node;
    }

    public double[] toPoint(double[] node) {
        double[] point = new double[node.length];
        for (int i = 0; i < node.length; i++) {
            boolean low = Double.isFinite(min[i]);
            boolean high = Double.isFinite(max[i]);
            if (low && high) {
                point[i] = Math.max(-FARTHEST, Math.min(FARTHEST, Math.log((node[i] - min[i]) / (max[i] - node[i]))));
            } else {
                point[i] =
                        low || high ? Math.log(Math.max(low ? node[i] - min[i] : max[i] - node[i], 1e-100)) : node[i];
            }
        }
        return point;
    }
}
