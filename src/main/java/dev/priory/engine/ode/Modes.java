package dev.priory.engine.ode;

import dev.priory.engine.expression.ColumnRoutine;
import dev.priory.engine.expression.Derivatives;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A small linear system y' = A y + b, prepared to be solved in closed form by a {@link ModalFlow}. Threads may share it.
 *
 * <p>A reading is a linear function of the states: first each state itself, and then each signal of a window.
 */
public final class Modes {
    /** The formulas of the weights grow with the factorial of this. */
    private static final int MOST_STATES = 6;

    /** Makes a rate of 0 safe to divide by, and is lost in any other. */
    private static final double NEARLY_ZERO = -1e-150;

    final int size;
    final int parameters;
    final int sharedConstants;
    final int outputs;
    final List<SignalSummary> summaries;
    final Spectrum spectrum;

    /**
     * From the constants: b, the initial values, the signals' values at y = 0, then the {@link #invariants} of the readout,
     * and then the {@link #coefficients}.
     */
    final ColumnRoutine prepare;

    final int invariants;

    /** How many entries of A and of the signals' gradients are not 0. */
    final int coefficients;

    final boolean[] forced;
    final boolean[] startsFilled;

    /** From the coefficients: the rates, and then their inverses. */
    final ColumnRoutine rates;

    /** For each source, from the coefficients and the rates: weights, each followed by its size. */
    final ColumnRoutine[] weights;

    /** For each source, reading and mode, the place of its weight, or -1 if that is 0. */
    final int[][][] places;

    /** From the invariants, the states and the time: the outputs, and then the signals. */
    final ColumnRoutine readout;

    final boolean[] readOut;

    private Modes(Equations equations, int parameters, Graph own, Term[][] gradients, Map<Term, Term> meanings) {
        Graph graph = equations.graph();
        size = equations.states().size();
        this.parameters = parameters;
        sharedConstants = equations.constants().size() - parameters;
        outputs = equations.outputs().size();
        summaries = equations.signals().stream().map(Equations.Signal::summary).toList();
        spectrum = new Spectrum(own, Arrays.copyOf(gradients, size));
        coefficients = meanings.size();

        List<Term> shown = Stream.concat(
                        equations.outputs().stream(),
                        equations.signals().stream().map(Equations.Signal::value))
                .toList();
        List<Term> fixed = Graph.invariantParts(shown, equations.varying());
        invariants = fixed.size();
        readout = new ColumnRoutine(
                Stream.concat(fixed.stream(), equations.variables().stream()).toList(),
                List.of(equations.time()),
                shown);
        Set<Term> read = new HashSet<>(Term.reachable(shown));

        var atZero = new HashMap<Term, Term>();
        equations.variables().forEach(state -> atZero.put(state, graph.constant(0)));
        var prepared = new ArrayList<>(graph.substitute(equations.rates(), atZero));
        equations.states().forEach(state -> prepared.add(state.initial()));
        prepared.addAll(graph.substitute(watched(equations), atZero));
        prepared.addAll(fixed);
        prepared.addAll(meanings.values());
        List<Term> constants = equations.constants();
        prepare = new ColumnRoutine(
                constants.subList(0, parameters), constants.subList(parameters, constants.size()), prepared);

        forced = new boolean[size];
        startsFilled = new boolean[size];
        readOut = new boolean[size];
        weights = new ColumnRoutine[size];
        places = new int[size][gradients.length][size];
        List<Term> known = List.copyOf(meanings.keySet());
        for (int state = 0; state < size; state++) {
            forced[state] = !prepared.get(state).is(0);
            startsFilled[state] = !prepared.get(size + state).is(0);
            readOut[state] = read.contains(equations.variables().get(state));
            weights[state] = new ColumnRoutine(
                    Stream.concat(known.stream(), spectrum.rates.stream()).toList(),
                    List.of(),
                    weights(own, gradients, state));
        }
        List<Term> roots = spectrum.roots().stream()
                .map(root -> own.add(root, own.constant(NEARLY_ZERO)))
                .toList();
        rates = new ColumnRoutine(
                known,
                List.of(),
                Stream.concat(roots.stream(), roots.stream().map(own::reciprocal))
                        .toList());
    }

    /**
     * Null unless the rates and the windows' signals are linear with constant coefficients, and have a closed form.
     *
     * @param parameters how many of the constants, which come first, differ between lanes
     */
    public static @Nullable Modes of(Equations equations, int parameters) {
        int n = equations.states().size();
        List<Term> linear = Stream.concat(equations.rates().stream(), watched(equations).stream())
                .toList();
        if (n > MOST_STATES
                || !equations.events().isEmpty()
                || equations.states().stream().anyMatch(state -> state.inflow() == Equations.Inflow.PULSES)
                || !equations.isLinear(linear)) {
            return null;
        }
        var own = new Graph();
        var meanings = new LinkedHashMap<Term, Term>();
        Term[][] gradients = new Term[linear.size()][n];
        for (int column = 0; column < n; column++) {
            List<Term> slopes = Derivatives.of(
                    equations.graph(), linear, equations.variables().get(column));
            for (int row = 0; row < gradients.length; row++) {
                gradients[row][column] = slopes.get(row).is(0) ? own.constant(0) : own.variable();
                if (!slopes.get(row).is(0)) {
                    meanings.put(gradients[row][column], slopes.get(row));
                }
            }
        }
        return new Spectrum(own, Arrays.copyOf(gradients, n)).hasClosedForm()
                ? new Modes(equations, parameters, own, gradients, meanings)
                : null;
    }

    /** A value at one time may be any formula, so 0 stands in for it. */
    private static List<Term> watched(Equations equations) {
        return equations.signals().stream()
                .map(signal -> signal.summary() == SignalSummary.VALUE
                        ? equations.graph().constant(0)
                        : signal.value())
                .toList();
    }

    private List<Term> weights(Graph g, Term[][] gradients, int source) {
        var results = new ArrayList<Term>();
        for (int mode = 0; mode < size; mode++) {
            var ofStates = new ArrayList<Spectrum.Sized>();
            for (int i = 0; i < size; i++) {
                ofStates.add(spectrum.weight(i, source, mode));
            }
            for (int reading = 0; reading < gradients.length; reading++) {
                Term value = g.constant(0);
                Term magnitude = value;
                for (int i = 0; i < size; i++) {
                    Term gain = reading < size ? g.constant(reading == i ? 1 : 0) : gradients[reading][i];
                    value = g.add(value, g.multiply(gain, ofStates.get(i).value()));
                    magnitude = g.add(
                            magnitude,
                            g.multiply(g.apply(Op.ABS, gain), ofStates.get(i).size()));
                }
                places[source][reading][mode] = value.is(0) ? -1 : results.size();
                results.addAll(value.is(0) ? List.of() : List.of(value, magnitude));
            }
        }
        return results;
    }
}
