package dev.priory.engine.mcmc;

import java.util.ArrayList;
import java.util.List;

/** One Markov chain: where it is, how it proposes, and what it has kept. */
final class Chain {
    double[] point;

    /** The Gauss-Newton matrix, averaged over the places that the chain has been. */
    double[][] curvature;

    /** For each adaptive kind of proposal: its log scale, its uses, and its recent uses and their squared jumps. */
    double[] logScales = new double[2];

    double[] uses = new double[2];
    double[] recentUses = new double[2];
    double[] recentJumps = new double[2];

    /** The share of adaptive proposals that follow the curvature. */
    double curvedShare;

    /** Points and their outputs at even intervals over the latter half of the run. */
    final List<double[]> points = new ArrayList<>();

    final List<double[]> outputs = new ArrayList<>();
    long accepted;

    Chain(double[] point) {
        this.point = point;
        this.curvature = new double[point.length][point.length];
    }
}
