package dev.priory.engine.checks;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** Sums held-out patients up into {@link PriorChecks}, in which no patient's values can be told from another's. */
public final class CheckSummaries {
    private static final int MOST_POINTS = 1_000;
    private static final int MOST_BINS = 5;
    private static final int PATIENTS_PER_BIN = 5;
    private static final int MOST_PAIRS = 15;

    private CheckSummaries() {}

    public static PriorChecks of(Model model, List<CheckedPatient> patients) {
        var observables = new TreeMap<String, PriorChecks.ObservableChecks>();
        patients.stream()
                .flatMap(patient -> patient.values().stream())
                .collect(Collectors.groupingBy(value -> value.observable().name()))
                .forEach((name, values) -> observables.put(name, observable(name, values, patients)));
        List<String> names = model.space().names();
        double[][] moves = Matrices.transposed(
                patients.stream().map(CheckedPatient::moves).toArray(double[][]::new), names.size());
        double[][] covariance = Gaussian.Moments.of(moves, Vectors.filled(patients.size(), 1.0 / patients.size()))
                .covariance();
        var shrinkage = new LinkedHashMap<String, Double>();
        var pairs = new ArrayList<PriorChecks.ParameterPair>();
        for (int j = 0; j < names.size(); j++) {
            shrinkage.put(names.get(j), Math.max(0, 1 - Math.sqrt(Math.max(0, covariance[j][j]))));
            for (int i = 0; i < j; i++) {
                pairs.add(new PriorChecks.ParameterPair(
                        List.of(names.get(i), names.get(j)),
                        Vectors.finite(covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]))));
            }
        }
        return new PriorChecks(
                observables,
                model.covariates().keySet().stream()
                        .map(covariate -> trend(covariate, patients))
                        .filter(trend -> trend.bins().size() > 1)
                        .toList(),
                shrinkage,
                pairs.stream()
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.value())))
                        .limit(MOST_PAIRS)
                        .toList());
    }

    private static PriorChecks.ObservableChecks observable(
            String name, List<SimulatedValue> values, List<CheckedPatient> patients) {
        List<PriorChecks.NpdePoint> points = patients.stream()
                .flatMap(patient -> IntStream.range(0, patient.npde().length)
                        .filter(i -> patient.values().get(i).observable().name().equals(name))
                        .mapToObj(i -> new PriorChecks.NpdePoint(
                                patient.values().get(i).time(), patient.npde()[i])))
                .sorted(Comparator.comparingDouble(PriorChecks.NpdePoint::time)
                        .thenComparingDouble(PriorChecks.NpdePoint::npde))
                .toList();
        double[] npde = points.stream().mapToDouble(PriorChecks.NpdePoint::npde).toArray();
        List<CheckedPatient.NextValue> forecasts = patients.stream()
                .flatMap(patient -> patient.forecasts().stream())
                .filter(forecast -> forecast.observable().equals(name))
                .toList();
        double[] errors =
                forecasts.stream().mapToDouble(CheckedPatient.NextValue::error).toArray();
        return new PriorChecks.ObservableChecks(
                StatUtils.mean(npde),
                StatUtils.variance(npde),
                Arrays.stream(Vectors.spread(points.size(), MOST_POINTS))
                        .mapToObj(points::get)
                        .toList(),
                PredictiveCheck.of(values),
                forecasts.isEmpty()
                        ? null
                        : new PriorChecks.NextValueError(
                                errors.length,
                                StatUtils.mean(errors),
                                Math.sqrt(Vectors.dot(errors, errors) / errors.length),
                                forecasts.stream()
                                                .filter(CheckedPatient.NextValue::inside)
                                                .count()
                                        / (double) errors.length));
    }

    /** A patient counts by the mean of their npde. Equal values stay in one bin. */
    private static PriorChecks.CovariateTrend trend(String covariate, List<CheckedPatient> patients) {
        var byValue = new TreeMap<Double, List<Double>>();
        for (CheckedPatient patient : patients) {
            Double value = patient.course().covariateAtStart(covariate);
            if (value != null && patient.npde().length > 0) {
                byValue.computeIfAbsent(value, key -> new ArrayList<>()).add(StatUtils.mean(patient.npde()));
            }
        }
        int left = byValue.values().stream().mapToInt(List::size).sum();
        double size = Math.max(PATIENTS_PER_BIN, left / (double) MOST_BINS);
        var bins = new ArrayList<PriorChecks.CovariateBin>();
        var npde = new DescriptiveStatistics();
        double sum = 0;
        for (Map.Entry<Double, List<Double>> entry : byValue.entrySet()) {
            entry.getValue().forEach(npde::addValue);
            sum += entry.getKey() * entry.getValue().size();
            left -= entry.getValue().size();
            if (left == 0 || (npde.getN() >= size && left >= PATIENTS_PER_BIN)) {
                bins.add(new PriorChecks.CovariateBin(
                        sum / npde.getN(),
                        (int) npde.getN(),
                        npde.getMean(),
                        Math.sqrt(npde.getVariance() / npde.getN())));
                npde.clear();
                sum = 0;
            }
        }
        return new PriorChecks.CovariateTrend(covariate, bins);
    }
}
