package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;

/**
 * The factor R of a block R^T R of a matrix, upper triangular, kept up to date as indices join and leave the block. It
 * carries R^-T b for some fixed vectors b along.
 */
final class Cholesky {
    private final double[][] matrix;
    private final double leastPivotShare;
    private final double[][] sides;
    private final double[][] solved;
    private final double[][] factor;
    private final double[] column;
    private final int[] members;
    private int count;

    /** No squared pivot falls below {@code leastPivotShare} of its diagonal entry, whatever rounding does. */
    Cholesky(double[][] matrix, double leastPivotShare, double[][] sides, int[] block, Workers workers) {
        int size = sides[0].length;
        this.matrix = matrix;
        this.leastPivotShare = leastPivotShare;
        this.sides = sides;
        solved = new double[sides.length][size];
        column = new double[size];
        members = Arrays.copyOf(block, size);
        count = block.length;
        factor = new double[Panel.padded(size)][Panel.padded(size)];
        for (int p = 0; p < count; p++) {
            for (int q = p; q < count; q++) {
                factor[p][q] = matrix[block[p]][block[q]];
            }
        }
        factorise(workers);
        for (int s = 0; s < sides.length; s++) {
            forward(sides[s], solved[s]);
        }
    }

    /** Finishes a panel of rows at a time, and then takes it out of all later rows at once. */
    private void factorise(Workers workers) {
        var panel = new Panel(count);
        for (int first = 0; first < count; first += Panel.HEIGHT) {
            workers.checkStop();
            int end = Math.min(count, first + Panel.HEIGHT);
            for (int p = first; p < end; p++) {
                double[] row = factor[p];
                for (int above = first; above < p; above++) {
                    if (factor[above][p] != 0) {
                        Kernels.BEST.addScaled(-factor[above][p], factor[above], row, p, count);
                    }
                }
                row[p] = pivot(members[p], row[p]);
                double inverse = 1 / row[p];
                for (int q = p + 1; q < count; q++) {
                    // Fill-in decays fast, and would end as slow denormal numbers.
                    row[q] = Math.abs(row[q]) < 1e-60 ? 0 : row[q] * inverse;
                }
                panel.add(row, end, count);
            }
            panel.flush(-1, factor, first + Panel.HEIGHT);
        }
    }

    private double pivot(int index, double square) {
        return Math.sqrt(Math.max(square, leastPivotShare * matrix[index][index]));
    }

    int count() {
        return count;
    }

    /** The index at a position of the block. */
    int member(int position) {
        return members[position];
    }

    /** R^-T times the block's part of one of the fixed vectors. */
    double[] solved(int side) {
        return solved[side];
    }

    /** Replaces the values by R^-1 times them. */
    void backward(double[] values) {
        for (int p = count - 1; p >= 0; p--) {
            values[p] = (values[p] - Kernels.BEST.dot(factor[p], values, p + 1, count)) / factor[p][p];
        }
    }

    private void forward(double[] whole, double[] out) {
        for (int p = 0; p < count; p++) {
            out[p] = whole[members[p]];
        }
        for (int p = 0; p < count; p++) {
            out[p] = Math.abs(out[p]) < 1e-60 ? 0 : out[p] / factor[p][p];
            if (out[p] != 0) {
                Kernels.BEST.addScaled(-out[p], factor[p], out, p + 1, count);
            }
        }
    }

    void add(int index) {
        forward(matrix[index], column);
        for (int p = 0; p < count; p++) {
            factor[p][count] = column[p];
        }
        double pivot = pivot(index, matrix[index][index] - Kernels.BEST.dot(column, column, 0, count));
        factor[count][count] = pivot;
        for (int s = 0; s < sides.length; s++) {
            solved[s][count] = (sides[s][index] - Kernels.BEST.dot(column, solved[s], 0, count)) / pivot;
        }
        members[count++] = index;
    }

    /** Removes a column of R, and restores its shape with Givens rotations. */
    void remove(int position) {
        count--;
        System.arraycopy(members, position + 1, members, position, count - position);
        for (int p = 0; p <= count; p++) {
            int from = Math.max(position + 1, p);
            System.arraycopy(factor[p], from, factor[p], from - 1, count + 1 - from);
        }
        for (int p = position; p < count; p++) {
            double length = Math.sqrt(factor[p][p] * factor[p][p] + factor[p + 1][p] * factor[p + 1][p]);
            double cos = factor[p][p] / length;
            double sin = factor[p + 1][p] / length;
            Kernels.BEST.rotate(cos, sin, factor[p], factor[p + 1], p, count);
            for (double[] values : solved) {
                double first = values[p];
                values[p] = cos * first + sin * values[p + 1];
                values[p + 1] = cos * values[p + 1] - sin * first;
            }
        }
    }
}
