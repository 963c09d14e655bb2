package dev.priory.engine.mcmc;

import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Adaptive mixture Metropolis (Roberts and Rosenthal 2009, J. Comput. Graph. Stat. 18), on eight chains that step together.
 *
 * <p>Their proposal is normal with the chain's own covariance times 2.38^2 / d, or with probability 0.05 a small fixed
 * normal. Learning a covariance takes of the order of d^2 steps, so a third kind is mixed in: a normal shaped by the
 * Gauss-Newton matrix, which d simulations give at once. Each chain shares its steps between the two adaptive kinds by
 * how far they have moved it, and tunes their scales towards an acceptance of 0.234. Shapes change only at steps that
 * grow geometrically, so the adaptation dies away. The first half of a run is discarded.
 */
public final class AdaptiveMetropolis {
    static final int CHAINS = 8;

    private static final int CURVED = 0;
    private static final int EMPIRICAL = 1;
    private static final int FIXED = 2;

    private static final double FIXED_SHARE = 0.05;

    private static final double LEAST_SHARE = 0.05;
    private static final int MOST_KEPT = 256;

    /** The steps between two looks at the stop signal. */
    private static final int LONGEST_STRETCH = 64;

    private final Target target;
    private final Chains state;

    private final boolean curved;
    private final int dimension;

    /** Lower triangles. A curved proposal solves with the transpose of its factor, and an empirical one multiplies. */
    private final double[][][] curvatureRoots = new double[CHAINS][][];

    private double[][] covarianceRoot = {};
    private Target.Value[] values;

    /** The paper's kinds of proposal alone, or with the one that follows the curvature. */
    enum Proposals {
        PLAIN,
        CURVED
    }

    /** Goes on from a state, which it changes. */
    public AdaptiveMetropolis(Target target, Chains state) {
        this(target, state, Proposals.CURVED);
    }

    AdaptiveMetropolis(Target target, Chains state, Proposals proposals) {
        this.target = target;
        this.state = state;

        curved = proposals == Proposals.CURVED;
        dimension = state.spreads.length;
        values = target.at(state.chains.stream().map(chain -> chain.point).toArray(double[][]::new));
        factor();
    }

    /** Chains at their starts, or empty if no draw from the prior can explain the data at all. */
    public static Optional<Chains> start(Target target, long seed, Workers workers) {
        double[][] draws = target.priorDraws();
        double[] spreads = IntStream.range(0, draws[0].length)
                .mapToDouble(j -> Math.sqrt(StatUtils.variance(Arrays.stream(draws)
                        .skip(1)
                        .mapToDouble(draw -> draw[j])
                        .toArray())))
                .toArray();
        return Starts.find(target, CHAINS, spreads, Streams.of(seed, "starts"), workers)
                .map(starts -> {
                    var state = new Chains(seed, spreads);
                    for (double[] start : starts) {
                        var chain = new Chain(start);
                        Arrays.fill(chain.logScales, Math.log(2.38 / Math.sqrt(spreads.length)));
                        chain.curvedShare = 1 - LEAST_SHARE;
                        state.chains.add(chain);
                    }
                    return state;
                });
    }

    /** Steps until each chain has taken {@code steps} in all. A stop leaves the state whole, at the last finished step. */
    public void advanceTo(int steps, Workers workers) {
        while (state.steps < steps) {
            workers.checkStop();
            if (epochEnd(state.steps) == state.steps) {
                adapt();
            }
            new Stretch((int) Math.min(Math.min(steps, epochEnd(state.steps + 1)) - state.steps, LONGEST_STRETCH))
                    .walk();
        }
    }

    /** The first at or after so many steps. */
    private static long epochEnd(int steps) {
        long end = 0;
        while (end < steps) {
            end += Math.max(100, end / 3);
        }
        return end;
    }

    /** The random numbers of one chain's step. */
    private record Chance(int kind, double[] normals, double logUniform) {}

    private record Visit(double[] point, double[] outputs) {}

    /** Some steps within an epoch. The chains owe each other nothing there, so a quick one runs ahead of a slow one. */
    private final class Stretch implements Target.Guide {
        private final List<List<Chance>> chances;
        private final List<List<Visit>> visits =
                Stream.<List<Visit>>generate(ArrayList::new).limit(CHAINS).toList();
        private final double[][] moves = new double[CHAINS][];
        private final double[][] proposed = new double[CHAINS][];

        Stretch(int length) {
            chances = IntStream.range(state.steps, state.steps + length)
                    .mapToObj(AdaptiveMetropolis.this::chances)
                    .toList();
        }

        void walk() {
            target.walk(IntStream.range(0, CHAINS).mapToObj(this::propose).toArray(double[][]::new), this);
            for (int step = 0; step < chances.size(); step++) {
                int taken = step;
                state.steps++;
                keep(c -> visits.get(c).get(taken));
            }
        }

        private Chance chance(int c) {
            return chances.get(visits.get(c).size()).get(c);
        }

        private double[] propose(int c) {
            double[] point = state.chains.get(c).point;
            moves[c] = move(c, chance(c).kind(), chance(c).normals());
            proposed[c] = new double[dimension];
            for (int j = 0; j < dimension; j++) {
                proposed[c][j] = point[j] + moves[c][j] * state.spreads[j];
            }
            return proposed[c];
        }

