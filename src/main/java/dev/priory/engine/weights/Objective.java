package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The concave function that all converged solvers maximise, per unit of row weight:
 *
 * <pre>  F(w) = sum_m c_m log f_m + gamma (h.w - sum_j a_j p_j log p_j),   f = L w,  p = P w.</pre>
 *
 * <p>The bracket is I(w), with h the columns' negative entropies and a_j the share of row j's channel. Both sums are over
 * rows of a function of that row's product with w, so data rows and channel rows stand in one list, data first. Rows
 * that do not count, or have no entry in an allowed column, are not in it.
 */
final class Objective {
    /**
     * Added to p. It keeps log p finite, and spares a solver the chase after weights that change nothing. The gap still
     * bounds the shortfall, but for gamma J times this.
     */
    private static final double P_FLOOR = 1e-16;

    private final @Nullable Mixture mixture;
    private final boolean[] allowed;
    private final double gamma;
    private final double[] negativeEntropies;
    private final MatrixRow[] rows;
    private final double[] shares;
    private final int[] peaks;
    private final double[] peakEntries;
    private final int[] dataRows;
    private final int[] channelRows;
    private int size;
    private int unexplained;
    private double shifts;

    private Objective(@Nullable Mixture mixture, @Nullable Information information, boolean[] allowed, double gamma) {
        this.mixture = mixture;
        this.allowed = allowed;
        this.gamma = gamma;
        negativeEntropies = information == null ? new double[allowed.length] : information.negativeEntropies();
        int most =
                (mixture == null ? 0 : mixture.matrix().rows()) + (information == null ? 0 : information.rows().length);
        rows = new MatrixRow[most];
        shares = new double[most];
        peaks = new int[most];
        peakEntries = new double[most];
        if (mixture != null) {
            addData(mixture);
        }
        dataRows = IntStream.range(0, size).toArray();
        for (int j = 0; information != null && j < information.rows().length; j++) {
            if (information.rowShares()[j] > 0) {
                add(information.rows()[j], information.rowShares()[j]);
            }
        }
        channelRows = IntStream.range(dataRows.length, size).toArray();
    }

    static Objective of(Mixture mixture) {
        return new Objective(mixture, null, mixture.allowed(), 0);
    }

    static Objective of(Information information) {
        return new Objective(null, information, information.usable(), 1);
    }

    static Objective of(Mixture mixture, Information information, double gamma) {
        if (!(gamma >= 0 && Double.isFinite(gamma))) {
            throw new IllegalArgumentException("gamma must be finite and not negative: " + gamma);
        }
        Weights.requireLength(
                "each row of a channel", information.columns(), mixture.matrix().columns());
        if (gamma == 0) {
            return of(mixture);
        }
        boolean[] allowed = mixture.allowed().clone();
        boolean any = false;
        for (int k = 0; k < allowed.length; k++) {
            allowed[k] &= information.usable()[k];
            any |= allowed[k];
        }
        if (!any) {
            throw new IllegalArgumentException("every allowed node failed in every channel");
        }
        return new Objective(mixture, information, allowed, gamma / Weights.sum(mixture.rowWeights()));
    }

    private void addData(Mixture data) {
        MatrixRow[] table = data.matrix().table();
        double[] rowShares = Weights.normalise(data.rowWeights().clone());
        for (int m = 0; m < table.length; m++) {
            if (rowShares[m] > 0) {
                shifts += rowShares[m] * data.matrix().shift(m);
                unexplained += add(table[m], rowShares[m]) ? 0 : 1;
            }
        }
    }

    private boolean add(MatrixRow row, double share) {
        int peak = row.peak();
        if (!allowed[peak]) {
            double[] entries = new double[allowed.length];
            row.open(new double[allowed.length]).addTo(entries, 1);
            peak = Weights.largest(entries, allowed);
        }
        double entry = row.get(peak);
        if (entry == 0) {
            return false;
        }
        rows[size] = row;
        shares[size] = share;
        peakEntries[size] = entry;
        peaks[size++] = peak;
        return true;
    }

    int size() {
        return size;
    }

    MatrixRow row(int r) {
        return rows[r];
    }

    /** How many of the rows are data. */
    int dataRows() {
        return dataRows.length;
    }

    boolean isData(int r) {
        return r < dataRows.length;
    }

