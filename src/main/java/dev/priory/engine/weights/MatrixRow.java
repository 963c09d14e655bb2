package dev.priory.engine.weights;

import java.util.Arrays;

/** One row of a table, with entries from 0 to 1. Dense forms visit only the span that is not zero. */
sealed interface MatrixRow {
    double get(int column);

    /** The first column of the largest entry. */
    int peak();

    /** Entries before this column are zero. */
    int from();

    /** Entries from this column on are zero. */
    int to();

    /** Writes {@code factor} times the entries in the given columns to the start of {@code out}. */
    void gather(ColumnSelection selection, double factor, double[] out);

    /** The row in a form with arithmetic. It may live in {@code scratch}, which is as long as the row. */
    Open open(double[] scratch);

    /** A row that is ready for arithmetic. */
    sealed interface Open extends MatrixRow {
        double dot(double[] weights);

        /** sums += factor row. */
        void addTo(double[] sums, double factor);

        @Override
        default Open open(double[] scratch) {
            return this;
        }
    }

    /**
     * Takes over the values, and stores them sparsely where that is faster. Sparse rows lose no precision, and are smaller
     * than either dense form.
     */
    static MatrixRow of(double[] values, Precision precision) {
        int from = 0;
        int to = values.length;
        while (from < to && values[from] == 0) {
            from++;
        }
        while (to > from && values[to - 1] == 0) {
            to--;
        }
        double max = Kernels.BEST.max(values);
        int peak = 0;
        while (values[peak] < max) {
            peak++;
        }
        int count = 0;
        for (int k = from; k < to; k++) {
            count += (int) (-Double.doubleToRawLongBits(values[k]) >>> 63);
        }
        if (count < (to - from) / 8) {
            int[] columns = Weights.support(values);
            return new Sparse(
                    columns, Arrays.stream(columns).mapToDouble(k -> values[k]).toArray(), from, to, peak);
        }
        // Whole tiles spare the kernels their slow ends.
        var dense = new Dense(values, from & -Kernels.TILE, Math.min(values.length, Panel.padded(to)), peak);
        return precision == Precision.SINGLE ? dense.packed() : dense;
    }

    record Dense(double[] values, int from, int to, int peak) implements Open {
        @Override
        public double get(int column) {
            return values[column];
        }

        @Override
        public void gather(ColumnSelection selection, double factor, double[] out) {
            int[] columns = selection.columns();
            int first = selection.before()[from];
            int end = selection.before()[to];
            Arrays.fill(out, 0, first, 0);
            for (int i = first; i < end; i++) {
                out[i] = factor * values[columns[i]];
            }
            Arrays.fill(out, end, columns.length, 0);
        }

        @Override
        public double dot(double[] weights) {
            return Kernels.BEST.dot(values, weights, from, to);
        }

        @Override
        public void addTo(double[] sums, double factor) {
            Kernels.BEST.addScaled(factor, values, sums, from, to);
        }

        Packed packed() {
            int[] packed = new int[values.length];
            for (int k = from; k < to; k++) {
                packed[k] = PlainKernels.pack(values[k]);
            }
            return new Packed(packed, from, to, peak);
        }
    }

    record Sparse(int[] columns, double[] values, int from, int to, int peak) implements Open {
        @Override
        public double get(int column) {
            int at = Arrays.binarySearch(columns, column);
            return at < 0 ? 0 : values[at];
        }

        @Override
        public void gather(ColumnSelection selection, double factor, double[] out) {
            Arrays.fill(out, 0, selection.size(), 0);
            int[] before = selection.before();
            for (int e = 0; e < columns.length; e++) {
                if (before[columns[e] + 1] > before[columns[e]]) {
                    out[before[columns[e]]] = factor * values[e];
                }
            }
        }

        @Override
        public double dot(double[] weights) {
            double sum = 0;
            for (int e = 0; e < columns.length; e++) {
                sum += values[e] * weights[columns[e]];
            }
            return sum;
        }

        @Override
        public void addTo(double[] sums, double factor) {
            for (int e = 0; e < columns.length; e++) {
                sums[columns[e]] += factor * values[e];
            }
        }
    }

    record Packed(int[] values, int from, int to, int peak) implements MatrixRow {
        @Override
        public double get(int column) {
            return PlainKernels.unpack(values[column]);
        }

        @Override
        public void gather(ColumnSelection selection, double factor, double[] out) {
            int[] columns = selection.columns();
            int first = selection.before()[from];
            int end = selection.before()[to];
            Arrays.fill(out, 0, first, 0);
            for (int i = first; i < end; i++) {
                out[i] = factor * get(columns[i]);
            }
            Arrays.fill(out, end, columns.length, 0);
        }

        @Override
        public Open open(double[] scratch) {
            Kernels.BEST.unpack(values, scratch, from, to);
            return new Dense(scratch, from, to, peak);
        }
    }
}
