package dev.priory.engine.weights;

import java.util.Arrays;

/**
 * Some columns, looked up from either side.
 *
 * @param columns ascending
 * @param before for each column and one past the last, how many of the selected ones come before it
 */
record ColumnSelection(int[] columns, int[] before) {
    /** The columns with a value above zero. */
    static ColumnSelection of(double[] values) {
        int[] before = new int[values.length + 1];
        for (int k = 0; k < values.length; k++) {
            before[k + 1] = before[k] + (values[k] > 0 ? 1 : 0);
        }
        return new ColumnSelection(Weights.support(values), before);
    }

    int size() {
        return columns.length;
    }

    /** The values of the selected columns. */
    double[] pick(double[] values) {
        double[] picked = new double[columns.length];
        Arrays.setAll(picked, i -> values[columns[i]]);
        return picked;
    }

    /** The reverse of {@link #pick}, with zeros elsewhere. */
    double[] spread(double[] picked) {
        double[] values = new double[before.length - 1];
        for (int i = 0; i < columns.length; i++) {
            values[columns[i]] = picked[i];
        }
        return values;
    }
}
