package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * The mutual information I(w) of parameters and measurements in nats, as a weighted average over designs.
 *
 * <p>For one channel, I = w.D with D_k = sum_j P_jk log(P_jk / (P w)_j). It is concave, and D is its gradient up to a
 * constant. The solvers give no weight to a node that failed in every channel. Immutable.
 */
public final class Information {
    private final MatrixRow[] rows;
    private final double[] rowShares;
    private final double[] negativeEntropies;
    private final boolean[] usable;

    private Information(List<Channel> channels, double[] shares) {
        int columns = channels.get(0).negativeEntropies().length;
        rows = channels.stream().flatMap(c -> Arrays.stream(c.rows())).toArray(MatrixRow[]::new);
        rowShares = new double[rows.length];
        negativeEntropies = new double[columns];
        usable = new boolean[columns];
        int first = 0;
        for (int c = 0; c < shares.length; c++) {
            Channel channel = channels.get(c);
            Weights.requireLength("each row of every channel", channel.negativeEntropies().length, columns);
            Arrays.fill(rowShares, first, first + channel.rows().length, shares[c]);
            first += channel.rows().length;
            for (int k = 0; k < columns; k++) {
                negativeEntropies[k] += shares[c] * channel.negativeEntropies()[k];
                usable[k] |= shares[c] > 0 && !channel.failed(k);
            }
        }
    }

    /** The average of the channels with the given shares, which are scaled to sum to 1. Channels are not copied. */
    public static Information of(List<Channel> channels, double[] shares) {
        Weights.checkedSum("channel shares", shares, channels.size());
        return new Information(channels, Weights.normalise(shares.clone()));
    }

    /** The plain average of the channels. */
    public static Information of(List<Channel> channels) {
        return of(channels, Weights.ones(channels.size()));
    }

    public int columns() {
        return usable.length;
    }

    /** I at the weights, after scaling them to sum to 1. */
    public double value(double[] weights, Workers workers) {
        Objective objective = Objective.of(this);
        return objective.information(objective.at(Weights.start(weights, Weights.all(columns())), workers));
    }

    /** D at the weights. Where it is infinite, as a node alone reaches some z_j and has no weight, it is only large. */
    public double[] gradient(double[] weights, Workers workers) {
        return Objective.of(this)
                .at(Weights.start(weights, Weights.all(columns())), workers)
                .informationGradient();
    }

    MatrixRow[] rows() {
        return rows;
    }

    double[] rowShares() {
        return rowShares;
    }

    double[] negativeEntropies() {
        return negativeEntropies;
    }

    boolean[] usable() {
        return usable;
    }
}
