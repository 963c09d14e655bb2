package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.Timestamps;
import dev.priory.population.RecordEdits;
import dev.priory.population.records.Patient;
import dev.priory.population.records.When;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Shows and reads one patient's times: by the population's clock where the record has a time zero or can still get one, and
 * otherwise as numbers. Templates know this as {@code clock}.
 *
 * @param dated whether new entries are timed by the clock
 */
public record PatientClock(TimeAxis axis, @Nullable OffsetDateTime zero, boolean dated) {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);

    static PatientClock of(Patient patient, CatalogModel model, TimeAxis axis) {
        return new PatientClock(
                axis,
                axis.takesDates() ? patient.timeZero() : null,
                axis.takesDates() && (patient.timeZero() != null || RecordEdits.canStartAnyTime(patient, model)));
    }

    public String zone() {
        return axis.zone().normalized().equals(ZoneOffset.UTC)
                ? "UTC"
                : axis.zone().getId();
    }

    /** Whether an hour can occur twice here. */
    public boolean changes() {
        return !axis.zone().getRules().isFixedOffset();
    }

    public String heading() {
        return Formats.withUnit("Time", zero == null ? axis.timeUnit() : zone());
    }

    /** As in "2 Mar 2026, 08:00". */
    public String text(double time) {
        return momentOf(time).map(this::text).orElseGet(() -> Formats.quantity(time, axis.timeUnit()));
    }

    /** To follow "at": the clock time, or else "time 48 h". */
    public String phrase(double time) {
        return (zero == null ? "time " : "") + text(time);
    }

    /** An instant of the service's own, such as that of a decision. */
    public String instant(Instant time) {
        return text(Moment.of(time.truncatedTo(ChronoUnit.MINUTES).atOffset(ZoneOffset.UTC))) + " (" + zone() + ")";
    }

    String toTheMinute(double time) {
        return momentOf(time)
                .map(moment -> text(new Moment(moment.start().truncatedTo(ChronoUnit.MINUTES), moment.wholeDay())))
                .orElseGet(() -> text(time));
    }

    /** For a column under the {@link #heading}. */
    public String cell(double time) {
        return zero == null ? Formats.exact(time) : text(time);
    }

    /** The patient's time zero, with its zone. */
    public String start() {
        return zero == null ? "" : text(Moment.of(zero)) + " (" + zone() + ")";
    }

    private String text(Moment moment) {
        LocalDateTime local = local(moment);
        return DAY.format(local) + (moment.wholeDay() ? "" : ", " + local.toLocalTime());
    }

    public boolean isInTheFuture(double time) {
        return momentOf(time)
                .filter(moment -> moment.start().toInstant().isAfter(Timestamps.now()))
                .isPresent();
    }

    private Optional<Moment> momentOf(double time) {
        return zero == null ? Optional.empty() : axis.momentOf(time, zero);
    }

    private LocalDateTime local(Moment moment) {
        return moment.start().atZoneSameInstant(axis.zone()).toLocalDateTime();
    }

    /** What a form's fields hold for an entry of this time. */
    Map<String, String> fieldsOf(double time) {
        return momentOf(time).map(this::fieldsOf).orElseGet(() -> Map.of("time", FormFields.written(time)));
    }

    Map<String, String> fieldsOf(Moment moment) {
        LocalDateTime local = local(moment);
        List<ZoneOffset> offsets = axis.zone().getRules().getValidOffsets(local);
        ZoneOffset own = axis.zone().getRules().getOffset(moment.start().toInstant());
        return Map.of(
                "date", local.toLocalDate().toString(),
                "clock",
                        moment.wholeDay() ? "" : local.toLocalTime().withNano(0).toString(),
                "pass", offsets.size() == 1 ? "" : own.equals(offsets.get(0)) ? "first" : "second");
    }

    When when(FormFields form) {
        return form.typed().containsKey("time")
                ? new When.Elapsed(form.requiredNumber("time"))
                : new When.Dated(moment(form));
    }

    Moment moment(FormFields form) {
        try {
            LocalDate day = LocalDate.parse(form.requiredText("date"));
            if (day.getYear() < 1900 || day.getYear() > 9999) {
                throw new InvalidInputException("date", "write the year with four digits, such as 2026");
            }
            return form.text("clock") == null && axis.takesDates() && axis.countsDays()
                    ? Moment.of(day, axis.zone())
                    : moment(day.atTime(LocalTime.parse(form.requiredText("clock"))), form.text("pass"));
        } catch (DateTimeParseException e) {
            throw new InvalidInputException("date", "write the date like 2026-03-02, and the time like 08:00");
        }
    }

    private Moment moment(LocalDateTime local, @Nullable String pass) {
        List<ZoneOffset> offsets = axis.zone().getRules().getValidOffsets(local);
        if (offsets.isEmpty()) {
            throw new InvalidInputException(
                    "", "the clocks of " + zone() + " skipped " + local.toLocalTime() + " on that day; check the time");
        }
        if (offsets.size() > 1 && pass == null) {
            throw new InvalidInputException(
                    "",
                    local.toLocalTime()
                            + " came twice on that day, as the clocks went back; under More, say which is meant");
        }
        return Moment.of(local.atOffset(offsets.get("second".equals(pass) ? offsets.size() - 1 : 0)));
    }
}
