package dev.priory.population.table;

import dev.priory.engine.report.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file as lines of cells, opened at its header. */
interface Grid extends Closeable {
    Line header();

    /** The lines above the header. */
    List<Line> preamble();

    /** Null at the end. */
    @Nullable
    Line next() throws IOException;

    /** Whether a file like this may come from where 1.234 is a thousand. */
    boolean pointMayGroup();

    /** Whether the text is in a code page that nobody named, so that only its ASCII is certain. */
    boolean encodingUnknown();

    /** The refusal of a file whose first lines hold no header. */
    static InvalidInputException noHeader(List<Line> lines) {
        return lines.stream()
                .filter(line -> !line.isBlank())
                .max(Comparator.comparingLong(line -> line.cells().stream()
                        .map(Header::key)
                        .filter(Layouts.RESERVED::contains)
                        .count()))
                .map(line -> new InvalidInputException(
                        "row " + line.number(),
                        "no header was found. It needs the columns patient and time, with value or the name of an observable;"
                                + " or ID, TIME, DOSE and OUT; or ID, TIME, AMT and DV. This row has: "
                                + TableReader.firstFew(line.cells())))
                .orElseGet(() -> new InvalidInputException("", "the file is empty"));
    }
}
