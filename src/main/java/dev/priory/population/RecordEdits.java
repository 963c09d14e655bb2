package dev.priory.population;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.platform.web.ApiException;
import dev.priory.population.records.EntryList;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.records.When;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Changes a part of a stored record. Each change holds the patient's row from reading to writing, so none undoes another. */
@Service
@Transactional
public class RecordEdits {
    private final Populations populations;
    private final Patients patients;

    RecordEdits(Populations populations, Patients patients) {
        this.populations = populations;
        this.patients = patients;
    }

    /** Returns the record as it is then stored. */
    public Patient edit(String populationId, String id, UnaryOperator<Patient> change) {
        Patient stored = patients.lock(populationId, id).orElseThrow(() -> patients.missing(populationId, id));
        Patient changed = change.apply(stored);
        patients.put(populationId, id, changed);
        return changed.sorted();
    }

    public <T> Patient add(String populationId, String id, EntryList<T> list, When when, DoubleFunction<T> entry) {
        return edit(populationId, id, stored -> with(populationId, id, stored, list, when, entry));
    }

    /** Puts another entry in the place of the one with this {@linkplain EntryList#keyOf key}. */
    public <T> Patient correct(
            String populationId, String id, EntryList<T> list, String key, When when, DoubleFunction<T> entry) {
        return edit(populationId, id, stored -> {
            double before = list.time().applyAsDouble(entryOf(stored, list, key));
            // A clock shows whole seconds, and a time that was left alone keeps its last digits.
            boolean sameTime = when instanceof When.Dated dated
                    && stored.timeZero() != null
                    && populations
                            .axisOf(populationId)
                            .momentOf(before, stored.timeZero())
                            .equals(Optional.of(dated.moment()));
            return with(
                    populationId,
                    id,
                    without(stored, list, key),
                    list,
                    sameTime ? new When.Elapsed(before) : when,
                    entry);
        });
    }

    public Patient remove(String populationId, String id, EntryList<?> list, String key) {
        return edit(populationId, id, stored -> without(stored, list, key));
    }

    /** Turns a series into single doses, so that one of them can be corrected. */
    public Patient split(String populationId, String id, String key) {
        return edit(populationId, id, stored -> {
            Patient.Given series = entryOf(stored, EntryList.DOSES, key);
            if (!series.canBeListed()) {
                throw new InvalidInputException("", "this is no series that can be listed dose by dose");
            }
            var doses = new ArrayList<>(without(stored, EntryList.DOSES, key).doses());
            doses.addAll(series.oneByOne());
            return EntryList.DOSES.replaced().apply(stored, doses);
        });
    }

    public static <T> T entryOf(Patient patient, EntryList<T> list, String key) {
        List<T> entries = list.entries().apply(patient);
        return entries.get(placeOf(entries, key));
    }

    private static int placeOf(List<?> entries, String key) {
        return IntStream.range(0, entries.size())
                .filter(i -> EntryList.keyOf(entries.get(i)).equals(key))
                .findFirst()
                .orElseThrow(() -> ApiException.conflict(
                        "", "this entry has been corrected or removed meanwhile; open the record again"));
    }

    private static <T> Patient without(Patient patient, EntryList<T> list, String key) {
        var entries = new ArrayList<>(list.entries().apply(patient));
        entries.remove(placeOf(entries, key));
        return list.replaced().apply(patient, entries);
    }

    private <T> Patient with(
            String populationId, String id, Patient stored, EntryList<T> list, When when, DoubleFunction<T> entry) {
        CatalogModel model = populations.modelOf(populationId);
        Patient patient = stored;
        double time;
        if (when instanceof When.Dated dated) {
            patient = stored.timeZero() == null ? startedAt(dated.moment(), stored, model) : stored;
            time = timeOf(dated.moment(), Objects.requireNonNull(patient.timeZero()), populations.axisOf(populationId));
        } else {
            time = ((When.Elapsed) when).time();
        }
        var entries = new ArrayList<>(list.entries().apply(patient));
        String place = list.field() + "[" + entries.size() + "].";
        entries.add(entry.apply(time));
        patient = list.replaced().apply(patient, entries);
        if (list.lastIsRepeat().test(checked(id, patient, model, place))) {
            throw ApiException.conflict(
                    "", "the record has this already, with the same time and size, so it was not added again");
        }
        return patient;
    }

    /** Whether a record without a time zero can take the time of its first entry for it. */
    public static boolean canStartAnyTime(Patient patient, CatalogModel model) {
        return !patient.hasTimes() && Subjects.restsUntilDosed(model.model());
    }

    private static Patient startedAt(Moment moment, Patient patient, CatalogModel model) {
        if (!canStartAnyTime(patient, model)) {
            throw new InvalidInputException(
                    "at", "the patient has no timeZero to count from; store one, or give time in the model's unit");
        }
        return patient.withDetails(patient.diagnosis(), moment.start(), patient.covariates());
    }

    private static double timeOf(Moment moment, OffsetDateTime zero, TimeAxis axis) {
        try {
            return axis.timeOf(axis.requirePrecise(moment), zero);
        } catch (UnreadableException e) {
            throw new InvalidInputException("at", e.reason());
        }
    }

    /** The new entry's problems are located in what was sent, which is that entry alone. */
    private static Subject checked(String id, Patient patient, CatalogModel model, String place) {
        try {
            return Subjects.of(id, patient, model);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(e.problems().stream()
                    .map(problem -> new Problem(problem.location().replace(place, ""), problem.message()))
                    .toList());
        }
    }
}
