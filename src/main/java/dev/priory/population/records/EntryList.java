package dev.priory.population.records;

import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.platform.Digests;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One of a record's lists of timed entries.
 *
 * @param field its name in a patient's JSON
 * @param lastIsRepeat whether the list's last entry tells of an event that another tells of too
 */
public record EntryList<T>(
        String field,
        Function<Patient, List<T>> entries,
        BiFunction<Patient, List<T>, Patient> replaced,
        ToDoubleFunction<T> time,
        Predicate<Subject> lastIsRepeat) {
    /** Times that differ by rounding alone, in the model's unit. */
    private static final double SAME_TIME = 1e-9;

    public static final EntryList<Patient.Given> DOSES = new EntryList<>(
            "doses",
            Patient::doses,
            (p, doses) -> new Patient(
                    p.diagnosis(),
                    p.timeZero(),
                    p.covariates(),
                    p.covariateChanges(),
                    p.measurements(),
                    doses,
                    p.resets()),
            Patient.Given::time,
            subject -> lastRepeats(subject.course().doses(), EntryList::shareADose));

    public static final EntryList<Patient.Measured> MEASUREMENTS = new EntryList<>(
            "measurements",
            Patient::measurements,
            (p, values) -> new Patient(
                    p.diagnosis(), p.timeZero(), p.covariates(), p.covariateChanges(), values, p.doses(), p.resets()),
            Patient.Measured::time,
            subject -> lastRepeats(subject.measurements(), EntryList::areOneSample));

    public static final EntryList<CovariateChange> COVARIATE_CHANGES = new EntryList<>(
            "covariateChanges",
            Patient::covariateChanges,
            (p, changes) -> new Patient(
                    p.diagnosis(), p.timeZero(), p.covariates(), changes, p.measurements(), p.doses(), p.resets()),
            CovariateChange::time,
            subject -> lastRepeats(subject.course().covariateChanges(), CovariateChange::equals));

    /** Names an entry by what it says, since its place changes when someone adds another. */
    public static String keyOf(Object entry) {
        return Digests.of(entry.toString()).replaceFirst("^.*:", "");
    }

    private static <E> boolean lastRepeats(List<E> events, BiPredicate<E, E> same) {
        E last = events.get(events.size() - 1);
        return events.subList(0, events.size() - 1).stream().anyMatch(other -> same.test(last, other));
    }

    private static boolean areOneSample(Measurement one, Measurement other) {
        return one.observable().equals(other.observable())
                && Math.abs(one.time() - other.time()) <= SAME_TIME
                && one.value() == other.value()
                && one.censored() == other.censored();
    }

    private static boolean shareADose(Dose one, Dose other) {
        return one.input().equals(other.input())
                && one.amount() == other.amount()
                && IntStream.range(0, one.count()).anyMatch(i -> startsAt(other, one.time() + i * one.interval()));
    }

    private static boolean startsAt(Dose series, double time) {
        double nearest = series.count() == 1 ? 0 : Math.rint((time - series.time()) / series.interval());
        return nearest >= 0
                && nearest < series.count()
                && Math.abs(series.time() + nearest * series.interval() - time) <= SAME_TIME;
    }
}
