package dev.priory.population.table;

import java.io.Closeable;
import java.io.IOException;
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
}
