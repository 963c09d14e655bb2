package dev.priory.engine.ode;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import java.util.List;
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
        double tolerance) {
    /**
     * One equation.
     *
     * @param initial a term in the constants
     * @param scale the size below which errors count as absolute, or 0 to keep them relative
     * @param dosed whether a schedule may dose this state
     */
    public record State(Term variable, Term initial, Term rate, double scale, boolean dosed) {}

    /** A value that is summarised over a window of time. */
    public record Signal(SignalSummary summary, Term value) {}

    List<Term> variables() {
        return states.stream().map(State::variable).toList();
    }

    List<Term> rates() {
        return states.stream().map(State::rate).toList();
    }

    /** The time and the states. */
    List<Term> varying() {
        return Stream.concat(Stream.of(time), variables().stream()).toList();
    }
}
