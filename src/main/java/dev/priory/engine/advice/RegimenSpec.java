package dev.priory.engine.advice;

import dev.priory.engine.model.Target;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An amount at every interval, without an end.
 *
 * @param loadingDose takes the place of the first dose
 * @param pause puts the first dose off by this long
 */
public record RegimenSpec(
        double amount,
        double interval,
        @Nullable Double duration,
        @Nullable Double loadingDose,
        @Nullable Double loadingDuration,
        @Nullable Double pause) {
    private static final double LARGEST = 1e9;
    private static final int MOST_DOSES = 1_000;

    /**
     * With the target's usual durations where it has none of its own. Throws {@link InvalidInputException} for a mistake,
     * located at {@code prefix} and the field's name.
     */
    public RegimenSpec completed(Target target, String prefix) {
        requireSize(prefix + "amount", amount);
        requireSize(prefix + "duration", duration);
        requireSize(prefix + "loadingDose", loadingDose);
        requireSize(prefix + "loadingDuration", loadingDuration);
        requireSize(prefix + "pause", pause);
        if (!(interval >= 1 / LARGEST && interval <= LARGEST)) {
            throw new InvalidInputException(prefix + "interval", "must lie between 1e-9 and 1e9");
        }
        Double infusion = duration == null ? target.durationOf(amount) : duration;
        if (loadingDose == null) {
            if (loadingDuration != null) {
                throw new InvalidInputException(prefix + "loadingDuration", "needs a loadingDose");
            }
            return new RegimenSpec(amount, interval, infusion, null, null, pause);
        }
        if (infusion != null && infusion >= interval) {
            throw new InvalidInputException(
                    prefix + "loadingDose",
                    "would take the place of a whole interval of a continuous infusion; add it to the patient's doses instead");
        }
        Double loading = loadingDuration == null ? target.durationOf(loadingDose) : loadingDuration;
        return new RegimenSpec(amount, interval, infusion, loadingDose, loading == null ? infusion : loading, pause);
    }

    public double firstDose(double start) {
        return start + Objects.requireNonNullElse(pause, 0.0);
    }

    /** The doses from the first on, until {@code count} are given. */
    List<Dose> doses(String input, double start, double count) {
        if (count > MOST_DOSES) {
            throw new InvalidInputException(
                    "target",
                    "at the interval " + interval + ", the time that is asked about comes after more than " + MOST_DOSES
                            + " doses; take a longer interval or an earlier time");
        }
        double first = firstDose(start);
        var doses = new ArrayList<Dose>();
        if (loadingDose != null) {
            doses.add(Dose.of(first, input, loadingDose, loadingDuration, null, null, null, Dose.Past.NONE));
        }
        int loaded = doses.size();
        if (count > loaded) {
            doses.add(Dose.of(
                    first + loaded * interval,
                    input,
                    amount,
                    duration,
                    null,
                    (int) count - loaded,
                    interval,
                    Dose.Past.NONE));
        }
        return doses;
    }

    Dose steadyDose(String input, double time) {
        return Dose.of(time, input, amount, duration, null, 1, interval, Dose.Past.STEADY);
    }

    private static void requireSize(String location, @Nullable Double value) {
        if (value != null && !(value >= 0 && value <= LARGEST)) {
            throw new InvalidInputException(location, "must lie between 0 and 1e9");
        }
    }
}
