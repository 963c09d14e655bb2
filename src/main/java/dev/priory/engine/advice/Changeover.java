package dev.priory.engine.advice;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A patient's course, in which a regimen takes the place of one input's doses from {@code start} on. */
public record Changeover(Course record, String input, double start) {
    /** Times are this close, as a share of an interval, only by rounding. */
    private static final double ROUNDING = 1e-9;

    /** One dosing interval of a course. */
    record Window(Course course, double from, double to) {}

    /** The record without the doses that a regimen replaces. */
    public Course past() {
        return withDoses(record.doses().stream().flatMap(this::beforeStart).toList());
    }

    /** The first interval that begins at least {@code after} the first dose, or with null one of the steady state. */
    Window judged(RegimenSpec regimen, @Nullable Double after) {
        if (after == null) {
            return steadyState(regimen);
        }
        double skipped = Math.ceil(after / regimen.interval() - ROUNDING);
        // A loading dose's interval says nothing about the amount that follows it.
        return interval(regimen, Math.max(skipped, regimen.loadingDose() == null ? 0 : 1));
    }

    /** The interval that follows so many others of the regimen. */
    Window interval(RegimenSpec regimen, double skipped) {
        double from = regimen.firstDose(start) + skipped * regimen.interval();
        return new Window(given(regimen, skipped + 1), from, from + regimen.interval());
    }

    /** The course with the regimen's doses up to this time. */
    Course until(RegimenSpec regimen, double time) {
        return given(regimen, Math.max(1, Math.floor((time - regimen.firstDose(start)) / regimen.interval()) + 1));
    }

    /** At the patient's latest covariates, and at the time of day of the regimen's own doses. */
    private Window steadyState(RegimenSpec regimen) {
        double first = regimen.firstDose(start);
        double latest = record.covariateChanges().stream()
                .mapToDouble(CovariateChange::time)
                .reduce(first, Math::max);
        double time = first + Math.ceil((latest - first) / regimen.interval()) * regimen.interval();
        Stream<Dose> others =
                record.doses().stream().filter(dose -> !dose.input().equals(input));
        Course course = withDoses(Stream.concat(others, Stream.of(regimen.steadyDose(input, time)))
                .toList());
        return new Window(course, time, time + regimen.interval());
    }

    private Course given(RegimenSpec regimen, double count) {
        var doses = new ArrayList<>(past().doses());
        doses.addAll(regimen.doses(input, start, count));
        return withDoses(doses);
    }

    private Stream<Dose> beforeStart(Dose dose) {
        if (!dose.input().equals(input) || dose.isConstantInfusion()) {
            return Stream.of(dose);
        }
        if (dose.count() == 1 || dose.time() >= start) {
            return dose.time() < start ? Stream.of(dose) : Stream.empty();
        }
        double given = Math.max(1, Math.ceil((start - dose.time()) / dose.interval() - ROUNDING));
        return Stream.of(new Dose(
                dose.time(),
                input,
                dose.amount(),
                dose.duration(),
                (int) Math.min(dose.count(), given),
                dose.interval(),
                dose.past(),
                dose.rate()));
    }

    private Course withDoses(List<Dose> doses) {
        return new Course(record.covariates(), record.covariateChanges(), doses, record.resets());
    }
}
