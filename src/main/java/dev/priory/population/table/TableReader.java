package dev.priory.population.table;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.DoseWarnings;
import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.CovariateRanges;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads the patients of a table file, and refuses rather than guesses. The file goes to disk and is read row by row, so
 * only the patients are in memory.
 */
public final class TableReader {
    static final int FEW = 10;

    private static final int ROWS_SHOWN = 20;

    /**
     * @param patients in their stored form, by id
     * @param mapping the one that was sent, to remember for later files
     */
    public record Contents(
            SortedMap<String, Patient> patients,
            List<Warning> warnings,
            @Nullable SavedMapping mapping) {}

    private final ImportContext session;
    private final FileFindings findings;
    private final Layout layout;
    private final LineEditor editor;
    private final Map<String, String> covariates;
    private final Map<String, PatientDraft> drafts = new LinkedHashMap<>();

    private TableReader(ImportContext session) {
        Layouts.requireColumns(session);
        this.session = session;
        this.findings = session.findings;
        this.layout = Layouts.of(session);
        this.editor = new LineEditor(session);
        this.covariates = Layouts.covariates(session);
        findings.stopIfAnyProblem();
    }

    /**
     * Throws {@link InvalidInputException} with the row and column of each problem. {@code columns} is told how the header was
     * read, also where the file is then refused.
     */
    public static Contents read(
            InputStream body, Destination destination, ImportOptions options, Consumer<FileColumns> columns)
            throws IOException {
        Path file = Files.createTempFile("priory-import", null);
        try {
            // Written in place, so that the file keeps the mode that lets only its owner read it.
            try (OutputStream out = Files.newOutputStream(file)) {
                body.transferTo(out);
            }
            var search = new HeaderSearch(destination.model().spec(), options.mapping(), destination.savedMappings());
            try (Grid grid = openAtLikeliestHeader(file, search, options)) {
                var session = new ImportContext(destination, options, grid, search.read(grid.header()));
                var first = new ArrayList<Line>();
                for (Line line = grid.next(); line != null; line = first.size() < ROWS_SHOWN ? grid.next() : null) {
                    first.add(line);
                }
                columns.accept(FileColumns.of(session, first));
                return new TableReader(session).read(grid, first);
            }
        } finally {
            Files.deleteIfExists(file);
        }
    }

    private static Grid openAtLikeliestHeader(Path file, HeaderSearch search, ImportOptions options)
            throws IOException {
        try {
            return open(file, search, options);
        } catch (NoHeaderException e) {
            if (search.settleForOneOf(e.lines)) {
                return open(file, search, options);
            }
            throw new InvalidInputException(
                    "", e.lines.stream().allMatch(Line::isBlank) ? "the file is empty" : "no header was found");
        }
    }

