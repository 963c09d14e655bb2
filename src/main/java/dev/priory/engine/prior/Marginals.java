package dev.priory.engine.prior;

import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Summaries of each parameter under weights on a set of nodes. */
public final class Marginals {
    /** A node is on a bound if less than this share of the non-informative prior lies beyond it. */
    private static final double EDGE = 0.01;

    private static final double PILED = 0.2;

    /** The nodes on one bound of one parameter. */
    private record Edge(String text, int[] nodes) {}

    private final Map<String, WeightedSample> spreads = new LinkedHashMap<>();
    private final List<Edge> edges = new ArrayList<>();

    public Marginals(ParameterSpace space, double[][] nodes) {
        for (int i = 0; i < space.dimension(); i++) {
            int index = i;
            Parameter parameter = space.parameters().get(i);
            double[] values =
                    Arrays.stream(nodes).mapToDouble(node -> node[index]).toArray();
            spreads.put(parameter.name(), new WeightedSample(values));
            double[] shares = space.reachesMin(i) || space.reachesMax(i)
                    ? Arrays.stream(values)
                            .map(value -> space.shareBelow(index, value).orElse(0.5))
                            .toArray()
                    : values;
            if (space.reachesMin(i)) {
                edges.add(new Edge(
                        parameter.name() + " at its lower bound " + parameter.min(),
                        IntStream.range(0, nodes.length)
                                .filter(k -> shares[k] < EDGE)
                                .toArray()));
            }
            if (space.reachesMax(i)) {
                edges.add(new Edge(
                        parameter.name() + " at its upper bound " + parameter.max(),
                        IntStream.range(0, nodes.length)
                                .filter(k -> shares[k] > 1 - EDGE)
                                .toArray()));
            }
        }
    }

    public Map<String, Summary> summaries(double[] weights) {
        var summaries = new LinkedHashMap<String, Summary>();
        spreads.forEach((name, spread) -> summaries.put(name, spread.summary(weights)));
        return summaries;
    }

    /** {@code whose} names the distribution. */
    public Optional<Warning> massOnBounds(double[] weights, String whose) {
        var piles = new ArrayList<String>();
        for (Edge edge : edges) {
            double mass = Vectors.sum(Vectors.select(weights, edge.nodes()));
            if (mass >= PILED) {
                piles.add(String.format(Locale.ROOT, "%s (%.0f%%)", edge.text(), 100 * mass));
            }
        }
        return piles.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.MASS_ON_BOUND,
                        "The %s piles up on the model's bounds, beyond which the truth may lie: %s.",
                        whose,
                        String.join(", ", piles)));
    }
}
