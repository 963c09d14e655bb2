package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.table.Header.Column;
import dev.priory.population.units.TimeAxis;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds where one patient's time starts again without a reset, as in a crossover. With a column of occasions the later
 * courses are laid after the earlier ones, with a reset between them. Without one the file is refused, since nothing says
 * that the earlier doses had washed out.
 */
final class Restarts {
    /** The rows of one occasion. */
    private static final class Span {
        final String label;
        final long row;
        double from = Double.POSITIVE_INFINITY;
        double to = Double.NEGATIVE_INFINITY;
        double firstDose = Double.POSITIVE_INFINITY;
        BigDecimal shift = BigDecimal.ZERO;

        Span(String label, long row) {
            this.label = label;
            this.row = row;
        }
    }

    /** The occasions by one column. An empty cell goes on with the occasion above it. */
    private static final class Division {
        final Column column;
        final Map<String, Span> spans = new LinkedHashMap<>();
        final TreeMap<Long, Span> runs = new TreeMap<>();

        Division(Column column) {
            this.column = column;
        }

        void see(Row row, double time) {
            String cell = row.line().cells().get(column.position());
            Span last = runs.isEmpty() ? null : runs.lastEntry().getValue();
            Span span =
                    Cells.isMissing(cell) ? last : spans.computeIfAbsent(cell, label -> new Span(label, row.number()));
            if (span != null) {
                if (!span.equals(last)) {
                    runs.put(row.number(), span);
                }
                span.from = Math.min(span.from, time);
                span.to = Math.max(span.to, time);
            }
        }

        Span spanOf(long row) {
            return Objects.requireNonNullElse(runs.floorEntry(row), runs.firstEntry())
                    .getValue();
        }

        boolean overlaps() {
            List<Span> byStart = spans.values().stream()
                    .sorted(Comparator.<Span>comparingDouble(span -> span.from).thenComparingDouble(span -> span.to))
                    .toList();
            for (int i = 1; i < byStart.size(); i++) {
                if (byStart.get(i).from < byStart.get(i - 1).to || byStart.get(i).to == byStart.get(i - 1).from) {
                    return true;
                }
            }
            return false;
        }

        boolean startTogether() {
            return spans.values().stream()
                            .map(span -> span.firstDose + 0.0)
                            .distinct()
                            .count()
                    == 1;
        }

        long secondRow() {
            return List.copyOf(spans.values()).get(1).row;
        }
    }

    /** An occasion after the first, which lasts from its reset to its last row. */
    record Restart(long row, double reset, double end) {}

    private final ImportContext session;
    private final List<Division> divisions;
    private @Nullable Division shifted;
    private double latest = Double.NEGATIVE_INFINITY;
    private boolean runsBackward;

    Restarts(ImportContext session) {
        this.session = session;
        divisions = session.occasionColumns.stream().map(Division::new).toList();
    }

    /** The columns that may number occasions. One that surely does comes first. */
    static List<Column> columnsOf(Header header) {
        return header.all.stream()
                .filter(column -> Role.OCCASION.isLikely(Role.plain(column.key())))
                .sorted(Comparator.comparing(column -> !isCertain(column)))
                .toList();
    }

    private static boolean isCertain(Column column) {
        return Role.OCCASION.certainNames.contains(Role.plain(column.key()));
    }

    /** For times that are numbers. Dates cannot start again. */
    void see(Row row, double time) {
        runsBackward |= time < latest;
        latest = Math.max(latest, time);
        divisions.forEach(division -> division.see(row, time));
    }

    String occasionOf(long row) {
        Division first = divisions.isEmpty() ? null : divisions.get(0);
        return first == null || !isCertain(first.column) || first.runs.isEmpty() ? "" : first.spanOf(row).label;
    }

