package dev.priory.population.table;

import java.util.List;

/** A row of cells, before any of them has a meaning. It is numbered from 1, as a spreadsheet shows it. */
record Line(long number, List<String> cells) {

    static Line of(long number, List<String> cells) {
        Limits.require(number, Limits.ROWS, "rows");
        return new Line(number, cells.stream().map(Cells::trim).toList());
    }

    boolean isBlank() {
        return cells.stream().allMatch(String::isEmpty);
    }
}
