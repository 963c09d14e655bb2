package dev.priory.dashboard;

import dev.priory.engine.patient.Censoring;
import dev.priory.engine.posterior.Prediction;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * A chart, as {@code charts.js} draws it. A template shows one with {@code parts :: chart(...)}. Bands and lines share
 * the chart's {@code xs}, which must rise; points and ticks bring their own.
 */
public final class Chart {
    /** What a layer stands for. The style sheet gives each its colour. */
    public enum Tone {
        PRIOR,
        POSTERIOR,
        MEASURED,
        DOSE,
        MISSED,
        TARGET,
        PLUM,
        SKY,
        OLIVE
    }

    /** For courses that are told apart by colour alone. */
    private static final List<Tone> RIVALS = List.of(Tone.POSTERIOR, Tone.PLUM, Tone.SKY, Tone.OLIVE, Tone.PRIOR);

    private final String title;
    private final DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
    private final Map<String, Object> spec = new LinkedHashMap<>();
    private final List<Map<String, Object>> layers = new ArrayList<>();

    public Chart(String title, String xLabel, String yLabel, List<Double> xs) {
        this.title = title;
        spec.putAll(Map.of("x", xLabel, "y", yLabel, "xs", xs, "layers", layers));
    }

    static Tone rival(int place) {
        return RIVALS.get(place % RIVALS.size());
    }

    public Chart line(String label, Tone tone, List<Double> ys) {
        return add("line", label, tone, Map.of("y", ys));
    }

    public Chart band(String label, Tone tone, List<Double> low, List<Double> high) {
        return add("band", label, tone, Map.of("low", low, "high", high));
    }

    /** A fainter band, to lie around another. */
    public Chart halo(String label, Tone tone, List<Double> low, List<Double> high) {
        return add("halo", label, tone, Map.of("low", low, "high", high));
    }

    /** A histogram, whose bins have their edges at {@code xs}. */
    public Chart bars(String label, Tone tone, List<Double> heights) {
        return add("bars", label, tone, Map.of("y", heights));
    }

    public Chart points(String label, Tone tone, List<Double> xs, List<Double> ys) {
        return xs.isEmpty() ? this : add("points", label, tone, Map.of("x", xs, "y", ys));
    }

    /** Triangles that point to where a censored reading lies. */
    public Chart limits(String label, Censoring side, List<Double> xs, List<Double> ys) {
        String kind = side == Censoring.BELOW ? "below" : "above";
        return xs.isEmpty() ? this : add(kind, label, Tone.MEASURED, Map.of("x", xs, "y", ys));
    }

    /** Marks along the x axis. */
    public Chart ticks(String label, Tone tone, List<Double> xs) {
        return xs.isEmpty() ? this : add("ticks", label, tone, Map.of("x", xs));
    }

    /** A range of y across the chart. With one end only, it is a dashed line. */
    public Chart zone(String label, @Nullable Double min, @Nullable Double max) {
        List<Double> ends = Stream.of(min, max).filter(Objects::nonNull).toList();
        return add(ends.size() == 1 ? "limit" : "zone", label, Tone.TARGET, Map.of("y", ends));
    }

    /** A dashed line at one height, over a part of the x axis. */
    public Chart limit(String label, double y, double from, double to) {
        return add("limit", label, Tone.TARGET, Map.of("y", List.of(y), "x", List.of(from, to)));
    }

    /** An upright line with its label. */
    public Chart moment(String label, double x) {
        spec.put("moment", Map.of("label", label, "x", x));
        return this;
    }

    /**
     * One of several courses that part at {@code from}. The one that is picked has its band, and the others are thin lines. A radio button
     * in the chart's card picks the option whose key is its value.
     */
    public Chart option(String key, String label, Tone tone, Prediction.Trajectory path, double from) {
        add("option", label, tone, Map.of("y", path.p50(), "low", path.p05(), "high", path.p95()));
        layers.get(layers.size() - 1).putAll(Map.of("key", key, "from", from));
        return this;
    }

    /** The option that is picked at first, in place of the first. */
    public Chart picking(String key) {
        spec.put("picked", key);
        return this;
    }

    /** Gives the x axis these ticks, and each of the {@code xs} a name to be read out. */
    public Chart byClock(String xLabel, SortedMap<Double, String> ticks, List<String> names) {
        spec.putAll(Map.of(
                "x",
                xLabel,
                "ticks",
                List.copyOf(ticks.keySet()),
                "tickNames",
                List.copyOf(ticks.values()),
                "names",
                names));
        return this;
    }

    /** The x axis is logarithmic. */
    public Chart logX() {
        spec.put("logX", true);
        return this;
    }

    /** The y axis is logarithmic if the values are above 0 and span decades. Call it after the layers are added. */
    public Chart logYOverDecades() {
        if (heights.getMin() > 0 && heights.getMax() > 100 * heights.getMin()) {
            spec.put("logY", true);
        }
        return this;
    }

    /** The values are chances in percent, which are never read out as 0 or 100. */
    public Chart chances() {
        spec.put("chances", true);
        return this;
    }

    /** What stands above the chart, in place of the y axis' label. It should include that label. */
    public Chart caption(String text) {
        spec.put("caption", text);
        return this;
    }

    /** Charts of one group on a page share their y axis. */
    public Chart group(String name) {
        spec.put("group", name);
        return this;
    }

    private Chart add(String kind, String label, Tone tone, Map<String, List<Double>> values) {
        var layer = new LinkedHashMap<String, Object>(values);
        layer.putAll(Map.of("kind", kind, "label", label, "tone", tone.name().toLowerCase(Locale.ROOT)));
        layers.add(layer);
        Stream.of("y", "low", "high")
                .flatMap(key -> values.getOrDefault(key, List.of()).stream())
                .forEach(heights::accept);
        return this;
    }

    public String title() {
        return title;
    }

    public String json() {
        return JsonMapper.shared().writeValueAsString(spec);
    }
}
