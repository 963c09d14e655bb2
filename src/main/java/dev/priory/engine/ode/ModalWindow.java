package dev.priory.engine.ode;

import dev.priory.engine.expression.ColumnRoutine;
import java.util.Arrays;
import java.util.List;

/**
 * Summarises one signal of a {@link ModalFlow}, stretch by stretch. Within a stretch the signal is an
 * {@link ExponentialSum}, so its area is a formula and its extremes lie at its ends or turns. Not thread-safe.
 */
final class ModalWindow {
    /** The error of a sum, as a share of its size. */
    private static final double ROUNDING = 1e-15;

    /** The relative error that a summary may have. Steps at the default tolerance leave a hundred times this. */
    private static final double ALLOWED = 1e-9;

    final double[] results = new double[ColumnRoutine.LANES];

    private final SignalSummary summary;
    private final double[][] rates;
    private final double[] offset;

    /** For each mode, its part of the signal at the start of the stretch and of the signal's inflow, and their sizes. */
    private final double[][] levels;

    private final double[][] inflows;
    private final double[][] levelSizes;
    private final double[][] inflowSizes;

    /** For an area, its error. For an extreme, the furthest that it could truly be. For a time, the signal's error. */
    private final double[] doubts = new double[ColumnRoutine.LANES];

    /** For a time, the signal's greatest distance from 0. */
    private final double[] scales = new double[ColumnRoutine.LANES];

    private final ExponentialSum sum;

    /** A trough is the peak of the opposite. */
    private final double sign;

    private int lanes;
    private boolean open;

    ModalWindow(SignalSummary summary, List<double[]> rates, double[] offset) {
        this.summary = summary;
        this.rates = rates.toArray(double[][]::new);
        this.offset = offset;
        int n = rates.size();
        levels = ColumnRoutine.newColumns(n);
        inflows = ColumnRoutine.newColumns(n);
        levelSizes = ColumnRoutine.newColumns(n);
        inflowSizes = ColumnRoutine.newColumns(n);
        sum = new ExponentialSum(n);
        sign = summary == SignalSummary.TROUGH ? -1 : 1;
    }

    void begin(int laneCount) {
        lanes = laneCount;
        open = false;
        Arrays.fill(results, isExtreme() ? Double.NEGATIVE_INFINITY : 0);
        Arrays.fill(doubts, isExtreme() ? Double.NEGATIVE_INFINITY : 0);
        Arrays.fill(scales, 0);
    }

    void open() {
        open = true;
        clear();
    }

    boolean isOpen() {
        return open;
    }

    /** Takes in one store, before the stretch. */
    void add(int mode, double[] weight, double[] size, double[] store, double[] bolus, double[] inflow) {
        ModalFlow.addProduct(levels[mode], weight, store, lanes);
        ModalFlow.addProduct(levels[mode], weight, bolus, lanes);
        ModalFlow.addProduct(inflows[mode], weight, inflow, lanes);
        ModalFlow.addSize(levelSizes[mode], size, store, lanes);
        ModalFlow.addSize(levelSizes[mode], size, bolus, lanes);
        ModalFlow.addSize(inflowSizes[mode], size, inflow, lanes);
    }

    /** Takes in the stretch whose stores were added. */
    void pass(Decays.Decay decay) {
        if (open) {
            for (int i = 0; i < lanes; i++) {
                if (decay.span()[i] > 0 && summary == SignalSummary.AREA) {
                    addArea(i, decay);
                } else if (decay.span()[i] > 0) {
                    follow(i, decay);
                }
            }
            clear();
        }
    }

    /** Whether the summary is the signal's value at the end, as the window has no length. */
    boolean needsValue() {
        return !open && (isExtreme() || summary == SignalSummary.VALUE);
    }

    void close(double[] value, boolean[] unsound) {
        if (needsValue()) {
            System.arraycopy(value, 0, results, 0, lanes);
        }
        for (int i = 0; i < lanes && open; i++) {
            double error = isExtreme() ? doubts[i] - results[i] : doubts[i];
            double scale = summary == SignalSummary.TIME_POSITIVE ? scales[i] : Math.abs(results[i]);
            unsound[i] |= !(error - ALLOWED * scale <= 0);
            results[i] = sign * results[i] + 0.0;
        }
        open = false;
    }

    private boolean isExtreme() {
        return summary == SignalSummary.PEAK || summary == SignalSummary.TROUGH;
    }

    private void addArea(int i, Decays.Decay decay) {
        double span = decay.span()[i];
        double area = offset[i] * span;
        double size = 0;
        for (int mode = 0; mode < rates.length; mode++) {
            double filled = decay.filled()[mode][i];
            double inverse = 1 / rates[mode][i];
            area += levels[mode][i] * filled + inflows[mode][i] * (filled - span) * inverse;
            size += levelSizes[mode][i] * filled + inflowSizes[mode][i] * (filled + span) * Math.abs(inverse);
        }
        results[i] += area;
        doubts[i] += ROUNDING * size;
    }

    private void follow(int i, Decays.Decay decay) {
        double first = offset[i];
        double last = first;
        double firstSize = 0;
        double lastSize = 0;
        boolean rises = false;
        boolean falls = false;
        for (int mode = 0; mode < rates.length; mode++) {
            double left = decay.left()[mode][i];
            double filled = decay.filled()[mode][i];
            first += levels[mode][i];
            firstSize += levelSizes[mode][i];
            last += levels[mode][i] * left + inflows[mode][i] * filled;
            lastSize += levelSizes[mode][i] * left + inflowSizes[mode][i] * filled;
            double slope = rates[mode][i] * levels[mode][i] + inflows[mode][i];
            rises |= slope > 0;
            falls |= slope < 0;
        }
        consider(i, first, firstSize);
        consider(i, last, lastSize);
        if (!Double.isFinite(firstSize + lastSize + first + last)) {
            doubts[i] = Double.NaN;
            return;
        }
        if (isExtreme() && !(rises && falls)) {
            return;
        }
        for (int mode = 0; mode < rates.length; mode++) {
            sum.set(mode, rates[mode][i], levels[mode][i], inflows[mode][i]);
        }
        double span = decay.span()[i];
        int turns = sum.findTurns(offset[i], span);
        double from = 0;
        double before = first;
        for (int turn = 0; turn <= turns; turn++) {
            double to = turn < turns ? sum.turn(turn) : span;
            double after = turn < turns ? sum.value(to) : last;
            if (turn < turns) {
                consider(i, after, firstSize + lastSize);
            }
            if (summary == SignalSummary.TIME_POSITIVE && (before > 0 || after > 0)) {
                results[i] += (after > 0 ? to : sum.crossing(from, to)) - (before > 0 ? from : sum.crossing(from, to));
            }
            from = to;
            before = after;
        }
    }

    private void consider(int i, double value, double size) {
        if (isExtreme()) {
            double reach = sign * value + ROUNDING * size;
            if (reach > results[i]) {
                results[i] = Math.max(results[i], sign * value);
                doubts[i] = Math.max(doubts[i], reach);
            }
        } else {
            scales[i] = Math.max(scales[i], Math.abs(value));
            doubts[i] = Math.max(doubts[i], ROUNDING * size);
        }
    }

    private void clear() {
        for (int mode = 0; mode < rates.length; mode++) {
            Arrays.fill(levels[mode], 0, lanes, 0);
            Arrays.fill(inflows[mode], 0, lanes, 0);
            Arrays.fill(levelSizes[mode], 0, lanes, 0);
            Arrays.fill(inflowSizes[mode], 0, lanes, 0);
        }
    }
}
