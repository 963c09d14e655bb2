package dev.priory.engine.model;

import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.ode.RunEnd;
import dev.priory.engine.parallel.Workers;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The measures of a success condition, each with its value at every node. */
public final class Measures {
    /** One at, peak, trough, auc or timeAbove. */
    public static final class Measure {
        private final double from;
        private final double to;
        private final double[] values;
        private final Supplier<WeightedSample> sample;

        private Measure(double from, double to, double[] values) {
            this.from = from;
            this.to = to;
            this.values = values;
            sample = new Lazy<>(() -> new WeightedSample(values));
        }

        /** Where its window opens, or NaN if that differs between the nodes. */
        public double from() {
            return from;
        }

        /** The same for where it closes. */
        public double to() {
            return to;
        }

        /** NaN where the run failed first, or the value is undefined. The array must not be changed. */
        public double[] values() {
            return values;
        }

        public WeightedSample sample() {
            return sample.get();
        }
    }

    private final Map<String, Measure> byText;
    private final RunOutcomes runs;

    private Measures(Map<String, Measure> byText, RunOutcomes runs) {
        this.byText = byText;
        this.runs = runs;
    }

    /** Runs each node to the end of the last window, from its place among the {@code starts}. {@code reader} sees each run too. */
    static Measures of(
            Scenario trial,
            Timeline timeline,
            double[][] nodes,
            IntFunction<@Nullable RunEnd> starts,
            Workers workers,
            ObjIntConsumer<Runner> reader) {
        List<String> texts = trial.dynamics(timeline.dosedInputs).measures;
        double[][] values = new double[texts.size()][nodes.length];
        var runs = new RunOutcomes(nodes.length);
        Model.inBlocks(
                nodes,
                workers,
                () -> new Runners(trial, timeline, new double[0], workers)
                        .toTheEnd()
                        .startingFrom(starts),
                null,
                (runner, k) -> {
                    for (int i = 0; i < values.length; i++) {
                        values[i][k] = Double.isFinite(runner.measures[i]) ? runner.measures[i] : Double.NaN;
                    }
                    runs.note(k, runner);
                    reader.accept(runner, k);
                });
        double[][] windows = sharedWindows(new Outset(trial, timeline, new double[0]), nodes);
        var byText = new LinkedHashMap<String, Measure>();
        for (int i = 0; i < values.length; i++) {
            byText.putIfAbsent(texts.get(i), new Measure(windows[0][i], windows[1][i], values[i]));
        }
        return new Measures(byText, runs);
    }

    /** The same from the very beginning. */
    static Measures of(Scenario trial, Timeline timeline, double[][] nodes, Workers workers) {
        return of(trial, timeline, nodes, k -> null, workers, (runner, k) -> {});
    }

    /** In the order of the condition. One that it has twice stands once. */
    public Map<String, Measure> byText() {
        return Collections.unmodifiableMap(byText);
    }

    public RunOutcomes runs() {
        return runs;
    }

    Measures select(int[] places) {
        var selected = new LinkedHashMap<String, Measure>();
        byText.forEach(
                (text, one) -> selected.put(text, new Measure(one.from, one.to, Vectors.select(one.values, places))));
        return new Measures(selected, runs.select(places));
    }

    /** These nodes, and then others under the same condition. */
    Measures followedBy(Measures other) {
        var both = new LinkedHashMap<String, Measure>();
        byText.forEach((text, one) -> {
            Measure next = Objects.requireNonNull(other.byText.get(text));
            both.put(
                    text,
                    next.values.length == 0
                            ? one
                            : new Measure(
                                    shared(one.from, next.from),
                                    shared(one.to, next.to),
                                    Vectors.joined(one.values, next.values)));
        });
        return new Measures(both, runs.followedBy(other.runs));
    }

    /** The opening times and the closing times, among the nodes whose windows are valid. */
    private static double[][] sharedWindows(Outset outset, double[][] nodes) {
        double[] opens = Vectors.filled(outset.opens.length, Double.NaN);
        double[] closes = opens.clone();
        boolean first = true;
        for (double[] node : nodes) {
            if (outset.set(node) == null) {
                for (int i = 0; i < opens.length; i++) {
                    opens[i] = first ? outset.opens[i] : shared(opens[i], outset.opens[i]);
                    closes[i] = first ? outset.closes[i] : shared(closes[i], outset.closes[i]);
                }
                first = false;
            }
        }
        return new double[][] {opens, closes};
    }

    private static double shared(double one, double other) {
        return one == other ? one : Double.NaN;
    }
}
