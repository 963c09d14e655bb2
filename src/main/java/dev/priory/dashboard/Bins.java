package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.model.spec.ParameterSpec;
import dev.priory.engine.model.spec.PriorSpec;
import dev.priory.engine.numerics.Summary;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The bins of one parameter's histograms, which the rows of the figure share. */
record Bins(double from, double to, boolean logarithmic) {
    /** A power of two, so that Sobol nodes fill the bins of a uniform prior evenly. */
    private static final int COUNT = 32;

    private static final double MARGIN = 0.15;

    /** Over the bulk of every distribution and a margin, within the model's bounds. */
    static Bins over(CatalogModel model, Parameter parameter, List<Map<String, Summary>> distributions) {
        DoubleSummaryStatistics bulk = distributions.stream()
                .map(summaries -> Objects.requireNonNull(summaries.get(parameter.name())))
                .flatMapToDouble(summary -> DoubleStream.of(summary.p05(), summary.p95()))
                .summaryStatistics();
        boolean logarithmic = bulk.getMin() > 0
                && Optional.ofNullable(model.spec().parameters())
                        .map(specs -> specs.get(parameter.name()))
                        .map(ParameterSpec::prior)
                        .map(PriorSpec::distribution)
                        .filter(name -> name.startsWith("log-"))
                        .isPresent();
        DoubleUnaryOperator scale = logarithmic ? Math::log : x -> x;
        DoubleUnaryOperator back = logarithmic ? Math::exp : x -> x;
        double low = scale.applyAsDouble(bulk.getMin());
        double high = scale.applyAsDouble(bulk.getMax());
        double margin = MARGIN * (high > low ? high - low : low == 0 ? 1 : Math.abs(low));
        return new Bins(
                Math.max(parameter.min(), back.applyAsDouble(low - margin)),
                Math.min(parameter.max(), back.applyAsDouble(high + margin)),
                logarithmic);
    }

    double[] edges() {
        double[] edges = new double[COUNT + 1];
        Arrays.setAll(
                edges,
                i -> logarithmic ? from * Math.pow(to / from, i / (double) COUNT) : from + (to - from) * i / COUNT);
        edges[COUNT] = to;
        return edges;
    }

    /** The first histogram is a prior's, and a second that of a posterior. */
    Chart chart(Parameter parameter, String yLabel, Map<String, double[]> histograms) {
        var chart = new Chart(
                parameter.name(),
                Formats.withUnit(parameter.name(), parameter.unit()),
                yLabel,
                Arrays.stream(edges()).boxed().toList());
        Iterator<Chart.Tone> tones =
                List.of(Chart.Tone.PRIOR, Chart.Tone.POSTERIOR).iterator();
        histograms.forEach((label, weights) -> chart.bars(
                label,
                tones.next(),
                Arrays.stream(weights).mapToObj(weight -> 100 * weight).toList()));
        double outside = histograms.values().stream()
                .mapToDouble(weights -> 1 - Arrays.stream(weights).sum())
                .max()
                .orElse(0);
        chart.caption(yLabel + (outside < 0.01 ? "" : ", up to " + Formats.share(outside) + " off the axis"));
        return logarithmic ? chart.logX() : chart;
    }
}
