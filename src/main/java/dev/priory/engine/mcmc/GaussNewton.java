package dev.priory.engine.mcmc;

import dev.priory.engine.numerics.Matrices;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;

/** The Gauss-Newton picture of a posterior, in coordinates divided by the prior's spread. */
final class GaussNewton {
    /** In prior sds. So small that the integrator mostly takes the same steps on both sides, and its error cancels. */
    private static final double DIFFERENCE = 1e-3;

    private GaussNewton() {}

    /** The slope of each output, in sds, along each coordinate: by coordinate, then output. */
    static double[][] slopes(Target target, double[] point, Target.Value here, double[] spreads) {
        double[][] nearby = new double[point.length][];
        for (int j = 0; j < point.length; j++) {
            nearby[j] = point.clone();
            nearby[j][j] += DIFFERENCE * spreads[j];
        }
        Target.Value[] values = target.at(nearby);
        double[][] slopes = new double[point.length][here.outputs().length];
        for (int j = 0; j < point.length; j++) {
            for (int i = 0; i < slopes[j].length; i++) {
                double slope = (values[j].outputs()[i] - here.outputs()[i]) * here.precisions()[i] / DIFFERENCE;
                slopes[j][i] = Math.abs(slope) < 1e7 ? slope : 0;
            }
        }
        return slopes;
    }

    /** The inner products of the rows. Summing column by column lets the compiler use vectors, and gives the same bits on any machine. */
    static double[][] gram(double[][] rows) {
        double[][] columns = Matrices.transposed(rows, rows[0].length);
        double[][] gram = new double[rows.length][rows.length];
        for (int j = 0; j < rows.length; j++) {
            double[] sums = gram[j];
            for (double[] column : columns) {
                double factor = column[j];
                for (int l = 0; l < sums.length; l++) {
                    sums[l] += factor * column[l];
                }
            }
        }
        return gram;
    }

    /** The factors of {@code matrix} + {@code ridge} I, with the ridge raised if rounding calls for it. */
    static CholeskyDecomposition factor(double[][] matrix, double ridge) {
        for (double added = ridge; ; added *= 10) {
            var ridged = MatrixUtils.createRealMatrix(matrix);
            for (int j = 0; j < matrix.length; j++) {
                ridged.addToEntry(j, j, added);
            }
            try {
                return new CholeskyDecomposition(ridged, 1e-6, 0);
            } catch (MathIllegalArgumentException notPositiveDefinite) {
                if (!Double.isFinite(added)) {
                    throw notPositiveDefinite;
                }
            }
        }
    }
}