    /** The allowed column with the row's largest entry. */
    int peak(int r) {
        return peaks[r];
    }

    double share(int r) {
        return shares[r];
    }

    double peakEntry(int r) {
        return peakEntries[r];
    }

    /** The part of the weight that a row can claim for its peak, were it alone there. */
    double claim(int r) {
        return (isData(r) ? shares[r] : gamma / channelRows.length) / scale();
    }

    boolean[] allowed() {
        return allowed;
    }

    double gamma() {
        return gamma;
    }

    /** The size of the gradient, roughly. */
    double scale() {
        return (dataRows.length > 0 ? 1 : 0) + gamma;
    }

    ObjectiveValue at(double[] weights, Workers workers) {
        workers.checkStop();
        double[] products = new double[size];
        Sweep.Response logSlope = (r, f) -> {
            products[r] = f;
            return f < LikelihoodOperator.SMALLEST_MARGINAL ? 0 : shares[r] / f;
        };
        double[] data = Sweep.respond(rows, dataRows, weights, logSlope, workers);
        double[] information = negativeEntropies;
        double[] gradient = data;
        if (channelRows.length > 0) {
            Sweep.Response entropySlope = (r, p) -> {
                products[r] = p + P_FLOOR;
                return -shares[r] * Math.log(products[r]);
            };
            information = Sweep.respond(rows, channelRows, weights, entropySlope, workers);
            Kernels.BEST.addScaled(1, negativeEntropies, information, 0, weights.length);
            gradient = data.clone();
            Kernels.BEST.addScaled(gamma, information, gradient, 0, weights.length);
        }
        double level = Kernels.BEST.dot(weights, gradient, 0, weights.length);
        double gap = Math.max(0, gradient[Weights.largest(gradient, allowed)] - level);
        return new ObjectiveValue(
                weights, products, data, information, gradient, level, lost(products) ? Double.MAX_VALUE : gap);
    }

    /** Whether the weights leave a row unexplained that others would explain. The gradient does not see such a row. */
    private boolean lost(double[] products) {
        for (int r = 0; r < dataRows.length; r++) {
            if (products[r] < LikelihoodOperator.SMALLEST_MARGINAL) {
                return true;
            }
        }
        return false;
    }

    /** The Hessian is minus the sum over rows of (root row)^T (root row). */
    double curvatureRoot(int r, double product) {
        return isData(r)
                ? Math.sqrt(shares[r]) / Math.max(product, LikelihoodOperator.SMALLEST_MARGINAL)
                : Math.sqrt(gamma * shares[r] / product);
    }

    /** F at the part t of the way between two points, less F at the first. Summed as differences, to keep digits. */
    double gain(ObjectiveValue from, ObjectiveValue to, double t) {
        double[] before = from.products();
        double[] after = to.products();
        double data = 0;
        for (int r = 0; r < dataRows.length; r++) {
            data += shares[r] * Math.log(1 - t + t * after[r] / before[r]);
        }
        double information = 0;
        for (int r = dataRows.length; r < size; r++) {
            double p = (1 - t) * before[r] + t * after[r];
            information -= shares[r] * (p * Math.log(p / before[r]) + (p - before[r]) * Math.log(before[r]));
        }
        for (int k = 0; gamma > 0 && k < allowed.length; k++) {
            information += t * negativeEntropies[k] * (to.weights()[k] - from.weights()[k]);
        }
        return data + gamma * information;
    }

    double information(ObjectiveValue point) {
        return Math.max(0, Kernels.BEST.dot(point.weights(), point.informationGradient(), 0, allowed.length));
    }

    WeightFit fit(ObjectiveValue point, int iterations, WeightFit.Ending ending) {
        double logLikelihood = unexplained > 0 ? Double.NEGATIVE_INFINITY : shifts;
        int lost = 0;
        for (int r = 0; r < dataRows.length; r++) {
            boolean explained = point.products()[r] >= LikelihoodOperator.SMALLEST_MARGINAL;
            lost += explained ? 0 : 1;
            logLikelihood += explained ? shares[r] * Math.log(point.products()[r]) : Double.NEGATIVE_INFINITY;
        }
        double total = mixture == null ? 0 : Weights.sum(mixture.rowWeights());
        return new WeightFit(
                point.weights(),
                total * logLikelihood,
                information(point),
                point.gap(),
                iterations,
                ending,
                unexplained + lost);
    }
}
