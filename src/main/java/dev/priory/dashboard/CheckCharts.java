package dev.priory.dashboard;

import dev.priory.engine.checks.PriorChecks;
import dev.priory.engine.model.Model;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Charts of a prior's checks on held-out patients. */
final class CheckCharts {
    /** 90% of a standard normal lies within this. */
    private static final double USUAL = 1.645;

    private CheckCharts() {}

    static List<Chart> predictive(Model model, PriorChecks checks) {
        return checks.observables().entrySet().stream()
                .filter(entry -> entry.getValue().predictiveCheck().size() > 1)
                .map(entry -> {
                    List<PriorChecks.PredictiveBin> bins = entry.getValue().predictiveCheck();
                    List<Double> times =
                            bins.stream().map(PriorChecks.PredictiveBin::time).toList();
                    var chart = new Chart(
                            entry.getKey(),
                            time(model),
                            Formats.withUnit(
                                    "Corrected " + entry.getKey(),
                                    model.observable(entry.getKey()).unit()),
                            times);
                    Map<String, Function<PriorChecks.PredictiveBin, PriorChecks.PercentileCheck>> levels =
                            new TreeMap<>(Map.of(
                                    "5%",
                                    PriorChecks.PredictiveBin::p05,
                                    "50%",
                                    PriorChecks.PredictiveBin::p50,
                                    "95%",
                                    PriorChecks.PredictiveBin::p95));
                    levels.forEach((level, of) -> {
                        List<PriorChecks.PercentileCheck> line =
                                bins.stream().map(of).toList();
                        Chart.Tone tone = level.equals("50%") ? Chart.Tone.POSTERIOR : Chart.Tone.PRIOR;
                        chart.band(
                                        "Simulated " + level,
                                        tone,
                                        line.stream()
                                                .map(PriorChecks.PercentileCheck::low)
                                                .toList(),
                                        line.stream()
                                                .map(PriorChecks.PercentileCheck::high)
                                                .toList())
                                .line(
                                        "Measured " + level,
                                        tone,
                                        line.stream()
                                                .map(PriorChecks.PercentileCheck::observed)
                                                .toList());
                    });
                    return chart.logYOverDecades();
                })
                .toList();
    }

    static List<Chart> residuals(Model model, PriorChecks checks) {
        Stream<Chart> overTime = checks.observables().entrySet().stream().map(entry -> {
            List<PriorChecks.NpdePoint> points = entry.getValue().npde();
            double from = points.get(0).time();
            double to = points.get(points.size() - 1).time();
            double margin = to > from ? 0.02 * (to - from) : 1;
            List<Double> xs = IntStream.rangeClosed(0, 50)
                    .mapToObj(i -> from - margin + i * (to - from + 2 * margin) / 50)
                    .toList();
            return new Chart(entry.getKey(), time(model), "npde of " + entry.getKey(), xs)
                    .halo(
                            "90% expected",
                            Chart.Tone.PRIOR,
                            Collections.nCopies(xs.size(), -USUAL),
                            Collections.nCopies(xs.size(), USUAL))
                    .points(
                            "npde",
                            Chart.Tone.POSTERIOR,
                            points.stream().map(PriorChecks.NpdePoint::time).toList(),
                            points.stream().map(PriorChecks.NpdePoint::npde).toList());
        });
        Stream<Chart> overCovariates = checks.covariates().stream()
                .map(trend -> new Chart(
                                trend.covariate(),
                                trend.covariate(),
                                "Mean npde by " + trend.covariate(),
                                trend.bins().stream()
                                        .map(PriorChecks.CovariateBin::value)
                                        .toList())
                        .band(
                                "90% interval",
                                Chart.Tone.POSTERIOR,
                                trend.bins().stream()
                                        .map(bin -> bin.npde() - USUAL * bin.standardError())
                                        .toList(),
                                trend.bins().stream()
                                        .map(bin -> bin.npde() + USUAL * bin.standardError())
                                        .toList())
                        .line(
                                "Mean",
                                Chart.Tone.POSTERIOR,
                                trend.bins().stream()
                                        .map(PriorChecks.CovariateBin::npde)
                                        .toList())
                        .line(
                                "Expected",
                                Chart.Tone.PRIOR,
                                Collections.nCopies(trend.bins().size(), 0.0)));
        return Stream.concat(overTime, overCovariates).toList();
    }

    private static String time(Model model) {
        return Formats.withUnit("Time", model.spec().timeUnit());
    }
}
