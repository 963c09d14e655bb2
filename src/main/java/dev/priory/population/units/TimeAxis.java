package dev.priory.population.units;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns dated records into a model's time. */
public record TimeAxis(@Nullable String timeUnit, ZoneId zone) {
    private static final double DAY_SECONDS = 86_400;
    private static final double LONGEST_SECONDS = 10_000 * 366 * DAY_SECONDS;

    /** In UTC where no zone is named. */
    public static TimeAxis of(@Nullable String timeUnit, @Nullable String zone) {
        return new TimeAxis(timeUnit, zone == null ? ZoneOffset.UTC : ZoneId.of(zone));
    }

    /**
     * An instant counts the time that has passed. A date alone counts calendar days from the date of time zero where
     * the model counts in days, and else stands for the start of its day.
     */
    public double timeOf(Moment moment, OffsetDateTime timeZero) {
        if (moment.wholeDay() && countsDays()) {
            return ChronoUnit.DAYS.between(dayOf(timeZero), dayOf(moment.start())) * DAY_SECONDS / unitSeconds();
        }
        return lengthOf(Duration.between(timeZero, moment.start()));
    }

    /**
     * The inverse of {@link #timeOf}, to the second. Where the model counts in days, a whole number of them is a date alone.
     * Empty beyond the years 1 to 9999.
     */
    public Optional<Moment> momentOf(double time, OffsetDateTime timeZero) {
        double seconds = time * unitSeconds();
        if (!(Math.abs(seconds) < LONGEST_SECONDS)) {
            return Optional.empty();
        }
        Moment moment = countsDays() && seconds % DAY_SECONDS == 0
                ? Moment.of(dayOf(timeZero).plusDays(Math.round(seconds / DAY_SECONDS)), zone)
                : Moment.of(
                        Instant.ofEpochSecond(timeZero.toEpochSecond() + Math.round(seconds + timeZero.getNano() / 1e9))
                                .atZone(zone)
                                .toOffsetDateTime());
        return Optional.of(moment)
                .filter(found -> found.start().getYear() >= 1 && found.start().getYear() <= 9999);
    }

    /** Whether the model's time has a unit that clocks measure. */
    public boolean takesDates() {
        try {
            return unitSeconds() > 0;
        } catch (UnreadableException noUnitOfTime) {
            return false;
        }
    }

    public double lengthOf(Duration duration) {
        return (duration.getSeconds() + duration.getNano() / 1e9) / unitSeconds();
    }

    public LocalDate dayOf(OffsetDateTime instant) {
        return instant.atZoneSameInstant(zone).toLocalDate();
    }

    /** A date alone can place a sample or a dose only in a model that counts in days or more. */
    public Moment requirePrecise(Moment moment) {
        if (moment.wholeDay() && !countsDays()) {
            throw new UnreadableException("the model counts in " + timeUnit + ", so the date " + dayOf(moment.start())
                    + " needs a time of day");
        }
        return moment;
    }

    /** Whether the model's unit is a day or more. */
    public boolean countsDays() {
        return unitSeconds() >= DAY_SECONDS;
    }

    public double unitSeconds() {
        try {
            return Units.conversion(Objects.requireNonNullElse(timeUnit, "none"), "s", null)
                    .apply(1);
        } catch (UnreadableException e) {
            throw new UnreadableException("dates need a model whose timeUnit is a unit of time, such as h or d");
        }
    }
}
