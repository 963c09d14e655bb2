package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.Conversion;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the rows of one file share while it is read. */
final class ImportContext {
    final Destination destination;
    final ImportOptions options;
    final Header header;
    final FileFindings findings = new FileFindings();
    final Numbers numbers;
    final Dates dates;
    final boolean encodingUnknown;
    /** For the columns whose header names a unit, and whose values are stored in the model's. */
    final Map<String, Conversion> conversions = new HashMap<>();

    private final Map<String, String> texts = new HashMap<>();
    private long records;
    private long covariateCells;

    ImportContext(Destination destination, ImportOptions options, Grid grid) {
        this.destination = destination;
        this.options = options;
        this.header = new Header(grid.header());
        this.numbers = new Numbers(options.decimal(), grid.pointMayGroup());
        this.dates = new Dates(options.dateOrder(), destination.axis().zone());
        this.encodingUnknown = grid.encodingUnknown();
    }

    ModelSpec model() {
        return destination.model().spec();
    }

    /** One copy of a text that many rows repeat. */
    @Nullable
    String shared(@Nullable String text) {
        return text == null ? null : texts.computeIfAbsent(text, same -> same);
    }

    void countRecord() {
        Limits.require(++records, Limits.RECORDS, "measurements, doses and changes");
    }

    void countCovariateCell() {
        Limits.require(++covariateCells, Limits.COVARIATE_CELLS, "covariate cells");
    }

    void headerProblem(String column, String message) {
        findings.problem(header.row(), header.written(column), message);
    }
}