    /** Without doses every occasion has the same course, and they are read as one. */
    List<Restart> settle(
            String id,
            List<Entry<Patient.Given>> doses,
            List<Entry<Patient.Measured>> measurements,
            boolean hasResets) {
        if (doses.isEmpty()) {
            return List.of();
        }
        for (Division division : divisions) {
            if (division.spans.size() < 2) {
                continue;
            }
            for (Entry<Patient.Given> dose : doses) {
                Span span = division.spanOf(dose.row());
                span.firstDose = Math.min(span.firstDose, dose.record().time());
            }
            boolean overlap = division.overlaps();
            String name = session.header.nameOf(division.column);
            if (!isCertain(division.column)) {
                if (overlap && (runsBackward || division.startTogether())) {
                    return refuse(division, name);
                }
                if (!hasResets && countsWithinDays(division)) {
                    session.findings.problem(
                            division.secondRow(),
                            name,
                            "the times seem to count within each of these days, and were read as if from one moment; count them from one moment, or add ?ignore="
                                    + name + " if they are so already");
                    return List.of();
                }
            } else if (!overlap && session.options.repeatedDose() == ImportOptions.RepeatedDose.ONCE_AT_ZERO) {
                session.findings.problem(
                        division.secondRow(),
                        name,
                        "time goes on into this occasion, so its dose was not at time 0; give each dose a row of its own, or add ?ignore="
                                + name + " if there was only one");
                return List.of();
            } else if (division.startTogether() || (overlap && division.column.mapped())) {
                return shift(division, name);
            } else if (overlap && runsBackward) {
                return refuse(division, name);
            } else if (overlap) {
                session.findings.warn(
                        WarningCode.OCCASIONS_OVERLAP,
                        "the occasions in " + name + " overlap in time, and were read as one course; add ?map=" + name
                                + ":OCC if each starts afresh. The patients are",
                        id);
            }
        }
        refuseSecondStart(doses, measurements);
        return List.of();
    }

    /** Whether a column of days goes on further than the times do, or the times all look like hours of the clock. */
    private boolean countsWithinDays(Division division) {
        TimeAxis axis = session.destination.axis();
        List<Span> days = division.spans.values().stream()
                .filter(span -> span.label.matches("\\d{1,6}"))
                .sorted(Comparator.comparingInt(span -> Integer.parseInt(span.label)))
                .toList();
        if (days.size() < 2
                || !axis.takesDates()
                || !Clues.DAY.matcher(Role.plain(division.column.key())).matches()) {
            return false;
        }
        Span first = days.get(0);
        Span last = days.get(days.size() - 1);
        double day = axis.lengthOf(Duration.ofDays(1));
        int between = Integer.parseInt(last.label) - Integer.parseInt(first.label) - 1;
        return last.to - first.from < between * day || days.stream().allMatch(span -> span.from > 0 && span.to < day);
    }

    private List<Restart> refuse(Division division, String name) {
        session.findings.problem(
                division.secondRow(),
                name,
                "time seems to start again with this column; add ?map=" + name
                        + ":OCC if each occasion starts free of the earlier doses. Otherwise count all times from one moment, and add ?ignore="
                        + name + " if they are so already");
        return List.of();
    }

    /** The rows go back to the time of the first dose, and dose again, after they had moved on to later samples. */
    private void refuseSecondStart(List<Entry<Patient.Given>> doses, List<Entry<Patient.Measured>> measurements) {
        double start =
                doses.stream().mapToDouble(dose -> dose.record().time()).min().orElseThrow();
        List<Entry<Patient.Given>> starts =
                doses.stream().filter(dose -> dose.record().time() == start).toList();
        Entry<Patient.Given> first = starts.get(0);
        Entry<Patient.Given> again = starts.get(starts.size() - 1);
        List<String> before = measurements.stream()
                .filter(m -> m.row() > first.row()
                        && m.row() < again.row()
                        && m.record().time() > start)
                .map(m -> m.record().observable())
                .distinct()
                .toList();
        if (runsBackward
                && measurements.stream()
                        .anyMatch(m -> m.row() > again.row()
                                && before.contains(m.record().observable()))) {
            session.findings.problem(
                    again.row(),
                    session.header.written("time"),
                    "time starts again here, with a dose at the time of that in row " + first.row()
                            + "; name the column of occasions with ?map=COLUMN:OCC, or count all times from one moment and sort the rows by time");
        }
    }

    private List<Restart> shift(Division division, String name) {
        if (session.destination.model().model().namesTime()) {
            session.findings.problem(division.secondRow(), name, Occasions.MODEL_NAMES_TIME);
            return List.of();
        }
        var restarts = new ArrayList<Restart>();
        Double end = null;
        for (Span span : division.spans.values()) {
            if (end == null) {
                end = span.to;
                continue;
            }
            double start = Occasions.startAfter(end);
            span.shift = BigDecimal.valueOf(start)
                    .subtract(BigDecimal.valueOf(Math.min(0, Math.min(span.from, span.firstDose))));
            end = Math.max(start, Occasions.shifted(span.to, span.shift));
            restarts.add(new Restart(span.row, start - Occasions.GAP, end));
            session.findings.warn(
                    WarningCode.TIMES_SHIFTED,
                    "time restarts with " + name
                            + ", so a reset was put before the occasion, and its times were shifted to follow the earlier ones, in these rows",
                    span.row);
        }
        shifted = division;
        return restarts;
    }

    /** After {@link #settle}. */
    double timeOf(long row, double time) {
        return shifted == null || !Double.isFinite(time) ? time : Occasions.shifted(time, shifted.spanOf(row).shift);
    }
}
