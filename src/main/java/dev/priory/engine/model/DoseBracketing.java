package dev.priory.engine.model;

import dev.priory.engine.ode.SignalSummary;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Judges ascending amounts of a dose for one node after another, from few simulations. Not thread-safe.
 *
 * <p>It simulates the least and the greatest amount, and bounds the measures of the others by what {@link DoseMonotonicity}
 * proves. An amount is settled once all values within its bounds give one verdict. Of the others, the one furthest from
 * any simulated amount is simulated next. A linear system is first run at a rough tolerance, with a margin for that, and
 * at its own only where the margin leaves the verdict open.
 */
final class DoseBracketing {
    private static final double ROUGH = 1e-4;

    /** A measure is trusted to this many tolerances of its size, and one more of its largest size at any amount. */
    private static final double MARGIN = 20;

    /** For each condition and amount. */
    final double[][] verdicts;

    private final double[] amounts;
    private final boolean linear;
    private final double tolerance;
    private final List<Condition> conditions;
    private final double[][] memories;
    private final SignalSummary[] summaries;
    private final IntFunction<Runner> newRunner;
    private final @Nullable Runner[] runners;

    /** For each amount, the tolerance at which it was simulated, or 0. */
    private final double[] tolerances;

    private final boolean[] settled;
    private final double[][] measures;
    private final double[][] margins;
    private final double[] largest;
    private final double[] lows;
    private final double[] highs;

    /** The simulated amounts, ascending. */
    private final int[] rungs;

    private int rungCount;
    private boolean failed;

    DoseBracketing(
            double[] amounts,
            DoseMonotonicity response,
            double tolerance,
            List<Condition> conditions,
            IntFunction<Runner> newRunner) {
        this.amounts = amounts;
        this.linear = response == DoseMonotonicity.LINEAR;
        this.tolerance = tolerance;
        this.conditions = conditions;
        this.newRunner = newRunner;
        memories = conditions.stream().map(Condition::newMemory).toArray(double[][]::new);
        summaries = conditions.stream().flatMap(c -> c.summaries.stream()).toArray(SignalSummary[]::new);
        runners = new Runner[amounts.length];
        verdicts = new double[conditions.size()][amounts.length];
        tolerances = new double[amounts.length];
        settled = new boolean[amounts.length];
        measures = new double[amounts.length][summaries.length];
        margins = new double[amounts.length][summaries.length];
        largest = new double[summaries.length];
        lows = new double[summaries.length];
        highs = new double[summaries.length];
        rungs = new int[amounts.length];
    }

    /** Fills {@link #verdicts}. */
    void climb(double[] node) {
        Arrays.fill(tolerances, 0);
        Arrays.fill(settled, false);
        Arrays.fill(largest, 0);
        failed = false;
        simulate(node, amounts.length - 1);
        for (int next = amounts.length > 1 ? 0 : settle(); next >= 0; next = settle()) {
            simulate(node, next);
        }
    }

    private void simulate(double[] node, int amount) {
        // After a failure, run as a prediction does: that stops at a certain verdict, and may never meet the failure.
        boolean verdictOnly = failed;
        Runner runner = verdictOnly ? newRunner.apply(amount).verdictOnly() : runners[amount];
        if (runner == null) {
            runner = newRunner.apply(amount);
            runners[amount] = runner;
        }
        tolerances[amount] = linear && !failed && tolerances[amount] == 0 ? Math.max(ROUGH, tolerance) : tolerance;
        runner.loosenTo(tolerances[amount]);
        boolean completed = runner.run(node);
        failed |= !completed;
        for (int m = 0; m < summaries.length; m++) {
            double size = Math.abs(runner.measures[m]);
            failed |= !Double.isFinite(size);
            largest[m] = Math.max(largest[m], size);
            measures[amount][m] = runner.measures[m];
            margins[amount][m] = tolerances[amount] * (MARGIN * size + largest[m]);
        }
        settled[amount] = verdictOnly || (!failed && tolerances[amount] == tolerance);
        for (int c = 0; c < verdicts.length; c++) {
            conditions.get(c).load(memories[c], runner);
            verdicts[c][amount] = completed ? conditions.get(c).at(memories[c], runner.measures) : Double.NaN;
        }
    }

    /** Settles what the bounds allow, and returns the amount to simulate next, or -1. After a failure there are no bounds. */
    private int settle() {
        rungCount = 0;
        for (int amount = 0; amount < amounts.length; amount++) {
            if (tolerances[amount] > 0) {
                rungs[rungCount++] = amount;
            }
        }
        int next = -1;
        int furthest = -1;
        int above = 0;
        for (int amount = 0; amount < amounts.length; amount++) {
            above += rungs[above] < amount ? 1 : 0;
            int below = rungs[above] == amount ? above : above - 1;
            if (!settled[amount] && !failed) {
                bound(amount, below, above);
                settled[amount] = decide(amount);
            }
            int distance = Math.min(amount - rungs[below], rungs[above] - amount);
            if (!settled[amount] && distance > furthest) {
                next = amount;
                furthest = distance;
            }
        }
        return next;
    }

    /** {@code below} and {@code above} are places among the rungs. */
    private void bound(int amount, int below, int above) {
        for (int m = 0; m < summaries.length; m++) {
            double low = measures[rungs[below]][m] - margins[rungs[below]][m];
            double high = measures[rungs[above]][m] + margins[rungs[above]][m];
            if (linear && below != above) {
                // A concave function lies above a chord between its ends, and below it beyond them.
                if (summaries[m] != SignalSummary.PEAK) {
                    low = Math.max(low, chord(below, amount, m, -1));
                    high = Math.min(high, Math.min(chord(below - 1, amount, m, 1), chord(above, amount, m, 1)));
                }
                if (summaries[m] != SignalSummary.TROUGH) {
                    high = Math.min(high, chord(below, amount, m, 1));
                    low = Math.max(low, Math.max(chord(below - 1, amount, m, -1), chord(above, amount, m, -1)));
                }
            }
            lows[m] = low;
            highs[m] = high;
        }
    }

    /** The line through a rung and the next, moved to one side by their margins. It is infinitely far if there is none. */
    private double chord(int rung, int amount, int m, int side) {
        if (rung < 0 || rung + 1 >= rungCount) {
            return side * Double.POSITIVE_INFINITY;
        }
        int from = rungs[rung];
        int to = rungs[rung + 1];
        double share = (amounts[amount] - amounts[from]) / (amounts[to] - amounts[from]);
        return (1 - share) * measures[from][m]
                + share * measures[to][m]
                + side * (Math.abs(1 - share) * margins[from][m] + Math.abs(share) * margins[to][m]);
    }

    private boolean decide(int amount) {
        for (int c = 0; c < verdicts.length; c++) {
            verdicts[c][amount] = conditions.get(c).throughout(memories[c], lows, highs);
            if (Double.isNaN(verdicts[c][amount])) {
                return false;
            }
        }
        return true;
    }
}
