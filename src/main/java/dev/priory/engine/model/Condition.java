package dev.priory.engine.model;

import dev.priory.engine.expression.CompiledFunction;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.SignalSummary;
import java.util.ArrayList;
import java.util.List;

/** The test of one part of a success condition, apart from the simulation that gives its measures. */
final class Condition {
    /** A box has two to the power of this many corners at most. */
    private static final int MOST_IN_A_BOX = 6;

    final List<SignalSummary> summaries;

    /** Whether {@link #throughout} can be used. */
    final boolean decidesBoxes;

    /** The length of a memory. */
    final int slots;

    private final CompiledFunction test;
    private final int first;

    /** The part's measures stand from {@code first} on among those of the whole. */
    Condition(Success part, Lowered lowered, int first) {
        this.first = first;
        summaries = part.measures.stream().map(m -> m.signal().summary()).toList();
        decidesBoxes = summaries.size() <= MOST_IN_A_BOX && DoseMonotonicity.turnsOnce(part);
        List<Term> arguments = new ArrayList<>(
                part.measures.stream().map(Success.Measure::result).toList());
        arguments.addAll(lowered.scope.constants());
        test = new CompiledFunction(arguments, part.test);
        slots = newMemory().length;
    }

    double[] newMemory() {
        return test.newMemory();
    }

    /** Takes the parameters and covariates of the runner's last run. */
    void load(double[] memory, Runner runner) {
        System.arraycopy(runner.constants(), 0, memory, summaries.size(), runner.constants().length);
    }

    /** 1, 0 or NaN, as {@link Runner#verdict}. */
    double at(double[] memory, double[] measures) {
        for (int i = 0; i < summaries.size(); i++) {
            memory[i] = Double.isFinite(measures[first + i]) ? measures[first + i] : Double.NaN;
        }
        return test.apply(memory);
    }

    /** The verdict if it is the same for all measures within these bounds, and else NaN. */
    double throughout(double[] memory, double[] lows, double[] highs) {
        double verdict = at(memory, lows);
        for (int corner = (1 << summaries.size()) - 1; corner > 0; corner--) {
            for (int i = 0; i < summaries.size(); i++) {
                memory[i] = ((corner >> i) & 1) == 0 ? lows[first + i] : highs[first + i];
            }
            if (test.apply(memory) != verdict) {
                return Double.NaN;
            }
        }
        return verdict;
    }
}
