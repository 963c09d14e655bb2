package dev.priory.engine.model;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.stream.Stream;

/** Says where a listed dose does not count in full, and where two series were taken to add. */
public final class DoseWarnings {
    private DoseWarnings() {}

    /** What one of these codes means, without the times of any patient. */
    public static String summary(WarningCode code) {
        return switch (code) {
            case DOSES_ENDED ->
                "a reset or a steady-state dose ends doses that are listed beyond it; if they were given, list them from that time on";
            case DOSES_REPLACED ->
                "a steady-state dose replaces a dose of another input, or one less than an interval before it; if both count, let it add (adds: true, or SS = 2)";
            case STEADY_STATES_ADDED ->
                "two steady-state series overlap, so both count; if the later replaces the earlier, lower that one's count";
            default -> throw new IllegalArgumentException(code + " is no warning about doses");
        };
    }

    /** For a cohort, one warning for each code. */
    public static List<Warning> counted(Model model, Stream<Course> courses) {
        var counts = new EnumMap<WarningCode, Integer>(WarningCode.class);
        courses.flatMap(course -> model.doseWarnings(course).stream())
                .forEach(warning -> counts.merge(WarningCode.valueOf(warning.code()), 1, Integer::sum));
        return counts.entrySet().stream()
                .map(count -> Warning.of(
                        count.getKey(), "In %d of the patients, %s.", count.getValue(), summary(count.getKey())))
                .toList();
    }

    /** For a course that has passed {@link SubjectCheck}. */
    static List<Warning> of(Scenario scenario, Course course) {
        if (course.resets().isEmpty() && course.doses().stream().noneMatch(Dose::steadyState)) {
            return List.of();
        }
        var history = new DoseHistory(course);
        var warnings = new ArrayList<Warning>();
        for (Dose dose : course.doses()) {
            double end = history.end(dose);
            if (dose.amount() > 0 && (dose.lastTime() >= end || dose.lastTime() + dose.duration() > end)) {
                warnings.add(Warning.of(
                        WarningCode.DOSES_ENDED,
                        "What is listed at time %s for '%s' goes on until %s, but the %s at time %s ends it. If the rest was given, list it from that time on.",
                        dose.time(),
                        dose.input(),
                        dose.lastTime() + dose.duration(),
                        history.resets.contains(end) ? "reset" : "steady-state dose",
                        end));
            }
        }
        for (DoseHistory.Start start : history.starts) {
            Dose first = start.series().get(0);
            start.series().stream()
                    .skip(1)
                    .filter(dose ->
                            dose.past() == Dose.Past.STEADY && dose.input().equals(first.input()))
                    .forEach(dose -> warnings.add(Warning.of(
                            WarningCode.STEADY_STATES_ADDED,
                            "The steady-state series at times %s and %s overlap, so both count and they add up. If that is meant, give the later one adds: true. If it replaces the earlier one, lower that one's count.",
                            first.time(),
                            dose.time())));
            if (!start.afresh()) {
                replaced(scenario, course, history, start, warnings);
            }
        }
        return Warning.firstOfEachCode(warnings);
    }

    /** That a series stands for its own input's earlier doses is its purpose. It may not be meant to stand for these. */
    private static void replaced(
            Scenario scenario, Course course, DoseHistory history, DoseHistory.Start start, List<Warning> warnings) {
        Dose steady = start.series().get(0);
        var inputs = start.inputs();
        EndlessPast past = scenario.dynamics(course.dosedInputs()).past(inputs);
        course.doses().stream()
                .filter(dose -> dose.time() < start.time() && history.end(dose) >= start.time())
                .filter(dose -> dose.amount() > 0 || dose.isConstantInfusion())
                .filter(dose -> inputs.contains(dose.input())
                        ? dose.lastTime() < start.time()
                                && start.time() - dose.lastTime() < steady.interval() * (1 - DoseHistory.ROUNDING)
                        : past.replaces(dose.input()))
                .findFirst()
                .ifPresent(dose -> warnings.add(Warning.of(
                        WarningCode.DOSES_REPLACED,
                        "The steady-state dose at time %s replaces the past, and with it what is listed at time %s for '%s'. If both count, give the steady-state dose adds: true, or SS = 2 in a NONMEM file.",
                        steady.time(),
                        dose.time(),
                        dose.input())));
    }
}
