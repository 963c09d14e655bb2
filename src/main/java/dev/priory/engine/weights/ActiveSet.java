package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * Maximises the model g.(x - w) - (x - w)^T H (x - w) / 2 over the simplex exactly, by a primal active-set method.
 *
 * <p>With R^T R the free variables' block of H, b = g + H w, u = R^-T b and v = R^-T 1, the best point on the free
 * variables is R^-1 (u - lambda v), where lambda makes it sum to 1.
 */
final class ActiveSet {
    /** The share by which the diagonal is raised, which makes duplicate columns harmless. */
    private static final double RIDGE = 1e-11;

    /** Wide problems start with sweeps over single variables, each as cheap as one change of the free set. */
    private static final int VARIABLES_PER_SWEEP = 16;

    private final double[][] hessian;
    private final int size;
    private final double[] b;
    private final double[] x;
    private final boolean[] isFree;
    private final Cholesky free;
    private double lambda;

    private ActiveSet(double[][] hessian, QuadraticModel model, Workers workers) {
        this.hessian = hessian;
        size = model.gradient().length;
        b = new double[size];
        for (int i = 0; i < size; i++) {
            hessian[i][i] += RIDGE * (hessian[i][i] + model.scale());
            b[i] = model.gradient()[i] + Kernels.BEST.dot(hessian[i], model.centre(), 0, size);
        }
        x = model.guess().clone();
        relax(size / VARIABLES_PER_SWEEP, model.slack(), workers);
        isFree = new boolean[size];
        int[] support = Weights.support(x);
        Arrays.stream(support).forEach(i -> isFree[i] = true);
        free = new Cholesky(hessian, RIDGE / 2, new double[][] {b, Weights.ones(size)}, support, workers);
    }

    static double[] maximise(QuadraticModel model, Workers workers) {
        return DenseBudget.OF_PROCESS.spend(
                model.gradient().length,
                workers,
                () -> new ActiveSet(model.curvature().matrix(workers), model, workers).solve(model.slack(), workers));
    }

    /**
     * Improves the guess one variable at a time, with the sum left free: the gradient is centred, so it stays near 1.
     * Variables above zero go first, so that their duplicates find nothing left to gain.
     */
    private void relax(int sweeps, double slack, Workers workers) {
        double[] relaxed = x.clone();
        boolean changed = true;
        for (int sweep = 0; changed && sweep < sweeps; sweep++) {
            workers.checkStop();
            changed = false;
            for (int i : Weights.support(relaxed)) {
                relaxed[i] = Math.max(0, relaxed[i] + slope(i, relaxed) / hessian[i][i]);
                changed |= relaxed[i] == 0;
            }
            for (int i = 0; i < size; i++) {
                double slope = relaxed[i] == 0 ? slope(i, relaxed) : 0;
                if (slope > slack) {
                    relaxed[i] = slope / hessian[i][i];
                    changed = true;
                }
            }
        }
        if (Weights.sum(relaxed) > 0) {
            System.arraycopy(Weights.normalise(relaxed), 0, x, 0, size);
        }
    }

    private double[] solve(double slack, Workers workers) {
        boolean[] refused = new boolean[size];
        int entered = -1;
        for (int pass = 0; pass < 4 * size + 16; pass++) {
            do {
                workers.checkStop();
            } while (!advance());
            if (entered >= 0 && !isFree[entered]) {
                // Only rounding sends a single entering variable straight back, and it would do so for ever.
                refused[entered] = true;
            }
            entered = steepest(refused, slack);
            if (entered < 0) {
                break;
            }
            isFree[entered] = true;
            free.add(entered);
        }
        return x;
    }

    private double slope(int variable, double[] at) {
        return b[variable] - lambda - Kernels.BEST.dot(hessian[variable], at, 0, size);
    }

    private int steepest(boolean[] refused, double slack) {
        int best = -1;
        double most = 0;
        for (int i = 0; i < size; i++) {
            if (!isFree[i] && !refused[i]) {
                double slope = slope(i, x);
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
    private boolean advance() {
        int count = free.count();
        double[] v = free.solved(1);
        double[] best = Arrays.copyOf(free.solved(0), count);
        lambda = (Kernels.BEST.dot(best, v, 0, count) - 1) / Kernels.BEST.dot(v, v, 0, count);
        if (count == 1) {
            x[free.member(0)] = 1;
            return true;
        }
        Kernels.BEST.addScaled(-lambda, v, best, 0, count);
        free.backward(best);
        double t = 1;
        int blocking = -1;
        for (int p = 0; p < count; p++) {
            double now = x[free.member(p)];
            if (best[p] < 0 && now <= t * (now - best[p])) {
                t = now / (now - best[p]);
                blocking = p;
            }
        }
        for (int p = 0; p < count; p++) {
            int i = free.member(p);
            x[i] = p == blocking ? 0 : Math.max(0, (1 - t) * x[i] + t * best[p]);
        }
        if (blocking >= 0) {
            isFree[free.member(blocking)] = false;
            free.remove(blocking);
        }
        return blocking < 0;
    }
}
