package dev.priory.population.table;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.InvalidInputException;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.web.Warning;
import dev.priory.population.Patient;
import dev.priory.population.Subjects;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Reads the patients of a table file. It finds the layout from the header, and refuses rather than guesses. */
public final class TableReader {
    /** Columns of Pmetrics and NONMEM that change what a row means, so that passing over them would misread it. */
    private static final Set<String> UNSUPPORTED = Set.of(
            "evid", "addl", "ii", "outeq", "cens", "c0", "c1", "c2", "c3", "ss", "mdv", "cmt", "rate", "amt", "dv",
            "blq", "bql");

    private static final int FEW = 10;

    /** Patients in their stored form, by id. */
    public record Contents(SortedMap<String, Patient> patients, List<Warning> warnings) {}

    private TableReader() {}

    /** Throws {@link InvalidInputException} with the row and column of each problem. */
    public static Contents read(InputStream file, CatalogModel model) throws IOException {
        var grid = new Grid(file);
        var findings = new Findings();
        Grid.Line first = grid.next();
        if (first == null) {
            throw new InvalidInputException("", "the file is empty");
        }
        var header = new Header(first, findings);
        List<Layout> layouts = List.of(new LongLayout(model.spec()), new PmetricsLayout(model.spec()));
        Layout layout = layouts.stream()
                .filter(l -> header.columns().containsAll(l.requiredColumns()))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("row " + header.row(), whyUnknown(first, header)));
        Map<String, String> covariates = covariateColumns(header, layout, model.spec(), findings);
        checkOtherColumns(header, layout, layouts, covariates.keySet(), findings);
        findings.stopIfAnyProblem();

        var drafts = new LinkedHashMap<String, PatientDraft>();
        for (Grid.Line line = grid.next(); line != null; line = grid.next()) {
            var row = new Row(line, header, findings);
            if (layout.isComment(line)) {
                findings.skipped(row.number(), "a row that starts with # is a comment");
            } else if (row.fitsHeader()) {
                readRow(row, layout, covariates, drafts);
            }
        }
        findings.stopIfAnyProblem();

        var patients = new TreeMap<String, Patient>();
        drafts.forEach((id, draft) -> patients.put(id, draft.finish(id, model, layout, header, findings)));
        findings.stopIfAnyProblem();
        warnOfDefaults(patients, model.spec(), findings);
        if (patients.isEmpty()) {
            findings.warn("NO_PATIENTS", "the file has a header and no patients");
        }
        return new Contents(patients, findings.warnings());
    }

    private static void readRow(
            Row row, Layout layout, Map<String, String> covariates, Map<String, PatientDraft> drafts) {
        String id = row.text(layout.patientColumn());
        if (id == null) {
            row.problem(layout.patientColumn(), "the patient's id is missing");
            return;
        }
        if (Cells.isSummary(row.cell(layout.patientColumn()))) {
            row.problem(
                    layout.patientColumn(),
                    "this looks like a summary row; remove it, or write '" + id
                            + " with the apostrophe if it is a patient");
            return;
        }
        PatientDraft patient = drafts.computeIfAbsent(id, newId -> {
            Subjects.faultOfId(newId).ifPresent(fault -> row.problem(layout.patientColumn(), fault));
            return new PatientDraft(row.number());
        });
        layout.read(row, patient);
        Double time = row.number("time");
        covariates.forEach((column, name) -> {
            Double value = row.number(column);
            if (value != null) {
                patient.seeCovariate(row, time, name, value);
            }
        });
    }

    private static String whyUnknown(Grid.Line line, Header header) {
        String start = Header.key(line.cells().get(0));
        if (header.columns().containsAll(List.of("amt", "dv"))) {
            return "this is the NONMEM layout (AMT, DV), which is not supported; use the long layout";
        } else if (start.startsWith("popdata") || start.equals("#id")) {
            return "this is Pmetrics' full layout (POPDATA, #ID), which is not supported; keep the columns ID, TIME, DOSE and OUT";
        } else if (start.contains(";")) {
            return "the cells are separated by semicolons; save the file with commas between cells and points in decimals";
        }
        return "the first row must be a header with the columns patient, time, observable and value, or with ID, TIME, DOSE and OUT,"
                + " separated by commas or tabs; it has: " + firstFew(line.cells());
    }

    /** The covariates' names by their columns. */
    private static Map<String, String> covariateColumns(
            Header header, Layout layout, ModelSpec model, Findings findings) {
        var columns = new LinkedHashMap<String, String>();
        for (String column : header.columns()) {
            List<String> names = covariatesOf(model).stream()
                    .filter(name -> Header.key(name).equals(column))
                    .toList();
            if (names.isEmpty() || layout.columns().contains(column)) {
                continue;
            }
            if (names.size() > 1) {
                findings.problem(
                        header.row(),
                        header.written(column),
                        "this could be any of the covariates " + names
                                + "; name them in the long layout's column 'covariate'");
            }
            columns.put(column, names.get(0));
        }
        return columns;
    }

    private static void checkOtherColumns(
            Header header, Layout layout, List<Layout> layouts, Set<String> covariates, Findings findings) {
        var unknown = new ArrayList<String>();
        for (String column : header.columns()) {
            if (layout.columns().contains(column) || covariates.contains(column)) {
                continue;
            }
            boolean foreign = layouts.stream()
                    .anyMatch(other -> !other.patientColumn().equals(column)
                            && other.columns().contains(column));
            if (UNSUPPORTED.contains(column) || foreign) {
                findings.problem(
                        header.row(),
                        header.written(column),
                        "the column " + header.written(column)
                                + " is not supported in this layout, and passing over it could misread the rows");
            } else {
                unknown.add(header.written(column));
            }
        }
        if (!unknown.isEmpty()) {
            findings.warn(
                    "UNKNOWN_COLUMNS",
                    "the model does not know these columns, so they were not read: " + String.join(", ", unknown));
        }
    }

    private static void warnOfDefaults(Map<String, Patient> patients, ModelSpec model, Findings findings) {
        for (String name : covariatesOf(model)) {
            List<String> without = patients.entrySet().stream()
                    .filter(p -> !p.getValue().covariates().containsKey(name))
                    .map(Map.Entry::getKey)
                    .toList();
            if (!without.isEmpty()) {
                findings.warn(
                        "COVARIATE_MISSING",
                        "these patients have no starting value of " + name + ", so the model's default stands in: "
                                + firstFew(without));
            }
        }
    }

    static Set<String> covariatesOf(ModelSpec model) {
        return model.covariates() == null ? Set.of() : model.covariates().keySet();
    }

    /** A list for a message, cut short where it is long. */
    public static String firstFew(List<?> items) {
        return items.stream().limit(FEW).map(String::valueOf).collect(Collectors.joining(", "))
                + (items.size() > FEW ? " and " + (items.size() - FEW) + " more" : "");
    }
}
