package dev.priory.engine.ode;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The formulas that factor a small matrix A, written from its pattern of zeros alone:
 *
 * <pre>exp(A t)[i][s] = sum over the modes j of weight[i][s][j] exp(rate[j] t)</pre>
 *
 * <p>States that feed each other form a block, whose rates are the roots of a polynomial of degree 3 at most. A weight is
 * the residue of (z I - A)^-1 at a rate: a cofactor, over the rate's distances from the others. Only the states on the
 * paths from s to i take part. Complex rates come out as NaN, and equal ones give infinite weights.
 */
final class Spectrum {
    private static final int LARGEST_BLOCK = 3;

    /** A value, and what it would be if nothing in it cancelled. Its rounding error goes by that size. */
    record Sized(Term value, Term size) {}

    /** One for each state. They are variables, which stand for {@link #roots}. */
    final List<Term> rates;

    private final Graph g;
    private final Term[][] a;
    private final int n;

    /** Whether what enters the first state reaches the second. */
    private final boolean[][] reaches;

    /** Each entry of {@code a}, by row and column, is a variable or the constant 0. */
    Spectrum(Graph g, Term[][] a) {
        this.g = g;
        this.a = a;
        n = a.length;
        rates = g.variables(n);
        reaches = new boolean[n][n];
        for (int from = 0; from < n; from++) {
            for (int to = 0; to < n; to++) {
                reaches[from][to] = from == to || !a[to][from].is(0);
            }
        }
        for (int via = 0; via < n; via++) {
            for (int from = 0; from < n; from++) {
                for (int to = 0; to < n; to++) {
                    reaches[from][to] |= reaches[from][via] && reaches[via][to];
                }
            }
        }
    }

    boolean reaches(int from, int to) {
        return reaches[from][to];
    }

    boolean hasClosedForm() {
        return IntStream.range(0, n).allMatch(i -> between(i, i).size() <= LARGEST_BLOCK);
    }

    /** The formulas of the rates. */
    List<Term> roots() {
        return IntStream.range(0, n)
                .mapToObj(i -> roots(between(i, i)).get(between(i, i).indexOf(i)))
                .toList();
    }

    /** What a mode adds to state {@code i}, of a unit that entered {@code source}. */
    Sized weight(int i, int source, int mode) {
        List<Integer> path = between(source, i);
        if (!path.contains(mode)) {
            return new Sized(g.constant(0), g.constant(0));
        }
        Term distances = g.constant((path.indexOf(i) + path.indexOf(source)) % 2 == 0 ? 1 : -1);
        for (int other : without(path, mode)) {
            distances = g.multiply(distances, g.subtract(rates.get(mode), rates.get(other)));
        }
        Sized minor = minor(without(path, source), without(path, i), rates.get(mode));
        Term inverse = g.reciprocal(distances);
        return new Sized(g.multiply(minor.value(), inverse), g.multiply(minor.size(), abs(inverse)));
    }

    /** The root of the greatest size comes first, and the others from its products with them, so that none cancels. */
    private List<Term> roots(List<Integer> block) {
        Term trace = block.stream().map(i -> a[i][i]).reduce(g.constant(0), g::add);
        if (block.size() == 1) {
            return List.of(trace);
        }
        // With a trace above 0, the lowest root need not be the greatest in size. Such a system grows, and gets NaN.
        Term sum = g.negate(square(g.apply(Op.SQRT, g.negate(trace))));
        Term constant = minor(block, block, g.constant(0)).value();
        if (block.size() == 2) {
            return quadratic(sum, constant);
        }
        Term pairs = block.stream()
                .map(i -> minor(without(block, i), without(block, i), g.constant(0))
                        .value())
                .reduce(g.constant(0), g::add);
        Term lowest = lowestOfCubic(sum, pairs, constant);
        Term product = g.negate(g.divide(constant, lowest));
        List<Term> others = quadratic(g.divide(g.subtract(pairs, product), lowest), product);
        return List.of(lowest, others.get(0), others.get(1));
    }

    private List<Term> quadratic(Term sum, Term product) {
        Term spread = g.apply(Op.SQRT, g.subtract(square(sum), g.multiply(4, product)));
        Term lower = g.multiply(0.5, g.subtract(sum, spread));
        return List.of(lower, g.divide(product, lower));
    }

    /** Of z^3 - sum z^2 + pairs z + constant, by Viete's cosine. */
    private Term lowestOfCubic(Term sum, Term pairs, Term constant) {
        Term mean = g.multiply(1.0 / 3, sum);
        Term radius = g.apply(Op.SQRT, g.subtract(square(mean), g.multiply(1.0 / 3, pairs)));
        Term atMean = g.add(g.multiply(mean, g.subtract(pairs, g.multiply(2, square(mean)))), constant);
        Term cosine = g.divide(atMean, g.multiply(2, g.multiply(radius, square(radius))));
        Term angle = g.multiply(1.0 / 3, g.apply(Op.ACOS, g.apply(Op.MIN, cosine, g.constant(1))));
        return g.subtract(mean, g.multiply(2, g.multiply(radius, g.apply(Op.COS, angle))));
    }

    /** The determinant of these rows and columns of z I - A. */
    private Sized minor(List<Integer> rows, List<Integer> columns, Term z) {
        Term value = g.constant(rows.isEmpty() ? 1 : 0);
        Term size = value;
        for (int place = 0; place < columns.size(); place++) {
            int row = rows.get(0);
            int column = columns.get(place);
            if (row == column || !a[row][column].is(0)) {
                Term diagonal = row == column ? z : g.constant(0);
                Sized rest = minor(without(rows, row), without(columns, column), z);
                Term part = g.multiply(g.subtract(diagonal, a[row][column]), rest.value());
                value = place % 2 == 0 ? g.add(value, part) : g.subtract(value, part);
                size = g.add(size, g.multiply(g.add(abs(diagonal), abs(a[row][column])), rest.size()));
            }
        }
        return new Sized(value, size);
    }

    private List<Integer> between(int from, int to) {
        return IntStream.range(0, n)
                .filter(i -> reaches[from][i] && reaches[i][to])
                .boxed()
                .toList();
    }

    private static List<Integer> without(List<Integer> states, int state) {
        return states.stream().filter(other -> other != state).toList();
    }

    private Term square(Term x) {
        return g.multiply(x, x);
    }

    private Term abs(Term x) {
        return g.apply(Op.ABS, x);
    }
}