    private static Grid open(Path file, HeaderSearch search, ImportOptions options) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        }
        if (start.equals("\u00D0\u00CF\u0011\u00E0")) {
            throw new InvalidInputException(
                    "", "this is an old xls workbook, or one with a password; save it as xlsx or CSV, without one");
        }
        return start.equals("PK\3\4")
                ? SheetGrid.open(file, options.sheet(), search)
                : TextGrid.open(file, options.encoding(), search::isHeader);
    }

    private Contents read(Grid grid, List<Line> first) throws IOException {
        grid.preamble().forEach(this::passOver);
        first.forEach(this::read);
        for (Line line = first.size() < ROWS_SHOWN ? null : grid.next(); line != null; line = grid.next()) {
            read(line);
        }
        session.numbers.settle();
        session.dates.settle();
        session.censorings.settle(session.header);
        layout.finish();
        session.unread.finish();
        editor.finish();
        var patients = new TreeMap<String, Patient>();
        var firstRows = new HashMap<String, Long>();
        for (var rest = drafts.entrySet().iterator(); rest.hasNext(); rest.remove()) {
            var draft = rest.next();
            firstRows.put(draft.getKey(), draft.getValue().firstRow);
            patients.put(draft.getKey(), draft.getValue().finish(draft.getKey(), layout));
        }
        session.repeatedDoses.settle();
        findings.stopIfAnyProblem();
        LookalikeIds.check(patients, id -> firstRows.getOrDefault(id, 0L), session);
        findings.stopIfAnyProblem();
        warnOf(patients);
        return new Contents(patients, findings.warnings(), mappingToSave());
    }

    /** Without the rules that name patients, who may ask to be forgotten. */
    private @Nullable SavedMapping mappingToSave() {
        Header header = session.header;
        int ids = header.position(header.key(Role.PATIENT));
        return session.options.mapping() == null
                ? null
                : new SavedMapping(
                        SavedMapping.digestOf(header.line()),
                        header.rules.mappingOf(rule -> rule.isForColumn() || rule.position() != ids));
    }

    private void read(Line line) {
        if (line.isBlank()) {
            return;
        }
        if (layout.isComment(line)) {
            findings.skipped(line.number(), "a row is marked as a comment");
            session.unread.seeComment(line);
            return;
        }
        Row row = editor.edit(line);
        if (row != null) {
            read(row);
        }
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
        String column = row.column(Role.PATIENT);
        if (!row.has(column)) {
            row.problem(
                    column,
                    "the patient's id is missing; "
                            + (row.cell("time").matches("-?\\d.*")
                                    ? "write it in every row"
                                    : "if this row holds units or notes, remove it or add ?ignore="
                                            + session.header.written(column) + "=" + row.cell(column)
                                            + ", and give units as in ?map=COLUMN:NAME (UNIT)"));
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
        if (time != null) {
            patient.see(row, time);
        }
        session.unread.see(row);
        covariates.forEach((covariate, name) -> {
            Double value = CovariateCells.read(
                    row,
                    covariate,
                    Objects.requireNonNull(session.model().covariates()).get(name));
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
                            "these patients have no value of " + name + ", so the model's default stands in"
                                    + session.suggestions
                                            .ofCovariate(name)
                                            .map(likely -> " (" + likely.advice() + ")")
                                            .orElse(""),
                            id);
                }
            });
        }
        warnOfMissingDoses(patients);
        patients.forEach((id, patient) -> CovariateRanges.outside(patient, session.model())
                .forEach(name -> findings.warn(
                        WarningCode.COVARIATE_OUT_OF_RANGE,
                        "these patients have a value of " + name + " outside the model's range",
                        id)));
        warnOfChangedDoses(patients);
        ColumnMapping used = session.header.rules.mappingOf(rule -> true);
        if (session.options.mapping() == null && !used.isEmpty()) {
            findings.warn(
                    WarningCode.MAPPING_REMEMBERED,
                    "the columns were read as in an earlier import, with " + used.asQuery());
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

    private void warnOfChangedDoses(SortedMap<String, Patient> patients) {
        CatalogModel model = session.destination.model();
        patients.forEach((id, patient) -> {
            if (!patient.resets().isEmpty() || patient.doses().stream().anyMatch(dose -> dose.steadyState() != null)) {
                for (Warning warning : model.model()
                        .doseWarnings(Subjects.of(id, patient, model).course())) {
                    WarningCode code = WarningCode.valueOf(warning.code());
                    findings.warn(code, "in these patients, " + DoseWarnings.summary(code), id);
                }
            }
        });
    }

    /** A model that rests until it is dosed can explain no measurement without a dose. */
    private void warnOfMissingDoses(SortedMap<String, Patient> patients) {
        Model model = session.destination.model().model();
        if (model.inputs().isEmpty() || !model.checkTimes(List.of(-1.0)).isEmpty()) {
            return;
        }
        patients.forEach((id, patient) -> {
            double dosed = patient.doses().stream()
                    .mapToDouble(dose -> dose.steadyState() == null ? dose.time() : Double.NEGATIVE_INFINITY)
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            if (patient.measurements().stream().allMatch(m -> m.time() <= dosed)
                    && patient.measurements().stream()
                            .anyMatch(m -> m.censored() != Censoring.BELOW && m.value() != 0)) {
                findings.warn(
                        WarningCode.NO_DOSES,
                        "these patients have no dose before any of their measurements"
                                + (patient.doses().isEmpty()
                                        ? ""
                                        : " (if a dose in a sample's row was given at time 0, add ?repeatedDose=ONCE_AT_ZERO)"),
                        id);
            }
        });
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
