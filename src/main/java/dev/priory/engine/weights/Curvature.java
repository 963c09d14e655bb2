package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;

/** Minus the objective's Hessian on some columns. */
final class Curvature {
    private Curvature() {}

    static double[][] of(Objective objective, Point point, int[] columns, Workers workers) {
        int n = columns.length;
        double[][] hessian = new double[n][n];
        double[] entries = new double[n];
        for (int r = 0; r < objective.size(); r++) {
            workers.checkStop();
            objective.row(r).gather(columns, objective.curvatureRoot(r, point.products()[r]), entries);
            for (int i = 0; i < n; i++) {
                if (entries[i] > 1e-10) {
                    Kernels.BEST.addScaled(entries[i], entries, hessian[i], 0, i + 1);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                hessian[j][i] = hessian[i][j];
            }
        }
        return hessian;
    }
}
