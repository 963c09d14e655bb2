package dev.priory.ehr.fhir.read;

import dev.priory.population.units.Moment;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.TimeType;
import org.hl7.fhir.r4.model.Timing;
import org.hl7.fhir.r4.model.Timing.TimingRepeatComponent;
import org.jspecify.annotations.Nullable;

/** Reads the Timing of an order. Throws {@link UnreadableException} where it leaves the doses' times open. */
final class Timings {
    private static final Duration DAY = Duration.ofDays(1);

    /** HL7's abbreviations, beside those like Q12H. */
    private static final Map<String, Integer> HOURS_APART =
            Map.of("QD", 24, "BID", 12, "TID", 8, "QID", 6, "QOD", 48, "WK", 168);

    private static final Pattern EVERY_HOURS = Pattern.compile("Q([1-9]\\d{0,2})H");

    /** The parts of the day in a German medication plan's "1-0-1-0". */
    private static final Map<String, LocalTime> PARTS_OF_THE_DAY = Map.of(
            "MORN",
            LocalTime.of(8, 0),
            "NOON",
            LocalTime.NOON,
            "EVE",
            LocalTime.of(20, 0),
            "NIGHT",
            LocalTime.of(22, 0));

    private Timings() {}

    /** @param byRate whether the order has a rate and no dose, so that without a frequency it runs all the time */
    static OrderTiming read(Timing timing, boolean byRate, ZoneId zone, List<String> assumptions) {
        TimingRepeatComponent repeat = timing.getRepeat();
        if (timing.getEvent().size() > 1
                || repeat.hasDayOfWeek()
                || repeat.hasFrequencyMax()
                || repeat.hasPeriodMax()
                || repeat.hasCountMax()
                || repeat.hasBoundsRange()) {
            throw new UnreadableException(
                    "its timing goes by several dates, by weekdays or by a range; a frequency or times of day are needed");
        }
        List<LocalTime> clockTimes = clockTimesOf(repeat, assumptions);
        Period bounds = repeat.hasBoundsPeriod() ? repeat.getBoundsPeriod() : new Period();
        Moment start = timing.hasEvent()
                ? Hapi.moment(timing.getEvent().get(0), zone)
                : bounds.hasStart() ? Hapi.moment(bounds.getStartElement(), zone) : null;
        Moment end = bounds.hasEnd() ? Hapi.moment(bounds.getEndElement(), zone) : null;
        Duration interval = intervalOf(timing, clockTimes);
        Duration infusion = durationOf(repeat);
        int count = repeat.hasCount() ? repeat.getCount() : Integer.MAX_VALUE;
        if (interval == null) {
            // Oracle Health orders one dose with a period that ends as it starts.
            if (count == 1 || (byRate ? infusion != null : timing.hasEvent() || (start != null && start.equals(end)))) {
                return new OrderTiming(DAY, List.of(), start, null, null, 1, infusion);
            }
            if (!byRate) {
                throw new UnreadableException("its timing does not say how often a dose is due");
            }
            interval = OrderTiming.UNBROKEN.interval();
            infusion = interval;
        }
        Duration length = repeat.hasBoundsDuration() ? seconds(Hapi.valueIn(repeat.getBoundsDuration(), "s")) : null;
        if (count != 1 && infusion != null && infusion.compareTo(interval) > 0) {
            assumptions.add("its duration is longer than its interval, and was taken as the length of the course");
            length = Objects.requireNonNullElse(length, infusion);
            infusion = null;
        }
        return new OrderTiming(
                interval,
                clockTimes,
                start,
                end == null ? null : end.start().toInstant().plus(end.wholeDay() ? DAY.minusSeconds(1) : Duration.ZERO),
                length,
                count,
                infusion);
    }

    private static List<LocalTime> clockTimesOf(TimingRepeatComponent repeat, List<String> assumptions) {
        if (repeat.hasTimeOfDay() || !repeat.hasWhen()) {
            return repeat.getTimeOfDay().stream()
                    .map(Timings::clockTime)
                    .distinct()
                    .sorted()
                    .toList();
        }
        List<String> parts = repeat.getWhen().stream()
                .map(when -> String.valueOf(when.getValueAsString()))
                .toList();
        if (repeat.hasOffset() || !PARTS_OF_THE_DAY.keySet().containsAll(parts)) {
            throw new UnreadableException(
                    "its timing goes by meals or other events; a frequency or times of day are needed");
        }
        List<LocalTime> times =
                parts.stream().map(PARTS_OF_THE_DAY::get).distinct().sorted().toList();
        assumptions.add("it names only parts of the day, so its doses were put at "
                + times.stream().map(LocalTime::toString).collect(Collectors.joining(", ")));
        return times;
    }

    private static LocalTime clockTime(TimeType time) {
        try {
            return LocalTime.parse(String.valueOf(time.getValue()));
        } catch (DateTimeException e) {
            throw new UnreadableException("its timeOfDay is no time of day");
        }
    }

    /** Null where nothing says that the dose is repeated. */
    private static @Nullable Duration intervalOf(Timing timing, List<LocalTime> clockTimes) {
        TimingRepeatComponent repeat = timing.getRepeat();
        Duration stated = repeat.getPeriod() != null && repeat.getPeriodUnit() != null
                ? seconds(inSeconds(repeat.getPeriod(), repeat.getPeriodUnit())
                        / (repeat.hasFrequency() ? repeat.getFrequency() : 1))
                : timing.getCode().getCoding().stream()
                        .flatMap(coding -> hoursApart(String.valueOf(coding.getCode())).stream())
                        .map(Duration::ofHours)
                        .findFirst()
                        .orElse(null);
        if (clockTimes.isEmpty()) {
            return stated;
        }
        Duration mean = DAY.dividedBy(clockTimes.size());
        if (stated != null && !stated.equals(DAY) && stated.minus(mean).abs().toSeconds() > 1) {
            throw new UnreadableException("its times of day do not match its frequency");
        }
        return mean;
    }

    private static Optional<Integer> hoursApart(String abbreviation) {
        Matcher hours = EVERY_HOURS.matcher(abbreviation);
        return hours.matches()
                ? Optional.of(Integer.valueOf(hours.group(1)))
                : Optional.ofNullable(HOURS_APART.get(abbreviation));
    }

    private static @Nullable Duration durationOf(TimingRepeatComponent repeat) {
        return repeat.getDuration() == null
                        || repeat.getDurationUnit() == null
                        || repeat.getDuration().signum() == 0
                ? null
                : seconds(inSeconds(repeat.getDuration(), repeat.getDurationUnit()));
    }

    private static double inSeconds(BigDecimal length, Timing.UnitsOfTime unit) {
        return Units.conversion(unit.toCode(), "s", null).apply(length.doubleValue());
    }

    private static Duration seconds(double seconds) {
        if (!(seconds >= 1 && seconds < 1e10)) {
            throw new UnreadableException("a span of time in its timing is out of range");
        }
        return Duration.ofSeconds(Math.round(seconds));
    }
}
