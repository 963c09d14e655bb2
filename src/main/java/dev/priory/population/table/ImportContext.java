package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.Conversion;
import java.util.HashMap;
import java.util.List;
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

    final List<Header.Column> unreadColumns;
    final List<Header.Column> occasionColumns;
    final UnreadColumns unread;
    final Suggestions suggestions;
    final Censorings censorings = new Censorings();
    final RepeatedDoses repeatedDoses = new RepeatedDoses(this);

    private final Map<String, String> texts = new HashMap<>();
    private long records;
    private long covariateCells;

    ImportContext(Destination destination, ImportOptions options, Grid grid, Header header) {
        this.destination = destination;
        this.options = options;
        this.header = header;
        this.unreadColumns = Layouts.unread(header, model());
        this.occasionColumns = Restarts.columnsOf(header);
        this.unread = new UnreadColumns(header, model(), unreadColumns);
        this.suggestions = new Suggestions(header, model(), unreadColumns);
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
