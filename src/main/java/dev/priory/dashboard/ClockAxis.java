package dev.priory.dashboard;

import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;

/** Labels a chart's times by the population's clock. */
final class ClockAxis {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);
    private static final int MOST_TICKS = 12;
    private static final int HOURS_IN_A_DAY = 24;
    private static final List<Integer> HOURS_APART = List.of(1, 2, 3, 6, 12);

    private ClockAxis() {}

    /** Leaves the model's time where the patient has no clock, or the chart spans less than a day. */
    static Chart on(Chart chart, PatientClock clock, List<Double> times) {
        OffsetDateTime zero = clock.zero();
        if (zero == null) {
            return chart;
        }
        TimeAxis axis = clock.axis();
        Optional<OffsetDateTime> from = axis.momentOf(times.get(0), zero).map(Moment::start);
        Optional<OffsetDateTime> to =
                axis.momentOf(times.get(times.size() - 1), zero).map(Moment::start);
        long hours = from.isEmpty() || to.isEmpty()
                ? 0
                : Duration.between(from.get(), to.get()).toHours();
        if (hours < HOURS_IN_A_DAY) {
            return chart;
        }
        long step = HOURS_APART.stream()
                .filter(apart -> hours / apart < MOST_TICKS)
                .findFirst()
                .map(Integer::longValue)
                .orElse(HOURS_IN_A_DAY * (1 + hours / HOURS_IN_A_DAY / MOST_TICKS));
        var ticks = new TreeMap<Double, String>();
        for (LocalDateTime tick = axis.dayOf(from.orElseThrow()).atStartOfDay();
                !tick.toLocalDate().isAfter(axis.dayOf(to.orElseThrow()));
                tick = tick.plusHours(step)) {
            ticks.put(
                    axis.timeOf(Moment.of(tick.atZone(axis.zone()).toOffsetDateTime()), zero),
                    tick.getHour() == 0 ? DAY.format(tick) : tick.toLocalTime().toString());
        }
        return chart.byClock(
                clock.heading(),
                ticks.subMap(times.get(0), true, times.get(times.size() - 1), true),
                times.stream().map(clock::toTheMinute).toList());
    }
}
