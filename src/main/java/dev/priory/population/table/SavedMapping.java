package dev.priory.population.table;

import dev.priory.platform.Digests;
import java.util.Locale;

/** The mapping with which a file was imported. {@code header} is a digest of that file's columns. */
public record SavedMapping(String header, ColumnMapping mapping) {
    static String digestOf(Line header) {
        return Digests.of(header.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT))::iterator);
    }
}
