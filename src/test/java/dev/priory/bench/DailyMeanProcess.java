package dev.priory.bench;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.model.Departure;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/**
 * The peer without a model: each day's mean, plus a Gaussian process on a woman's standardised distances from it. Each
 * hormone's correlation is the likeliest of a grid, for the training women.
 */
final class DailyMeanProcess {
    private final Map<Site, DescriptiveStatistics> days = new HashMap<>();
    private final Map<String, Departure> correlations = new HashMap<>();
    /** Each hormone's mean variance over the days. It counts as two women on every day. */
    private final Map<String, Double> usualVariance;

    DailyMeanProcess(List<Subject> women) {
        women.stream()
                .flatMap(woman -> woman.measurements().stream())
                .forEach(m -> days.computeIfAbsent(Site.of(m), site -> new DescriptiveStatistics())
                        .addValue(m.value()));
        usualVariance = days.entrySet().stream()
                .collect(Collectors.groupingBy(
                        day -> day.getKey().observable(),
                        Collectors.averagingDouble(day -> day.getValue().getVariance())));
        for (String hormone : usualVariance.keySet()) {
            correlations.put(
                    hormone,
                    DoubleStream.of(0.3, 0.5, 0.7, 0.8, 0.9, 0.95)
                            .boxed()
                            .flatMap(share -> DoubleStream.of(2, 3, 5, 8, 12, 20, 40)
                                    .mapToObj(time -> new Departure(share, time)))
                            .max(Comparator.comparingDouble(departure -> women.stream()
                                    .map(woman -> of(hormone, woman.measurements()))
                                    .mapToDouble(own -> normal(own, departure).logDensity(distances(own)))
                                    .sum()))
                            .orElseThrow());
        }
    }

    boolean knows(Measurement measurement) {
        return days.containsKey(Site.of(measurement));
    }

    double dailyMean(Measurement at) {
        return days.get(Site.of(at)).getMean();
    }

    double forecast(List<Measurement> seen, Measurement at) {
        List<Measurement> own = of(at.observable(), seen);
        Departure departure = correlations.get(at.observable());
        double[] with = own.stream()
                .mapToDouble(m -> departure.correlation(m.time() - at.time()))
                .toArray();
        return dailyMean(at)
                + sd(at)
                        * Vectors.dot(
                                with, Matrices.times(normal(own, departure).precision(), distances(own)));
    }

    private List<Measurement> of(String hormone, List<Measurement> all) {
        return all.stream()
                .filter(m -> m.observable().equals(hormone) && knows(m))
                .toList();
    }

    private double sd(Measurement at) {
        DescriptiveStatistics day = days.get(Site.of(at));
        return Math.sqrt(
                ((day.getN() - 1) * day.getVariance() + 2 * usualVariance.get(at.observable())) / (day.getN() + 1));
    }

    private double[] distances(List<Measurement> own) {
        return own.stream().mapToDouble(m -> (m.value() - dailyMean(m)) / sd(m)).toArray();
    }

    private static Gaussian normal(List<Measurement> own, Departure departure) {
        double[][] among = new double[own.size()][];
        Arrays.setAll(
                among,
                i -> IntStream.range(0, own.size())
                        .mapToDouble(j -> i == j
                                ? 1
                                : departure.correlation(
                                        own.get(i).time() - own.get(j).time()))
                        .toArray());
        return new Gaussian(new double[own.size()], among);
    }
}
