package dev.priory.population.table;

import dev.priory.population.records.Patient;
import dev.priory.population.table.Header.Column;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Refuses a file in which an unread column says that a dose was repeated, and the patient has only that one. Where the doses
 * are listed one by one, such a column only labels them.
 */
final class UnreadRepeats {
    private record Claim(Row row, String column, String cell, String remedy) {}

    private final Header header;
    private final List<Column> columns;
    private final Set<String> dosed = new HashSet<>();
    private final Map<String, Claim> soleDoses = new LinkedHashMap<>();

    UnreadRepeats(Header header, List<Column> columns) {
        this.header = header;
        this.columns = columns;
    }

    void see(Row row, Patient.Given dose) {
        if (columns.isEmpty()) {
            return;
        }
        String patient = row.cell(header.key(Role.PATIENT));
        if (!dosed.add(patient)) {
            soleDoses.remove(patient);
        } else if (dose.count() == null && dose.steadyState() == null) {
            columns.stream()
                    .flatMap(column -> claimOf(row, column).stream())
                    .findFirst()
                    .ifPresent(claim -> soleDoses.put(patient, claim));
        }
    }

    private Optional<Claim> claimOf(Row row, Column column) {
        String plain = Role.plain(column.key());
        String name = header.nameOf(column);
        String cell = row.line().cells().get(column.position());
        boolean isLong = header.kind == Header.Kind.LONG;
        String interval = "with the interval in a column " + Role.INTERVAL.nameIn(header.kind);
        String series = "give the "
                + (isLong ? "number of doses in a column count, " : "number of further doses in a column ADDL, ")
                + interval;
        boolean some = cell.matches("[1-9]\\d*+");
        String remedy;
        if (some && Clues.ADDS_DOSES.matcher(plain).matches()) {
            remedy = isLong ? series : "add ?map=" + name + ":ADDL, " + interval;
        } else if (some
                && !cell.equals("1")
                && Clues.COUNTS_DOSES.matcher(plain).matches()) {
            remedy = isLong ? "add ?map=" + name + ":count, " + interval : series;
        } else if (Cells.isYes(cell) && Clues.FLAGS_STEADY_STATE.matcher(plain).matches()) {
            remedy = "add ?map=" + name + ":" + Role.STEADY_STATE.nameIn(header.kind) + ", " + interval;
        } else if (Clues.SCHEDULE.matcher(Role.plain(cell)).matches()) {
            remedy = series;
        } else {
            return Optional.empty();
        }
        return Optional.of(new Claim(row, name, cell, remedy));
    }

    void finish() {
        soleDoses.values().stream()
                .findFirst()
                .ifPresent(claim -> claim.row()
                        .session()
                        .findings
                        .problem(
                                claim.row().number(),
                                claim.column(),
                                "'" + claim.cell()
                                        + "' seems to say that the dose was repeated, and the patient was read as having only this one; "
                                        + claim.remedy() + ", or add ?ignore=" + claim.column()
                                        + " if there was no other"));
    }
}
