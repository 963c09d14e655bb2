package dev.priory.engine.checks;

import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The prediction-corrected visual predictive check of one observable (Bergstrand et al. 2011, AAPS J. 13). */
final class PredictiveCheck {
    private static final int MOST_BINS = 12;
    private static final int VALUES_PER_BIN = 20;

    private PredictiveCheck() {}

    /** Bins hold about equally many values, and never split one time. */
    static List<PriorChecks.PredictiveBin> of(List<SimulatedValue> values) {
        double size = Math.max(VALUES_PER_BIN, values.size() / (double) MOST_BINS);
        var bins = new ArrayList<PriorChecks.PredictiveBin>();
        var bin = new ArrayList<SimulatedValue>();
        int left = values.size();
        for (List<SimulatedValue> atOneTime : values.stream()
                .collect(Collectors.groupingBy(value -> value.time() + 0.0, TreeMap::new, Collectors.toList()))
                .values()) {
            bin.addAll(atOneTime);
            left -= atOneTime.size();
            if (left == 0 || (bin.size() >= size && left >= size / 2)) {
                bins.add(summary(bin));
                bin.clear();
            }
        }
        return bins;
    }

    /** Each value is moved as its own typical prediction would be to the bin's: in proportion where all are above 0, else by the difference. */
    private static PriorChecks.PredictiveBin summary(List<SimulatedValue> bin) {
        Observable observable = bin.get(0).observable();
        double[] typical = bin.stream()
                .mapToDouble(value -> percentiles(value.replicates().clone())[1])
                .toArray();
        double centre = percentiles(typical.clone())[1];
        boolean inProportion = !observable.logScale() && Arrays.stream(typical).allMatch(one -> one > 0);
        Function<ToDoubleFunction<SimulatedValue>, double[]> corrected =
                reading -> percentiles(IntStream.range(0, typical.length)
                        .mapToDouble(i -> inProportion
                                ? reading.applyAsDouble(bin.get(i)) * centre / typical[i]
                                : reading.applyAsDouble(bin.get(i)) + centre - typical[i])
                        .toArray());
        double[] observed = corrected.apply(SimulatedValue::observed);
        double[][] simulated = IntStream.range(0, SimulatedValue.REPLICATES)
                .mapToObj(r -> corrected.apply(value -> value.replicates()[r]))
                .toArray(double[][]::new);
        DoubleUnaryOperator shown = value -> Math.max(
                observable.isConcentration() ? 0 : -Double.MAX_VALUE,
                Math.min(Double.MAX_VALUE, observable.fromErrorScale(value)));
        IntFunction<PriorChecks.PercentileCheck> check = level -> {
            double[] range = percentiles(Matrices.column(simulated, level));
            return new PriorChecks.PercentileCheck(
                    shown.applyAsDouble(observed[level]), shown.applyAsDouble(range[0]), shown.applyAsDouble(range[2]));
        };
        return new PriorChecks.PredictiveBin(
                bin.get(bin.size() / 2).time(), bin.size(), check.apply(0), check.apply(1), check.apply(2));
    }

    /** The 5th, 50th and 95th. It sorts the values. */
    private static double[] percentiles(double[] values) {
        Arrays.sort(values);
        return DoubleStream.of(0.05, 0.5, 0.95)
                .map(level -> {
                    double place = level * (values.length - 1);
                    return values[(int) place]
                            + (place - (int) place) * (values[(int) Math.ceil(place)] - values[(int) place]);
                })
                .toArray();
    }
}
