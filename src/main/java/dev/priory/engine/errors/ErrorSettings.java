package dev.priory.engine.errors;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What to learn of the error. Where {@code form} is null, the cohort chooses it and every part that is null. Otherwise such a part stays as the model states it. */
public record ErrorSettings(
        @Nullable ErrorForm form,
        @Nullable Boolean wild,
        @Nullable Boolean departure,
        @Nullable Boolean cohortDeparture) {
    public static final ErrorSettings USUAL = of(null);

    public static ErrorSettings of(@Nullable ErrorForm form) {
        return new ErrorSettings(form, null, null, null);
    }

    /** Whether it asks for more than the model's own error. */
    public boolean asksToLearn() {
        return (form != null && form != ErrorForm.STATED)
                || Stream.of(wild, departure, cohortDeparture).anyMatch(Boolean.TRUE::equals);
    }

    public ErrorSettings withoutDeparture() {
        return new ErrorSettings(form, wild, false, cohortDeparture);
    }

    /** Whether the cohort chooses a part. */
    public boolean leavesOpen(@Nullable Boolean part) {
        return part == null && form == null;
    }
}
