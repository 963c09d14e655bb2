package dev.priory.population.table;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.CovariateChange;
import dev.priory.engine.model.InvalidInputException;
import dev.priory.engine.model.Problem;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.Patient;
import dev.priory.population.Subjects;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers one patient's rows, and remembers which row each record came from. */
final class PatientDraft {
    private static final Pattern RECORD = Pattern.compile("(measurements|doses|covariateChanges)\\[(\\d+)]\\.?(\\w*)");

    private record Sighting(long row, double time, double value) {}

    private final long firstRow;
    private final List<Patient.Measured> measurements = new ArrayList<>();
    private final List<Patient.Given> doses = new ArrayList<>();
    private final List<CovariateChange> changes = new ArrayList<>();
    private final Map<String, List<Long>> rows = new HashMap<>();
    private final Map<String, Double> covariates = new HashMap<>();
    private final Map<String, List<Sighting>> sightings = new TreeMap<>();
    private @Nullable String diagnosis;
    private @Nullable OffsetDateTime timeZero;

    PatientDraft(long firstRow) {
        this.firstRow = firstRow;
    }

    void add(Row row, Patient.Measured measurement) {
        measurements.add(measurement);
        rowsOf("measurements").add(row.number());
    }

    void add(Row row, Patient.Given dose) {
        doses.add(dose);
        rowsOf("doses").add(row.number());
    }

    void diagnosis(Row row, @Nullable String value) {
        diagnosis = agree(row, "diagnosis", diagnosis, value);
    }

    void timeZero(Row row, @Nullable OffsetDateTime value) {
        timeZero = agree(row, "timezero", timeZero, value);
    }

    /** A row that is about this covariate: a change, or without a time the starting value. */
    void stateCovariate(Row row, @Nullable Double time, String name, double value) {
        if (time == null) {
            agree(row, "value", covariates.put(name, value), value);
        } else {
            change(row.number(), new CovariateChange(time, name, value));
        }
    }

    /** A cell of a covariate's column. A row without a time counts as the earliest. */
    void seeCovariate(Row row, @Nullable Double time, String name, double value) {
        sightings
                .computeIfAbsent(name, n -> new ArrayList<>())
                .add(new Sighting(row.number(), time == null ? Double.NEGATIVE_INFINITY : time, value));
    }

    /** The patient, whose faults by the model's rules are reported at their rows. */
    Patient finish(String id, CatalogModel model, Layout layout, Header header, Findings findings) {
        sightings.forEach((name, seen) -> settle(name, seen, model.spec(), findings));
        var patient = new Patient(diagnosis, timeZero, covariates, changes, measurements, doses);
        try {
            Subjects.of(id, patient, model);
        } catch (InvalidInputException e) {
            for (Problem problem : e.problems()) {
                Matcher at = RECORD.matcher(problem.location());
                if (at.matches()) {
                    String column = layout.columnOf(at.group(3));
                    findings.problem(
                            rowsOf(at.group(1)).get(Integer.parseInt(at.group(2))),
                            header.position(column) < 0 ? "" : header.written(column),
                            "patient " + id + ": " + problem.message());
                } else {
                    findings.problem(
                            firstRow, "", "patient " + id + ", " + problem.location() + ": " + problem.message());
                }
            }
        }
        return patient.sorted();
    }

    /** The earliest value is the starting one. A repeated value is no change, but it is a point to interpolate from. */
    private void settle(String name, List<Sighting> seen, ModelSpec model, Findings findings) {
        seen.sort(Comparator.comparingDouble(Sighting::time));
        double first = seen.get(0).value();
        Double stated = covariates.put(name, first);
        if (stated != null && stated != first) {
            findings.problem(seen.get(0).row(), name, "another row gives this patient the starting value " + stated);
        }
        CovariateSpec spec = Objects.requireNonNull(model.covariates()).get(name);
        boolean keepAll = spec != null
                && Boolean.TRUE.equals(spec.interpolate())
                && seen.stream().anyMatch(s -> s.value() != first);
        Sighting previous = null;
        for (Sighting now : seen) {
            boolean differs = previous != null && now.value() != previous.value();
            if (previous != null && now.time() == previous.time()) {
                if (differs) {
                    findings.problem(
                            now.row(), name, "row " + previous.row() + " gives another value for the same time");
                }
            } else if (Double.isFinite(now.time()) && (keepAll || differs)) {
                change(now.row(), new CovariateChange(now.time(), name, now.value()));
            }
            previous = now;
        }
    }

    private void change(long row, CovariateChange change) {
        changes.add(change);
        rowsOf("covariateChanges").add(row);
    }

    private List<Long> rowsOf(String list) {
        return rows.computeIfAbsent(list, l -> new ArrayList<>());
    }

    private static <T> @Nullable T agree(Row row, String column, @Nullable T known, @Nullable T value) {
        if (known != null && value != null && !known.equals(value)) {
            row.problem(column, "an earlier row of this patient says '" + known + "'");
        }
        return known == null ? value : known;
    }
}
