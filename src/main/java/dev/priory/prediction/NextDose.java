package dev.priory.prediction;

import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** When a regimen can change: at the first dose that is still to be given, or now if none is planned or due later. */
final class NextDose {
    private NextDose() {}

    /**
     * Adds a warning where doses seem to be missing from the record.
     *
     * @param doses those of the target's input
     * @param clock the present in the model's time; null without a time zero, where all that the record lists has happened
     * @param usualInterval stands in where the record shows none
     */
    static double of(
            Subject subject,
            List<Dose> doses,
            @Nullable CurrentRegimen regimen,
            @Nullable Double clock,
            double usualInterval,
            List<Warning> warnings) {
        double present = clock != null
                ? clock
                : doses.stream().mapToDouble(Dose::lastTime).reduce(0, Math::max);
        double now = subject.course()
                .freshStarts()
                .reduce(Math.max(Math.max(0, present), PatientWarnings.lastMeasurement(subject)), Math::max);
        OptionalDouble planned = doses.stream()
                .flatMapToDouble(
                        dose -> IntStream.range(0, dose.count()).mapToDouble(i -> dose.time() + i * dose.interval()))
                .filter(time -> time > now)
                .min();
        if (planned.isPresent() || regimen == null || regimen.last().isConstantInfusion()) {
            return planned.orElse(now);
        }
        double interval = Objects.requireNonNullElse(regimen.interval(), usualInterval);
        double due = Math.max(regimen.lastEnd(), regimen.last().lastTime() + interval);
        if (now > due + interval / 2 && regimen.interval() != null) {
            warnings.add(Warning.of(
                    WarningCode.DOSES_OVERDUE,
                    "A dose was due at time %.1f, and the record has none until the present, at %.1f. If doses were given, add them.",
                    due,
                    now));
        }
        return Math.max(now, due);
    }
}
