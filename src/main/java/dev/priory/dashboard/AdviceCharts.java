package dev.priory.dashboard;

import dev.priory.engine.advice.MeasurementRanking.RankedReading;
import dev.priory.engine.advice.RegimenRanking.Regimen;
import dev.priory.prediction.MeasurementAdvice;
import dev.priory.prediction.RegimenSearchResult;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Success against the amount, and information against the time. */
final class AdviceCharts {
    private static final int MOST_CHARTS = 8;

    private AdviceCharts() {}

    /** One for each interval, if they are few. */
    static List<Chart> of(RegimenSearchResult result, @Nullable String amountUnit, @Nullable String timeUnit) {
        var byInterval = result.regimens().stream()
                .sorted(Comparator.comparingDouble(Regimen::amount))
                .collect(Collectors.groupingBy(
                        regimen -> Objects.requireNonNullElse(regimen.interval(), 0.0),
                        TreeMap::new,
                        Collectors.toList()));
        return byInterval.size() > MOST_CHARTS
                ? List.of()
                : byInterval.values().stream()
                        .filter(regimens -> regimens.size() > 1)
                        .map(regimens -> chances(regimens, result.wantedRate(), amountUnit, timeUnit))
                        .toList();
    }

    private static Chart chances(
            List<Regimen> regimens, double wanted, @Nullable String amountUnit, @Nullable String timeUnit) {
        Regimen any = regimens.get(0);
        String schedule = any.interval() == null
                ? "One dose"
                : "Every " + Formats.exact(any.interval()) + (timeUnit == null ? "" : " " + timeUnit);
        Chart chart = new Chart(
                        schedule,
                        Formats.withUnit("Amount", amountUnit),
                        schedule + ": chance (%)",
                        regimens.stream().map(Regimen::amount).toList())
                .group("regimens")
                .chances()
                .line("Wanted", Chart.Tone.PRIOR, percent(regimens, regimen -> wanted));
        if (any.unsafeRate() != null) {
            chart.line("Limit broken", Chart.Tone.MISSED, percent(regimens, Regimen::unsafeRate));
        }
        if (regimens.stream().anyMatch(regimen -> Formats.isInterval(regimen.low(), regimen.high()))) {
            chart.band(
                    "90% interval",
                    Chart.Tone.POSTERIOR, percent(regimens, Regimen::low), percent(regimens, Regimen::high));
        }
        return chart.line("Success", Chart.Tone.POSTERIOR, percent(regimens, Regimen::successRate));
    }

    private static List<Double> percent(List<Regimen> regimens, Function<Regimen, @Nullable Double> rate) {
        return regimens.stream()
                .map(regimen -> 100 * Objects.requireNonNull(rate.apply(regimen)))
                .toList();
    }

    /** One for each observable, the most telling first. */
    static List<Chart> of(MeasurementAdvice advice, @Nullable String timeUnit) {
        RankedReading best = Verdicts.isTelling(advice) ? advice.candidates().get(0) : null;
        return advice.candidates().stream()
                .collect(Collectors.groupingBy(RankedReading::observable, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(ranked -> ranked.size() > 1)
                .limit(MOST_CHARTS)
                .map(ranked -> information(ranked, best, advice, timeUnit))
                .toList();
    }

    private static Chart information(
            List<RankedReading> ranked,
            @Nullable RankedReading best,
            MeasurementAdvice advice,
            @Nullable String timeUnit) {
        RankedReading first = ranked.get(0);
        List<RankedReading> readings = ranked.stream()
                .sorted(Comparator.comparingDouble(RankedReading::time))
                .toList();
        Chart chart = new Chart(
                        first.observable(),
                        Formats.withUnit("Time", timeUnit),
                        first.observable() + ": doubt removed (%)",
                        readings.stream().map(RankedReading::time).toList())
                .group("readings")
                .line(
                        "Doubt removed",
                        Chart.Tone.POSTERIOR,
                        readings.stream()
                                .map(reading -> 100 * Formats.doubtRemoved(reading, advice))
                                .toList());
        return first.equals(best)
                ? chart.points(
                        "Best",
                        Chart.Tone.DOSE,
                        List.of(first.time()),
                        List.of(100 * Formats.doubtRemoved(first, advice)))
                : chart;
    }
}
