package dev.priory.population.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The cells of one covariate's column for one patient. Every row has one, so they are kept as plain numbers. */
final class Sightings {
    record Sighting(long row, double time, double value) {}

    private double[] cells = new double[6];
    private int size;

    void add(long row, double time, double value) {
        if (size == cells.length) {
            cells = Arrays.copyOf(cells, size + 3 * (size / 6));
        }
        cells[size++] = (double) row;
        cells[size++] = time;
        cells[size++] = value;
    }

    List<Sighting> inOrder(DoubleUnaryOperator modelTime) {
        return IntStream.range(0, size / 3)
                .mapToObj(i ->
                        new Sighting((long) cells[3 * i], modelTime.applyAsDouble(cells[3 * i + 1]), cells[3 * i + 2]))
                .sorted(Comparator.comparingDouble(Sighting::time))
                .toList();
    }
}
