package dev.priory.engine.weights;

/** One row of a table, with entries from 0 to 1. Only the span from its first to its last entry above 0 is visited. */
sealed interface Row {
    double get(int column);

    /** The first column of the largest entry. */
    int peak();

    /** Writes {@code factor} times the entries in the given columns to the start of {@code out}. */
    void gather(int[] columns, double factor, double[] out);

    /** The row in a form with arithmetic. It may live in {@code scratch}, which is as long as the row. */
    Open open(double[] scratch);

    /** A row that is ready for arithmetic. */
    sealed interface Open extends Row {
        double dot(double[] weights);

        /** sums += factor row. */
        void addTo(double[] sums, double factor);

        @Override
        default Open open(double[] scratch) {
            return this;
        }
    }

    /** Takes over the values. */
    static Dense dense(double[] values) {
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
        // Whole groups of 16 spare the kernels their slow ends.
        return new Dense(values, from & -16, Math.min(values.length, (to + 15) & -16), peak);
    }

    record Dense(double[] values, int from, int to, int peak) implements Open {
        @Override
        public double get(int column) {
            return values[column];
        }

        @Override
        public void gather(int[] columns, double factor, double[] out) {
            for (int i = 0; i < columns.length; i++) {
                out[i] = factor * values[columns[i]];
            }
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

    record Packed(int[] values, int from, int to, int peak) implements Row {
        @Override
        public double get(int column) {
            return PlainKernels.unpack(values[column]);
        }

        @Override
        public void gather(int[] columns, double factor, double[] out) {
            for (int i = 0; i < columns.length; i++) {
                out[i] = factor * get(columns[i]);
            }
        }

        @Override
        public Open open(double[] scratch) {
            Kernels.BEST.unpack(values, scratch, from, to);
            return new Dense(scratch, from, to, peak);
        }
    }
}
