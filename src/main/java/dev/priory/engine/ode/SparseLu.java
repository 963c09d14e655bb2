package dev.priory.engine.ode;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The LU factors of a sparse matrix of terms, so that factoring and solving become straight-line code.
 *
 * <p>Pivots lie on the diagonal, in the order of least Markowitz cost. No other pivoting is needed for I / (gamma h) - J:
 * a step with a tiny pivot is rejected, and a shorter one makes the diagonal dominant.
 */
final class SparseLu {
    /** One elimination: the multipliers below the pivot by row, and the pivot's row by column. */
    private record Elimination(
            int pivot, Term inverse, SortedMap<Integer, Term> lower, SortedMap<Integer, Term> upper) {}

    private final Graph graph;
    private final List<Elimination> eliminations = new ArrayList<>();

    /** {@code rows} maps columns to entries and must hold the diagonal. It is used up. */
    SparseLu(Graph graph, List<SortedMap<Integer, Term>> rows) {
        this.graph = graph;
        var open = new TreeSet<>(IntStream.range(0, rows.size()).boxed().toList());
        while (!open.isEmpty()) {
            int[] columnCounts = new int[rows.size()];
            open.forEach(row -> rows.get(row).keySet().forEach(column -> columnCounts[column]++));
            int pivot = Collections.min(
                    open, Comparator.comparingInt(i -> (rows.get(i).size() - 1) * (columnCounts[i] - 1)));
            open.remove(pivot);
            SortedMap<Integer, Term> upper = rows.get(pivot);
            Term inverse = graph.reciprocal(Objects.requireNonNull(upper.remove(pivot)));
            var lower = new TreeMap<Integer, Term>();
            for (int row : open) {
                SortedMap<Integer, Term> entries = rows.get(row);
                Term entry = entries.remove(pivot);
                if (entry != null) {
                    Term multiplier = graph.multiply(entry, inverse);
                    lower.put(row, multiplier);
                    upper.forEach((column, u) -> entries.put(
                            column,
                            graph.subtract(
                                    entries.getOrDefault(column, graph.constant(0)), graph.multiply(multiplier, u))));
                }
            }
            eliminations.add(new Elimination(pivot, inverse, lower, upper));
        }
    }

    List<Term> inversePivots() {
        return eliminations.stream().map(Elimination::inverse).toList();
    }

    /** Solves for {@code right}, reading each entry of the factors through {@code factor}. */
    List<Term> solve(List<Term> right, UnaryOperator<Term> factor) {
        var x = new ArrayList<>(right);
        for (Elimination step : eliminations) {
            step.lower()
                    .forEach((row, l) -> x.set(
                            row, graph.subtract(x.get(row), graph.multiply(factor.apply(l), x.get(step.pivot())))));
        }
        for (int i = eliminations.size() - 1; i >= 0; i--) {
            Elimination step = eliminations.get(i);
            Term sum = x.get(step.pivot());
            for (Map.Entry<Integer, Term> u : step.upper().entrySet()) {
                sum = graph.subtract(sum, graph.multiply(factor.apply(u.getValue()), x.get(u.getKey())));
            }
            x.set(step.pivot(), graph.multiply(sum, factor.apply(step.inverse())));
        }
        return x;
    }
}
