package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/**
 * Maximises g.(x - w) - (x - w)^T H (x - w) / 2 over the simplex, by a primal active-set method.
 *
 * <p>The free variables' block of H is kept as R^T R with R upper triangular, and updated as variables come and go. With
 * b = g + H w, u = R^-T b and v = R^-T 1, the best point on the free variables is R^-1 (u - lambda v), where lambda makes
 * it sum to 1.
 */
final class SimplexProgram {
    /** The share by which the diagonal is raised, which makes duplicate columns harmless. */
    private static final double RIDGE = 1e-11;

    private final double[][] hessian;
    private final int size;
    private final double[] b;
    private final double[][] factor;
    private final double[] u;
    private final double[] v;
    private final double[] scratch;
    private final int[] free;
    private final boolean[] isFree;
    private int count;
    private double lambda;

    /** Takes over the Hessian. {@code scale} is the size of its smaller entries. */
    SimplexProgram(double[][] hessian, double[] gradient, double[] centre, double scale) {
        this.hessian = hessian;
        size = gradient.length;
        b = new double[size];
        for (int i = 0; i < size; i++) {
            hessian[i][i] += RIDGE * (hessian[i][i] + scale);
            b[i] = gradient[i] + Kernels.BEST.dot(hessian[i], centre, 0, size);
        }
        factor = new double[size][];
        u = new double[size];
        v = new double[size];
        scratch = new double[size];
        free = new int[size];
        isFree = new boolean[size];
    }

    /** Goes from a point of the simplex until no variable at zero has a slope above {@code slack}. */
    double[] solve(double[] guess, double slack, Workers workers) {
        double[] x = guess.clone();
        for (int i : Weights.support(x)) {
            workers.checkStop();
            release(i);
        }
        boolean[] refused = new boolean[size];
        int entered = -1;
        for (int pass = 0; pass < 4 * size + 16; pass++) {
            while (!advance(x)) {
                workers.checkStop();
            }
            if (entered >= 0 && !isFree[entered]) {
                // Only rounding sends a single entering variable straight back, and it would do so for ever.
                refused[entered] = true;
            }
            entered = steepest(x, refused, slack);
            if (entered < 0) {
                break;
            }
            release(entered);
        }
        return x;
    }

    private int steepest(double[] x, boolean[] refused, double slack) {
        int best = -1;
        double most = 0;
        for (int i = 0; i < size; i++) {
            if (!isFree[i] && !refused[i]) {
                double slope = b[i] - lambda - Kernels.BEST.dot(hessian[i], x, 0, size);
                double worth = slope * slope / hessian[i][i];
                if (slope > slack && worth > most) {
                    most = worth;
                    best = i;
                }
            }
        }
        return best;
    }

    /** Moves towards the best point on the free variables. Tells if it got there, or else fixes the one in the way. */
    private boolean advance(double[] x) {
        lambda = (Kernels.BEST.dot(u, v, 0, count) - 1) / Kernels.BEST.dot(v, v, 0, count);
        double[] best = scratch;
        double t = 1;
        int blocking = -1;
        for (int p = count - 1; p >= 0; p--) {
            best[p] = (u[p] - lambda * v[p] - Kernels.BEST.dot(factor[p], best, p + 1, count)) / factor[p][p];
            double now = x[free[p]];
            if (best[p] < 0 && now <= t * (now - best[p])) {
                t = now / (now - best[p]);
                blocking = p;
            }
        }
        for (int p = 0; p < count; p++) {
            x[free[p]] = count == 1 ? 1 : Math.max(0, (1 - t) * x[free[p]] + t * best[p]);
        }
        if (blocking < 0 || count == 1) {
            return true;
        }
        x[free[blocking]] = 0;
        fix(blocking);
        return false;
    }

    private void release(int variable) {
        double[] column = scratch;
        for (int p = 0; p < count; p++) {
            column[p] = hessian[variable][free[p]];
        }
        for (int p = 0; p < count; p++) {
            column[p] /= factor[p][p];
            factor[p][count] = column[p];
            if (column[p] != 0) {
                Kernels.BEST.addScaled(-column[p], factor[p], column, p + 1, count);
            }
        }
        double diagonal = hessian[variable][variable];
        double pivot = Math.sqrt(Math.max(diagonal - Kernels.BEST.dot(column, column, 0, count), RIDGE * diagonal / 2));
        if (factor[count] == null) {
            factor[count] = new double[size];
        }
        factor[count][count] = pivot;
        u[count] = (b[variable] - Kernels.BEST.dot(column, u, 0, count)) / pivot;
        v[count] = (1 - Kernels.BEST.dot(column, v, 0, count)) / pivot;
        isFree[variable] = true;
        free[count++] = variable;
    }

    /** Removes a column of R, and restores its shape with Givens rotations. */
    private void fix(int position) {
        isFree[free[position]] = false;
        count--;
        System.arraycopy(free, position + 1, free, position, count - position);
        for (int p = 0; p <= count; p++) {
            int from = Math.max(position + 1, p);
            System.arraycopy(factor[p], from, factor[p], from - 1, count + 1 - from);
        }
        for (int p = position; p < count; p++) {
            double length = Math.sqrt(factor[p][p] * factor[p][p] + factor[p + 1][p] * factor[p + 1][p]);
            double cos = factor[p][p] / length;
            double sin = factor[p + 1][p] / length;
            Kernels.BEST.rotate(cos, sin, factor[p], factor[p + 1], p, count);
            rotate(cos, sin, u, p);
            rotate(cos, sin, v, p);
        }
    }

    private static void rotate(double cos, double sin, double[] values, int at) {
        double first = values[at];
        values[at] = cos * first + sin * values[at + 1];
        values[at + 1] = cos * values[at + 1] - sin * first;
    }
}
