package dev.priory.population.table;

import java.util.List;

/** None of a file's first lines is a header. */
final class NoHeaderException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Each way to split each of those lines. */
    final transient List<Line> lines;

    NoHeaderException(List<Line> lines) {
        this.lines = lines;
    }
}
