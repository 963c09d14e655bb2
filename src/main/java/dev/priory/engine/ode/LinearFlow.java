package dev.priory.engine.ode;

import dev.priory.engine.expression.Assignments;
import dev.priory.engine.expression.Derivatives;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Routine;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;

/**
 * The exact flow of y' = A y + b.
 *
 * <p>With a step d so short that |A| d is at most 1/8, a Taylor series gives the flow over d, and squaring gives it over
 * 2d, 4d and so on. A span is then one such jump for each binary digit of span / d, and a series for the rest. In a
 * compartment model all these matrices are non-negative, so nothing cancels and tiny values keep their relative accuracy.
 */
final class LinearFlow {
    /** Each squaring doubles the rounding error, so longer spans are left to the stepper. */
    private static final int LEVELS = 28;

    private static final double SHORT_STEP = 0.125;
    private static final double NEGLIGIBLE = 1e-16;

    /** Computes A and b from the constants. */
    static final class Code {
        private final int size;
        private final int[] constants;
        private final int firstEntry;
        private final Routine routine;
        private final int slots;

        Code(Equations equations) {
            Graph graph = equations.graph();
            size = equations.states().size();
            constants = Slots.of(equations.constants());
            var entries = new ArrayList<Term>();
            var atZero = new HashMap<Term, Term>();
            for (Term state : equations.variables()) {
                entries.addAll(Derivatives.of(graph, equations.rates(), state));
                atZero.put(state, graph.constant(0));
            }
            entries.addAll(graph.substitute(equations.rates(), atZero));
            List<Term> targets = graph.variables(entries.size());
            firstEntry = Slots.first(targets);
            routine = new Assignments().set(targets, entries).compileOnceBusy(graph);
            slots = graph.slots();
        }
    }

    private final Code code;
    private final int n;
    private final double[] memory;

    /** Matrices are stored by columns. */
    private final double[] a;

    private final double[] b;
    private final double[][] flows = new double[LEVELS][];

    /** Where the flow over each level takes the state 0. */
    private final double[][] drifts = new double[LEVELS][];

    private final double[] zero;
    private final double[] unit;
    private double[] term;
    private double[] scratch;
    private double shortStep;
    private int flowLevels;
    private int driftLevels;
    private boolean driven;

    LinearFlow(Code code) {
        this.code = code;
        n = code.size;
        memory = new double[code.slots];
        a = new double[n * n];
        b = new double[n];
        zero = new double[n];
        unit = new double[n];
        term = new double[n];
        scratch = new double[n];
        Arrays.setAll(flows, level -> new double[n * n]);
        Arrays.setAll(drifts, level -> new double[n]);
    }

    void setConstants(double[] constants) {
        Slots.write(constants, code.constants, memory);
        code.routine.run(memory);
        System.arraycopy(memory, code.firstEntry, a, 0, n * n);
        double norm = Double.MIN_NORMAL;
        for (int column = 0; column < n; column++) {
            double sum = 0;
            for (int row = 0; row < n; row++) {
                sum += Math.abs(a[column * n + row]);
            }
            norm = Math.max(norm, sum);
        }
        shortStep = SHORT_STEP / norm;
        flowLevels = 0;
        driftLevels = 0;
    }

    /** Advances {@code y} by {@code span} and returns true, or leaves it and returns false where that would be inexact. */
    boolean advance(double[] y, double[] infusion, double span) {
        if (!(span / shortStep < (1 << LEVELS))) {
            return false;
        }
        setForcing(infusion);
        int jumps = (int) (span / shortStep);
        series(y, b, span - jumps * shortStep);
        for (int level = 0; jumps != 0; level++, jumps >>= 1) {
            build(level);
            if ((jumps & 1) == 1) {
                multiply(flows[level], y, 0, driven ? drifts[level] : zero, scratch, 0);
                for (int i = 0; i < n; i++) {
                    y[i] = scratch[i];
                }
            }
        }
        return true;
    }

    private void setForcing(double[] infusion) {
        driven = false;
        for (int i = 0; i < n; i++) {
            double forcing = memory[code.firstEntry + n * n + i] + infusion[i];
            if (forcing != b[i]) {
                b[i] = forcing;
                driftLevels = 0;
            }
            driven |= forcing != 0;
        }
    }

    /** Makes sure of one level, given all below it. */
    private void build(int level) {
        if (level == flowLevels) {
            for (int column = 0; column < n; column++) {
                if (level == 0) {
                    Arrays.fill(unit, 0);
                    unit[column] = 1;
                    series(unit, zero, shortStep);
                    System.arraycopy(unit, 0, flows[0], column * n, n);
                } else {
                    multiply(flows[level - 1], flows[level - 1], column * n, zero, flows[level], column * n);
                }
            }
            flowLevels++;
        }
        if (driven && level == driftLevels) {
            if (level == 0) {
                Arrays.fill(drifts[0], 0);
                series(drifts[0], b, shortStep);
            } else {
                multiply(flows[level - 1], drifts[level - 1], 0, drifts[level - 1], drifts[level], 0);
            }
            driftLevels++;
        }
    }

    private void series(double[] y, double[] forcing, double span) {
        multiply(a, y, 0, forcing, term, 0);
        // The far end of a chain of n compartments is first reached by the n-th term.
        for (int order = 1; order <= n + 12; order++) {
            double factor = span / order;
            boolean done = true;
            for (int i = 0; i < n; i++) {
                term[i] *= factor;
                y[i] += term[i];
                done &= Math.abs(term[i]) <= NEGLIGIBLE * Math.abs(y[i]);
            }
            if (done) {
                return;
            }
            multiply(a, term, 0, zero, scratch, 0);
            double[] previous = term;
            term = scratch;
            scratch = previous;
        }
    }

    /** result = matrix x + offset, for the n entries from {@code xFrom} and {@code resultFrom}. */
    private void multiply(double[] matrix, double[] x, int xFrom, double[] offset, double[] result, int resultFrom) {
        switch (n) {
            // Loops this short cost several times their arithmetic, and these are the sizes of most drug models.
            case 1 -> result[resultFrom] = offset[0] + matrix[0] * x[xFrom];
            case 2 -> {
                result[resultFrom] = offset[0] + matrix[0] * x[xFrom] + matrix[2] * x[xFrom + 1];
                result[resultFrom + 1] = offset[1] + matrix[1] * x[xFrom] + matrix[3] * x[xFrom + 1];
            }
            case 3 -> {
                for (int row = 0; row < 3; row++) {
                    result[resultFrom + row] = offset[row]
                            + matrix[row] * x[xFrom]
                            + matrix[3 + row] * x[xFrom + 1]
                            + matrix[6 + row] * x[xFrom + 2];
                }
            }
            default -> {
                for (int row = 0; row < n; row++) {
                    double sum = offset[row];
                    for (int column = 0; column < n; column++) {
                        sum += matrix[column * n + row] * x[xFrom + column];
                    }
                    result[resultFrom + row] = sum;
                }
            }
        }
    }
}
