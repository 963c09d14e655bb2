package dev.priory.engine.weights;

/** A few rows side by side in one array, so that their outer products are summed at the speed of a matrix product. */
final class Panel {
    static final int HEIGHT = 48;

    private final double[] values;
    private final int width;
    private int count;

    Panel(int columns) {
        width = padded(columns);
        values = new double[HEIGHT * width];
    }

    /** The size of a matrix that takes the sums for so many columns. */
    static int padded(int columns) {
        return (columns + Kernels.TILE - 1) & -Kernels.TILE;
    }

    boolean isFull() {
        return count == HEIGHT;
    }

    /** Adds a row of which only the entries from..to matter. */
    void add(double[] row, int from, int to) {
        System.arraycopy(row, from, values, count++ * width + from, to - from);
    }

    /** Adds {@code sign} times the rows' outer products to the upper triangle, from a row on, and empties the panel. */
    void flush(double sign, double[][] sums, int from) {
        if (count > 0) {
            Kernels.BEST.addOuterProducts(sign, values, count, sums, from);
        }
        count = 0;
    }
}
