package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Histogram;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.report.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The posterior bands of observables. */
final class Trajectories {
    /** Bands leave out nodes that together hold less of the posterior than this. */
    private static final double NEGLIGIBLE = 1e-9;

    /** Times are simulated in groups of about this many values at most, to bound the memory. */
    private static final long VALUES_AT_ONCE = 2_000_000;

    /**
     * @param values null where too much is unknown
     * @param measured a reading's 5th and 95th percentile and its mean; null without an error model
     */
    private record Band(@Nullable Summary values, double @Nullable [] measured, double unknown, double unbounded) {}

    private Trajectories() {}

    static Map<String, Prediction.Trajectory> of(
            Model model,
            ErrorLaw error,
            Particles particles,
            List<String> names,
            List<Double> times,
            List<Warning> warnings,
            Workers workers) {
        if (times.isEmpty()) {
            return Map.of();
        }
        Course course = particles.patient().course();
        Posterior posterior = particles.posterior();
        ForecastCache cache = particles.outputs();
        // Where others will not ask for the same, or it could not be kept for them, only the nodes that matter to this
        // patient are simulated.
        boolean shared =
                ForecastCache.isShared(model.essential(course)) && cache.keeps((long) times.size() * names.size());
        int[] carriers = posterior.carriers(NEGLIGIBLE);
        double[] weights = shared ? posterior.weights() : Vectors.select(posterior.weights(), carriers);
        int[] places = shared ? IntStream.range(0, weights.length).toArray() : carriers;
        NewReadings readings = particles.newReadings();
        int timesAtOnce = (int) Math.max(1, VALUES_AT_ONCE / weights.length / names.size());
        var bands = new ArrayList<Band>();
        for (int from = 0; from < times.size(); from += timesAtOnce) {
            List<Site> sites = times.subList(from, Math.min(times.size(), from + timesAtOnce)).stream()
                    .flatMap(time -> names.stream().map(name -> new Site(name, time)))
                    .toList();
            List<ForecastCache.Column> columns = shared
                    ? cache.at(course, sites, workers)
                    : columns(
                            model.forecast(course, sites, Vectors.select(particles.nodes(), carriers), workers),
                            sites,
                            error);
            bands.addAll(workers.map(
                    columns.size(),
                    i -> !shared && particles.areDraws()
                            ? bandOfDraws(columns.get(i), weights, readings, places, error)
                            : band(columns.get(i), weights, readings, places)));
        }
        var trajectories = new LinkedHashMap<String, Prediction.Trajectory>();
        for (int o = 0; o < names.size(); o++) {
            int observable = o;
            List<Band> own = IntStream.range(0, times.size())
                    .mapToObj(t -> bands.get(t * names.size() + observable))
                    .toList();
            FailedRuns.ofUnknown(
                            "At some of the times, '" + names.get(o) + "'",
                            own.stream().mapToDouble(Band::unknown).max().orElseThrow())
                    .ifPresent(warnings::add);
            if (own.stream().allMatch(band -> band.values() != null)) {
                trajectories.put(names.get(o), trajectory(times, own));
            }
        }
        FailedRuns.ofUnbounded(
                        "The curves",
                        bands.stream().mapToDouble(Band::unbounded).max().orElse(0))
                .ifPresent(warnings::add);
        return trajectories;
    }

    private static List<ForecastCache.Column> columns(List<Forecast> forecasts, List<Site> sites, ErrorLaw error) {
        return IntStream.range(0, sites.size())
                .mapToObj(i ->
                        new ForecastCache.Column(forecasts.get(i), sites.get(i).time(), error))
                .toList();
    }

    /** Draws have a Monte Carlo error, so it does no harm to merge those that give nearly the same, and it saves sorting them. */
    private static Band bandOfDraws(
            ForecastCache.Column column, double[] weights, NewReadings readings, int[] places, ErrorLaw error) {
        Forecast all = column.forecast;
        boolean byValueAlone = !all.hasIngredients()
                && !readings.departs(all.observable())
                && all.runs().unboundedWeight(weights) == 0;
        return (byValueAlone ? Histogram.of(all.values(), weights) : Optional.<Histogram>empty())
                .map(merged -> band(
                        new ForecastCache.Column(all.withValues(merged.values()), column.time, error),
                        merged.weights(),
                        readings,
                        places))
                .orElseGet(() -> band(column, weights, readings, places));
    }

    private static Band band(ForecastCache.Column column, double[] weights, NewReadings readings, int[] places) {
        Observable observable = column.forecast.observable();
        WeightedSample spread = column.spread();
        double unknown = spread.unknownShare(weights);
        double unbounded = column.forecast.runs().unboundedWeight(weights);
        Summary values = FailedRuns.band(spread, weights).orElse(null);
        if (values == null) {
            return new Band(null, null, unknown, unbounded);
        }
        double tail = FailedRuns.tail(unknown);
        NewReadings.Spread next = readings.at(column.time, column.forecast, column.expectedSds(), places);
        var reading = new ReadingBand(
                observable, next, readings.departs(observable) ? new WeightedSample(next.centres()) : spread, weights);
        double[] measured = reading.exists()
                ? new double[] {reading.quantile(tail), reading.quantile(1 - tail), reading.mean()}
                : null;
        return new Band(values, measured, unknown, unbounded);
    }

    private static Prediction.Trajectory trajectory(List<Double> times, List<Band> bands) {
        Function<ToDoubleFunction<Summary>, List<Double>> line = part -> bands.stream()
                .map(band -> part.applyAsDouble(Objects.requireNonNull(band.values())))
                .toList();
        boolean measured = bands.stream().allMatch(band -> band.measured() != null);
        IntFunction<List<Double>> edge = side -> bands.stream()
                .map(band -> Objects.requireNonNull(band.measured())[side])
                .toList();
        return new Prediction.Trajectory(
                List.copyOf(times),
                line.apply(Summary::mean),
                line.apply(Summary::p05),
                line.apply(Summary::p50),
                line.apply(Summary::p95),
                measured ? edge.apply(0) : null,
                measured ? edge.apply(1) : null,
                measured ? edge.apply(2) : null);
    }
}
