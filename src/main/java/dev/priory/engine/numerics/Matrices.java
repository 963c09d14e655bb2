package dev.priory.engine.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;

/** Small dense matrices, as arrays of rows. */
public final class Matrices {
    private Matrices() {}

    public static double[][] identity(int size) {
        double[][] identity = new double[size][size];
        IntStream.range(0, size).forEach(i -> identity[i][i] = 1);
        return identity;
    }

    /** {@code columns} is needed where there is no row. */
    public static double[][] transposed(double[][] matrix, int columns) {
        double[][] transposed = new double[columns][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < columns; j++) {
                transposed[j][i] = matrix[i][j];
            }
        }
        return transposed;
    }

    public static double[] column(double[][] matrix, int place) {
        double[] column = new double[matrix.length];
        for (int i = 0; i < column.length; i++) {
            column[i] = matrix[i][place];
        }
        return column;
    }

    public static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = Vectors.dot(matrix[i], vector);
        }
        return product;
    }

    public static double[][] scaled(double factor, double[][] matrix) {
        return plus(new double[matrix.length][matrix.length], factor, matrix);
    }

    /** a + factor b. */
    public static double[][] plus(double[][] a, double factor, double[][] b) {
        double[][] sum = new double[a.length][];
        Arrays.setAll(sum, i -> Vectors.plus(a[i], factor, b[i]));
        return sum;
    }

    /** sum += factor v v^T. */
    public static void addOuter(double factor, double[] v, double[][] sum) {
        for (int i = 0; i < v.length; i++) {
            for (int j = 0; j < v.length; j++) {
                sum[i][j] += factor * (v[i] * v[j]);
            }
        }
    }

    /** A S A^T for a symmetric S. The result is symmetric to the bit. */
    public static double[][] sandwich(double[][] a, double[][] s) {
        double[][] product = new double[a.length][a.length];
        for (int i = 0; i < a.length; i++) {
            double[] row = times(s, a[i]);
            for (int j = 0; j <= i; j++) {
                product[i][j] = Vectors.dot(row, a[j]);
                product[j][i] = product[i][j];
            }
        }
        return product;
    }

    /** A symmetric matrix with a function applied to its eigenvalues. */
    public static double[][] mapEigenvalues(double[][] symmetric, DoubleUnaryOperator function) {
        int size = symmetric.length;
        var eigen = new EigenDecompositionSymmetric(MatrixUtils.createRealMatrix(sandwich(identity(size), symmetric)));
        double[][] mapped = new double[size][size];
        for (int i = 0; i < size; i++) {
            addOuter(
                    function.applyAsDouble(eigen.getEigenvalue(i)),
                    eigen.getEigenvector(i).toArray(),
                    mapped);
        }
        return mapped;
    }

    /** The inverse of a symmetric matrix. Eigenvalues that rounding cannot tell from 0 are raised first. */
    public static double[][] inverse(double[][] symmetric) {
        double trace = IntStream.range(0, symmetric.length)
                .mapToDouble(i -> symmetric[i][i])
                .sum();
        return mapEigenvalues(symmetric, value -> 1 / Math.max(value, 1e-13 * trace + 1e-100));
    }

    /** Of a symmetric matrix. It has length 1. */
    public static double[] eigenvectorOfSmallest(double[][] symmetric) {
        var eigen = new EigenDecompositionSymmetric(
                MatrixUtils.createRealMatrix(sandwich(identity(symmetric.length), symmetric)));
        return eigen.getEigenvector(Vectors.largest(Vectors.scaled(-1, eigen.getEigenvalues())))
                .toArray();
    }
}
