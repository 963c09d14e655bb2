package dev.priory.engine.ode;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Interpreter;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The times that steps must land on, found from the form of the formulas.
 *
 * <p>An adaptive method steps over a narrow pulse if no stage happens to fall into it. But a pulse, a box or a switch in
 * time is built around a place where an inner part changes sign: t - c in a Gaussian, the two sides of a comparison, a
 * sine. So each part that depends on the time alone is searched for such places, inner parts first, between the places
 * found so far. Once steps land on them, the flanks are monotonic and the error control sees them.
 */
final class Breakpoints {
    private static final int SAMPLES_PER_SPAN = 4;
    private static final int MOST = 100_000;

    /** A part whose changes of sign matter or, if {@code everyWhole}, whose passages through each whole number. */
    private record Probe(Interpreter value, boolean everyWhole) {
        double level(double[] memory) {
            double v = value.evaluate(memory);
            return everyWhole ? Math.floor(v) : Math.signum(v);
        }
    }

    private final List<Probe> probes = new ArrayList<>();
    private final int time;
    private final int[] constants;

    /** The constants that the probes read. */
    private final int[] relevant;

    private final int slots;

    /** Those of a system's rates and signals. */
    Breakpoints(Equations equations) {
        this(
                equations.graph(),
                Stream.concat(
                                equations.rates().stream(),
                                equations.signals().stream().map(Equations.Signal::value))
                        .toList(),
                equations.time(),
                equations.constants(),
                equations.variables());
    }

    /** The variables in {@code fixed} are given with each question, and parts that read a {@code moving} one are left out. */
    Breakpoints(Graph g, List<Term> roots, Term clock, List<Term> fixed, List<Term> moving) {
        Set<Term> timed = Term.dependents(roots, List.of(clock));
        timed.removeAll(Term.dependents(roots, moving));
        var parts = new LinkedHashMap<Term, Boolean>();
        for (Term term : Term.reachable(roots)) {
            if (timed.contains(term)) {
                switch (term.op()) {
                    case ADD, SUBTRACT -> parts.putIfAbsent(term, false);
                    case LESS, LESS_OR_EQUAL, EQUAL, MIN, MAX ->
                        parts.putIfAbsent(g.subtract(term.argument(0), term.argument(1)), false);
                    case LOG, LOG10 -> parts.putIfAbsent(g.subtract(term.argument(0), g.constant(1)), false);
                    case FLOOR -> parts.put(term.argument(0), true);
                    case SIN, COS, TAN -> parts.put(g.multiply(2 / Math.PI, term.argument(0)), true);
                    default -> {}
                }
            }
        }
        parts.forEach((part, everyWhole) -> probes.add(new Probe(new Interpreter(part), everyWhole)));
        Set<Term> read = new HashSet<>(Term.reachable(parts.keySet()));
        time = clock.slot();
        constants = Slots.of(fixed);
        relevant = IntStream.range(0, constants.length)
                .filter(i -> read.contains(fixed.get(i)))
                .toArray();
        slots = g.slots();
    }

    /** One thread's search, which remembers its last answer. */
    final class Finder {
        private double[] lastQuestion = {};
        private double @Nullable [] lastAnswer;

        /** The landmarks after {@code from}, ascending and ending with {@code to}; or null if there are too many. */
        double @Nullable [] between(double from, double to, double[] constantValues) {
            if (probes.isEmpty()) {
                return new double[] {to};
            }
            double[] question = DoubleStream.concat(
                            DoubleStream.of(from, to), Arrays.stream(relevant).mapToDouble(i -> constantValues[i]))
                    .toArray();
            if (!Arrays.equals(question, lastQuestion)) {
                lastQuestion = question;
                lastAnswer = search(from, to, constantValues);
            }
            return lastAnswer;
        }

        /** Whether the last question had these values, as far as they matter. */
        boolean wasAskedWith(double[] constantValues) {
            return IntStream.range(0, relevant.length)
                    .allMatch(i -> lastQuestion[2 + i] == constantValues[relevant[i]]);
        }
    }

    private double @Nullable [] search(double from, double to, double[] constantValues) {
        double[] memory = new double[slots];
        Slots.write(constantValues, constants, memory);
        var found = new TreeSet<>(List.of(to));
        for (Probe probe : probes) {
            DoubleUnaryOperator level = t -> {
                memory[time] = t;
                return probe.level(memory);
            };
            double left = from;
            for (double right : List.copyOf(found)) {
                // The ends are left out: the probe may jump there, and they are landmarks already.
                double first = left + 16 * Math.ulp(left);
                double last = right - 16 * Math.ulp(right);
                double a = first;
                for (int i = 1; i <= SAMPLES_PER_SPAN && first < last; i++) {
                    double b = i == SAMPLES_PER_SPAN ? last : first + (last - first) * i / SAMPLES_PER_SPAN;
                    bisect(
                            level,
                            a,
                            level.applyAsDouble(a),
                            b,
                            level.applyAsDouble(b),
                            Math.ulp(1e-6 * (to - from)),
                            found);
                    a = b;
                }
                left = right;
            }
        }
        return found.size() > MOST
                ? null
                : found.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Adds the times in (a, b] at which the level changes, supposing that it is monotonic there. */
    private static void bisect(
            DoubleUnaryOperator level,
            double a,
            double atA,
            double b,
            double atB,
            double resolution,
            Set<Double> found) {
        if (!(atA < atB || atA > atB) || found.size() > MOST) {
            return;
        }
        double middle = a + (b - a) / 2;
        if (middle <= a || middle >= b || b - a <= resolution) {
            found.add(b);
            return;
        }
        double atMiddle = level.applyAsDouble(middle);
        bisect(level, a, atA, middle, atMiddle, resolution, found);
        bisect(level, middle, atMiddle, b, atB, resolution, found);
    }
}
