package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Study tables often repeat a patient's one dose in each of their rows. So does the record of a patient with a trough before
 * every dose. Only the second keeps to a schedule, so such rows are read as doses with a warning where they are evenly
 * spaced, and refused where they are not.
 */
final class RepeatedDoses {
    /** In a schedule, the longest interval is at most this many times the shortest. */
    private static final double EVEN = 1.5;

    private static final String REMEDY =
            "add ?repeatedDose=ONCE_AT_ZERO if it was given once, at time 0, or ?repeatedDose=EVERY_ROW if each row is a dose";

    private final ImportContext session;
    private long sampledAfterDose;
    private long suspects;
    private @Nullable Entry<Patient.Given> firstUneven;

    RepeatedDoses(ImportContext session) {
        this.session = session;
    }

    void see(String id, List<Entry<Patient.Given>> doses, List<Entry<Patient.Measured>> measurements) {
        double start =
                doses.stream().mapToDouble(dose -> dose.record().time()).min().orElse(Double.POSITIVE_INFINITY);
        List<Long> sampled = measurements.stream()
                .filter(m -> m.record().time() > start)
                .map(Entry::row)
                .toList();
        if (sampled.isEmpty() || session.options.repeatedDose() != null) {
            return;
        }
        sampledAfterDose++;
        var byInput = doses.stream()
                .filter(dose -> dose.record().amount() > 0)
                .sorted(Comparator.comparingDouble(dose -> dose.record().time()))
                .collect(Collectors.groupingBy(dose -> dose.record().input(), LinkedHashMap::new, Collectors.toList()));
        for (List<Entry<Patient.Given>> series : byInput.values()) {
            Set<Long> rows = series.stream().map(Entry::row).collect(Collectors.toSet());
            if (rows.containsAll(sampled)
                    && series.stream()
                                    .map(dose -> dose.record().amount())
                                    .distinct()
                                    .count()
                            < series.size()) {
                suspects++;
                firstUneven = firstUneven == null && !isEven(series) ? series.get(1) : firstUneven;
                session.findings.warn(
                        WarningCode.DOSE_ON_EVERY_ROW,
                        "every sample's row repeats an amount in "
                                + session.header.written(series.get(0).column()) + ", and each was read as a dose; "
                                + REMEDY + ". The patients are",
                        id);
                return;
            }
        }
    }

    private static boolean isEven(List<Entry<Patient.Given>> series) {
        DoubleSummaryStatistics gaps = IntStream.range(1, series.size())
                .mapToDouble(i -> series.get(i).record().time()
                        - series.get(i - 1).record().time())
                .summaryStatistics();
        return gaps.getMax() <= EVEN * gaps.getMin();
    }

    /** A column that labels the rows does so for most patients. */
    void settle() {
        if (firstUneven != null && 2 * suspects > sampledAfterDose) {
            session.findings.problem(
                    firstUneven.row(),
                    session.header.written(firstUneven.column()),
                    "every sample's row repeats this amount; " + REMEDY);
        }
    }

    /** One dose at time 0 for each input and occasion. */
    List<Entry<Patient.Given>> once(
            List<Entry<Patient.Given>> doses, List<Entry<Patient.Measured>> measurements, Restarts restarts) {
        Set<Long> sampled = measurements.stream().map(Entry::row).collect(Collectors.toSet());
        var kept = new LinkedHashMap<List<String>, Entry<Patient.Given>>();
        for (Entry<Patient.Given> dose : doses) {
            Entry<Patient.Given> atZero = dose.with(dose.record().at(0));
            Entry<Patient.Given> first = Objects.requireNonNullElse(
                    kept.putIfAbsent(List.of(dose.record().input(), restarts.occasionOf(dose.row())), atZero), atZero);
            if (dose.record().time() > 0 && !sampled.contains(dose.row())) {
                session.findings.skipped(
                        dose.row(), "an amount without a sample, after time 0, was taken to repeat the one dose");
            }
            if (!first.record().equals(atZero.record())) {
                session.findings.problem(
                        dose.row(),
                        session.header.written(dose.column()),
                        "row " + first.row()
                                + " has another dose, so this is not one dose at time 0; give each dose a row of its own, or name the column of occasions with ?map=COLUMN:OCC");
            }
        }
        return new ArrayList<>(kept.values());
    }
}
