package dev.priory.engine.ode;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A system of differential equations, as terms of one graph.
 *
 * @param constants the variables that a schedule supplies
 * @param outputs the values reported at each observation
 * @param tolerance the relative error allowed in one step
 */
public record Equations(
        Graph graph,
        Term time,
        List<Term> constants,
        List<State> states,
        List<Term> outputs,
        List<Signal> signals,
        List<Event> events,
        double tolerance) {
    /** What a schedule may add to a state. */
    public enum Inflow {
        NONE,
        /** Boluses and infusions. */
        DOSES,
        /** Those, and {@link GammaPulse}s. */
        PULSES
    }

    /**
     * One equation.
     *
     * @param initial a term in the constants
     * @param scale the size below which errors count as absolute, or 0 to keep them relative
     */
    public record State(Term variable, Term initial, Term rate, double scale, Inflow inflow) {}

    /**
     * Gives new values to some states, a {@code delay} after a condition turns true. Of those that are due together, the
     * first in the list goes first. Nothing fires before time 0.
     *
     * @param when a term in the time, the constants and states whose rate is 0
     * @param firesAtStart whether a condition that holds at time 0 has just turned true
     * @param valuesFromTrigger whether the values are worked out when the condition turns, and not when the event fires
     * @param persistent whether it fires even if the condition has turned false again by then
     */
    public record Event(
            Term when,
            Term delay,
            List<Integer> states,
            List<Term> values,
            boolean firesAtStart,
            boolean valuesFromTrigger,
            boolean persistent) {}

    /** A value that is summarised over a window of time. */
    public record Signal(SignalSummary summary, Term value) {}

    List<Term> variables() {
        return states.stream().map(State::variable).toList();
    }

    List<Term> rates() {
        return states.stream().map(State::rate).toList();
    }

    /** Whether the formulas are, by their form, linear in the states and free of the time. */
    boolean isLinear(List<Term> formulas) {
        Set<Term> varying = Term.dependents(formulas, varying());
        for (Term term : Term.reachable(formulas)) {
            boolean linear = !varying.contains(term)
                    || switch (term.op()) {
                        case VARIABLE -> !term.equals(time);
                        case ADD, SUBTRACT, NEGATE -> true;
                        case MULTIPLY -> !varying.containsAll(term.arguments());
                        case DIVIDE -> !varying.contains(term.argument(1));
                        case IF -> !varying.contains(term.argument(0));
                        default -> false;
                    };
            if (!linear) {
                return false;
            }
        }
        return true;
    }

    /** The time and the states. */
    List<Term> varying() {
        return Stream.concat(Stream.of(time), variables().stream()).toList();
    }
}
