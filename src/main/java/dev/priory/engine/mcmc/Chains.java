package dev.priory.engine.mcmc;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The whole state of a sampler, from which it goes on exactly as if it had never stopped. Nothing in it depends on how
 * long the run is meant to be.
 */
public final class Chains {
    /** Raise this when the layout or the sampler changes. States of another version are sampled anew. */
    public static final int FORMAT = 1;

    final long seed;
    final List<Chain> chains = new ArrayList<>();

    /** The prior's sd along each coordinate. */
    final double[] spreads;

    /** The covariance of the chains' kept points, in units of the spreads. */
    double[][] covariance;

    int steps;

    /** The kept points are those of the steps firstKept, firstKept + thinning, and so on. */
    int firstKept = 1;

    int thinning = 1;

    Chains(long seed, double[] spreads) {
        this.seed = seed;
        this.spreads = spreads;
        this.covariance = new double[spreads.length][spreads.length];
    }

    /** The steps that each chain has taken. */
    public int steps() {
        return steps;
    }

    /** The steps between two kept draws. */
    public int thinning() {
        return thinning;
    }

    public double acceptance() {
        return chains.stream().mapToLong(chain -> chain.accepted).sum() / Math.max(1.0, (double) steps * chains.size());
    }

    /** The kept points of the run's latter half, by chain and then draw. */
    public double[][][] points() {
        return chains.stream()
                .map(chain -> chain.points.toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    /** The outputs at those points. */
    public double[][][] outputs() {
        return chains.stream()
                .map(chain -> chain.outputs.toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    public byte[] encode() {
        var tables = new ArrayList<double[][]>(List.of(new double[][] {spreads}, covariance));
        for (Chain chain : chains) {
            tables.addAll(List.of(
                    new double[][] {
                        chain.point,
                        chain.logScales,
                        chain.uses,
                        chain.recentUses,
                        chain.recentJumps,
                        {chain.curvedShare, (double) chain.accepted}
                    },
                    chain.curvature,
                    chain.points.toArray(double[][]::new),
                    chain.outputs.toArray(double[][]::new)));
        }
        int size = 28
                + tables.stream()
                        .mapToInt(table -> 4
                                + Arrays.stream(table)
                                        .mapToInt(row -> 4 + 8 * row.length)
                                        .sum())
                        .sum();
        ByteBuffer out = ByteBuffer.allocate(size)
                .putInt(FORMAT)
                .putLong(seed)
                .putInt(steps)
                .putInt(firstKept)
                .putInt(thinning)
                .putInt(chains.size());
        for (double[][] table : tables) {
            out.putInt(table.length);
            for (double[] row : table) {
                out.putInt(row.length);
                Arrays.stream(row).forEach(out::putDouble);
            }
        }
        return out.array();
    }

    /** Empty for another format. */
    public static Optional<Chains> decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (in.getInt() != FORMAT) {
            return Optional.empty();
        }
        long seed = in.getLong();
        int[] counts = {in.getInt(), in.getInt(), in.getInt(), in.getInt()};
        var state = new Chains(seed, table(in)[0]);
        state.steps = counts[0];
        state.firstKept = counts[1];
        state.thinning = counts[2];
        state.covariance = table(in);
        for (int c = 0; c < counts[3]; c++) {
            double[][] rows = table(in);
            var chain = new Chain(rows[0]);
            chain.logScales = rows[1];
            chain.uses = rows[2];
            chain.recentUses = rows[3];
            chain.recentJumps = rows[4];
            chain.curvedShare = rows[5][0];
            chain.accepted = (long) rows[5][1];
            chain.curvature = table(in);
            chain.points.addAll(List.of(table(in)));
            chain.outputs.addAll(List.of(table(in)));
            state.chains.add(chain);
        }
        return Optional.of(state);
    }

    private static double[][] table(ByteBuffer in) {
        double[][] table = new double[in.getInt()][];
        for (int i = 0; i < table.length; i++) {
            table[i] = new double[in.getInt()];
            Arrays.setAll(table[i], j -> in.getDouble());
        }
        return table;
    }
}