        @Override
        public double @Nullable [] next(int c, Target.Value there) {
            Chain chain = state.chains.get(c);
            boolean accepted = chance(c).logUniform() < there.logDensity() - values[c].logDensity();
            if (accepted) {
                chain.point = proposed[c];
                chain.accepted++;
                values[c] = there;
            }
            int kind = chance(c).kind();
            if (kind < FIXED) {
                double wanted = 0.234 + 0.2 / dimension;
                chain.logScales[kind] += ((accepted ? 1 : 0) - wanted) * 2 / Math.pow(++chain.uses[kind], 0.6);
                chain.recentUses[kind]++;
                chain.recentJumps[kind] += accepted ? Vectors.dot(moves[c], moves[c]) : 0;
            }
            visits.get(c).add(new Visit(chain.point, values[c].outputs()));
            return visits.get(c).size() < chances.size() ? propose(c) : null;
        }
    }

    /** One for each chain. */
    private List<Chance> chances(int step) {
        SplittableRandom random = Streams.of(state.seed + step, "step");
        int[] kinds = new int[CHAINS];
        double[][] normals = new double[CHAINS][dimension];
        for (int c = 0; c < CHAINS; c++) {
            kinds[c] = random.nextDouble() < FIXED_SHARE
                    ? FIXED
                    : curved && random.nextDouble() < state.chains.get(c).curvedShare ? CURVED : EMPIRICAL;
            Arrays.setAll(normals[c], j -> Streams.normal(random));
        }
        return IntStream.range(0, CHAINS)
                .mapToObj(c -> new Chance(kinds[c], normals[c], Math.log(random.nextDouble())))
                .toList();
    }

    /** In units of the prior's spreads. */
    private double[] move(int c, int kind, double[] normals) {
        double scale = kind == FIXED ? 0.1 / Math.sqrt(dimension) : Math.exp(state.chains.get(c).logScales[kind]);
        double[] z = Vectors.scaled(scale, normals);
        for (int j = dimension - 1; j >= 0 && kind != FIXED; j--) {
            if (kind != EMPIRICAL) {
                double[] row = curvatureRoots[c][j];
                double solved = z[j] / row[j];
                for (int l = 0; l < j; l++) {
                    z[l] -= row[l] * solved;
                }
                z[j] = solved;
            } else {
                z[j] = Vectors.dot(covarianceRoot[j], z);
            }
        }
        return z;
    }

    private void adapt() {
        for (int c = 0; c < CHAINS && curved; c++) {
            Chain chain = state.chains.get(c);
            double[][] here = GaussNewton.gram(GaussNewton.slopes(target, chain.point, values[c], state.spreads));
            double fresh = state.steps == 0 ? 1 : 0.3;
            for (int j = 0; j < dimension; j++) {
                for (int l = 0; l < dimension; l++) {
                    chain.curvature[j][l] += fresh * (here[j][l] - chain.curvature[j][l]);
                }
            }
            double curvedPace = chain.recentJumps[CURVED] / chain.recentUses[CURVED];
            double share = curvedPace / (curvedPace + chain.recentJumps[EMPIRICAL] / chain.recentUses[EMPIRICAL]);
            chain.curvedShare =
                    Double.isNaN(share) ? chain.curvedShare : Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share));
            Arrays.setAll(chain.recentJumps, kind -> chain.recentJumps[kind] / 2);
            Arrays.setAll(chain.recentUses, kind -> chain.recentUses[kind] / 2);
        }
        state.covariance = pooledCovariance();
        factor();
    }

    private double[][] pooledCovariance() {
        List<double[]> points =
                state.chains.stream().flatMap(chain -> chain.points.stream()).toList();
        if (points.size() <= 2 * dimension) {
            return MatrixUtils.createRealIdentityMatrix(dimension)
                    .scalarMultiply(0.01)
                    .getData();
        }
        double[][] centred = new double[dimension][];
        for (int j = 0; j < dimension; j++) {
            int coordinate = j;
            double[] values = points.stream()
                    .mapToDouble(point -> point[coordinate] / state.spreads[coordinate])
                    .toArray();
            double mean = StatUtils.mean(values);
            centred[j] = Arrays.stream(values)
                    .map(value -> (value - mean) / Math.sqrt(values.length))
                    .toArray();
        }
        return GaussNewton.gram(centred);
    }

    private void factor() {
        // The ridge of 1 is the prior's own curvature.
        Arrays.setAll(
                curvatureRoots,
                c -> GaussNewton.factor(state.chains.get(c).curvature, 1).getL().getData());
        covarianceRoot = GaussNewton.factor(state.covariance, 1e-14).getL().getData();
    }

    /** Keeps evenly spaced draws of the latter half, and doubles their spacing when they become too many. */
    private void keep(IntFunction<Visit> visits) {
        if (state.steps % state.thinning != 0) {
            return;
        }
        for (int c = 0; c < CHAINS; c++) {
            state.chains.get(c).points.add(visits.apply(c).point());
            state.chains.get(c).outputs.add(visits.apply(c).outputs());
        }
        while (state.firstKept <= state.steps / 2) {
            drop(0);
            state.firstKept += state.thinning;
        }
        int kept = state.chains.get(0).points.size();
        if (kept > MOST_KEPT) {
            for (int i = kept - 1; i >= 0; i--) {
                if ((state.firstKept / state.thinning + i) % 2 == 1) {
                    drop(i);
                }
            }
            state.firstKept += state.firstKept % (2 * state.thinning);
            state.thinning *= 2;
        }
    }

    private void drop(int index) {
        for (Chain chain : state.chains) {
            chain.points.remove(index);
            chain.outputs.remove(index);
        }
    }
}
