package dev.priory.population.table;

/** A measurement, dose, change or reset, with the cell that it came from. */
record Entry<T>(long row, String column, T record) {
    Entry<T> with(T other) {
        return new Entry<>(row, column, other);
    }
}
