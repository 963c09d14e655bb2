package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Reads the patients of a table file, and refuses rather than guesses. The file goes to disk and is read row by row, so
 * only the patients are in memory.
 */
public final class TableReader {
    static final int FEW = 10;

    /** Patients in their stored form, by id. */
    public record Contents(SortedMap<String, Patient> patients, List<Warning> warnings) {}

    private final ImportContext session;
    private final FileFindings findings;
    private final Layout layout;
    private final Map<String, String> covariates;
    private final Map<String, PatientDraft> drafts = new LinkedHashMap<>();

    private TableReader(ImportContext session) {
        this.session = session;
        this.findings = session.findings;
        this.layout = Layouts.of(session);
        this.covariates = Layouts.covariates(session, layout);
        findings.stopIfAnyProblem();
    }

    /** Throws {@link InvalidInputException} with the row and column of each problem. */
    public static Contents read(InputStream body, Destination destination, ImportOptions options) throws IOException {
        Path file = Files.createTempFile("priory-import", null);
        try {
            // Written in place, so that the file keeps the mode that lets only its owner read it.
            try (OutputStream out = Files.newOutputStream(file)) {
                body.transferTo(out);
            }
            try (Grid grid = open(file, destination.model().spec(), options)) {
                return new TableReader(new ImportContext(destination, options, grid)).read(grid);
            }
        } finally {
            Files.deleteIfExists(file);
        }
    }

    private static Grid open(Path file, ModelSpec model, ImportOptions options) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        }
        if (start.equals("\u00D0\u00CF\u0011\u00E0")) {
            throw new InvalidInputException(
                    "", "this is an old xls workbook, or one with a password; save it as xlsx or CSV, without one");
        }
        Predicate<Line> isHeader = line -> Layouts.isHeader(line, model);
        return start.equals("PK\3\4")
                ? SheetGrid.open(file, options.sheet(), isHeader)
                : TextGrid.open(file, options.encoding(), isHeader);
    }

    private Contents read(Grid grid) throws IOException {
        grid.preamble().forEach(this::passOver);
        for (Line line = grid.next(); line != null; line = grid.next()) {
            var row = new Row(line, session);
            if (line.isBlank()) {
                continue;
            }
            if (layout.isComment(line)) {
                row.skip("a row is marked as a comment");
            } else if (row.fitsHeader()) {
                read(row);
            }
        }
        session.numbers.settle();
        session.dates.settle();
        var patients = new TreeMap<String, Patient>();
        for (var rest = drafts.entrySet().iterator(); rest.hasNext(); rest.remove()) {
            var draft = rest.next();
            patients.put(draft.getKey(), draft.getValue().finish(draft.getKey(), layout));
        }
        findings.stopIfAnyProblem();
        warnOf(patients);
        return new Contents(patients, findings.warnings());
    }

    /** Sorting a sheet can put rows of data above its header. */
    private void passOver(Line line) {
        int time = session.header.position("time");
        List<String> cells = line.cells();
        if (line.isBlank() || cells.get(0).matches("POPDATA.*|sep=.?")) {
            return;
        }
        if (cells.size() >= session.header.namedWidth()
                && !layout.isComment(line)
                && cells.get(time).matches("-?\\d.*")
                && cells.stream()
                                .filter(cell -> Numbers.DECIMAL.matcher(cell).matches())
                                .count()
                        > 1) {
            findings.problem(line.number(), "", "this looks like data above the header; move or remove it");
        }
        findings.skipped(line.number(), "there is text above the header");
    }

    private void read(Row row) {
        String column = layout.patientColumn();
        if (!row.has(column)) {
            row.problem(column, "the patient's id is missing; if this row holds units or notes, remove it");
            return;
        }
        if (Cells.isSummary(row.cell(column))) {
            row.problem(
                    column,
                    "this looks like a summary row; remove it, or write '" + row.cell(column)
                            + " with the apostrophe if it is a patient");
            return;
        }
        PatientDraft patient = drafts.computeIfAbsent(layout.patientOf(row), id -> {
            Limits.require(drafts.size() + 1L, Limits.PATIENTS, "patients");
            Subjects.faultOfId(id).ifPresent(fault -> row.problem(column, fault));
            return new PatientDraft(row);
        });
        patient.diagnosis(row);
        Double time = layout.read(row, patient);
        covariates.forEach((covariate, name) -> {
            Double value = row.number(covariate);
            if (value != null && (time != null || !row.has("time"))) {
                patient.seeCovariate(row, time, name, value);
            }
        });
    }

    private void warnOf(SortedMap<String, Patient> patients) {
        for (String name : Names.of(session.model().covariates())) {
            patients.forEach((id, patient) -> {
                if (!patient.covariates().containsKey(name)
                        && patient.covariateChanges().stream()
                                .noneMatch(change -> change.covariate().equals(name))) {
                    findings.warn(
                            WarningCode.COVARIATE_MISSING,
                            "these patients have no value of " + name + ", so the model's default stands in",
                            id);
                }
            });
        }
        if (session.dates.usedZone() && session.destination.zone() == null) {
            findings.warn(
                    WarningCode.TIME_ZONE_ASSUMED,
                    "the population has no timeZone, so times without an offset were read in UTC");
        }
        if (patients.isEmpty()) {
            findings.warn(WarningCode.NO_PATIENTS, "the file has a header and no patients");
        }
    }

    /** A list for a message, cut short where it is long. */
    public static String firstFew(List<?> items) {
        return firstFew(items, items.size());
    }

    static String firstFew(List<?> items, long total) {
        return items.stream().limit(FEW).map(String::valueOf).collect(Collectors.joining(", "))
                + (total > FEW ? " and " + (total - FEW) + " more" : "");
    }
}
