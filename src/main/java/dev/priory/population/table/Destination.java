package dev.priory.population.table;

import dev.priory.catalog.CatalogModel;
import dev.priory.population.units.TimeAxis;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a reader must know of the population.
 *
 * @param storedTimeZeros by patient; asked for only where a file has dates and no time zero
 * @param savedMappings those of earlier imports, the latest first
 */
public record Destination(
        CatalogModel model,
        @Nullable ZoneId zone,
        Supplier<Map<String, OffsetDateTime>> storedTimeZeros,
        Supplier<List<String>> storedIds,
        List<SavedMapping> savedMappings) {

    TimeAxis axis() {
        return new TimeAxis(model.spec().timeUnit(), zone == null ? ZoneOffset.UTC : zone);
    }
}
