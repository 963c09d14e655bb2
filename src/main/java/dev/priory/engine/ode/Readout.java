package dev.priory.engine.ode;

import dev.priory.engine.expression.Assignments;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Routine;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The compiled formulas that are read off the state: initial values, outputs and signals. */
final class Readout {
    private final int time;
    private final int[] constants;
    private final int[] states;
    private final int firstInitial;
    private final int firstOutput;
    private final int outputCount;
    private final int signalSlot;
    private final Routine prepare;
    private final Routine observe;
    private final List<Routine> signals = new ArrayList<>();

    /** For each signal, the states that it reads. */
    private final List<int[]> signalStates = new ArrayList<>();

    /** For each signal, the state that it is, or -1 if it takes a formula. */
    final int[] plainStates;

    private final int slots;

    Readout(Equations equations) {
        Graph graph = equations.graph();
        time = equations.time().slot();
        constants = Slots.of(equations.constants());
        states = Slots.of(equations.variables());
        outputCount = equations.outputs().size();
        List<Term> initial = graph.variables(states.length);
        List<Term> outputs = graph.variables(outputCount);
        Term signal = graph.variable();
        firstInitial = Slots.first(initial);
        firstOutput = Slots.first(outputs);
        signalSlot = signal.slot();

        var once = new Assignments()
                .set(
                        initial,
                        equations.states().stream()
                                .map(Equations.State::initial)
                                .toList());
        observe = new Assignments()
                .set(outputs, once.hoist(graph, equations.outputs(), equations.varying()))
                .compileOnceBusy(graph);
        List<Term> values =
                equations.signals().stream().map(Equations.Signal::value).toList();
        plainStates = values.stream().mapToInt(equations.variables()::indexOf).toArray();
        for (Term value : once.hoist(graph, values, equations.varying())) {
            signals.add(new Assignments().set(signal, value).compileOnceBusy(graph));
            Set<Term> read = new HashSet<>(Term.reachable(List.of(value)));
            signalStates.add(IntStream.range(0, states.length)
                    .filter(i -> read.contains(equations.states().get(i).variable()))
                    .toArray());
        }
        prepare = once.compileOnceBusy(graph);
        slots = graph.slots();
    }

    double[] newMemory() {
        return new double[slots];
    }

    void setConstants(double[] memory, double[] values) {
        Slots.write(values, constants, memory);
        prepare.run(memory);
    }

    void initialState(double[] memory, double[] y) {
        System.arraycopy(memory, firstInitial, y, 0, states.length);
    }

    void observe(double[] memory, double t, double[] y, double[] outputs, int observation) {
        memory[time] = t;
        Slots.write(y, states, memory);
        observe.run(memory);
        for (int i = 0; i < outputCount; i++) {
            outputs[observation * outputCount + i] = memory[firstOutput + i];
        }
    }

    double signal(double[] memory, int signal, double t, IntToDoubleFunction state) {
        memory[time] = t;
        for (int i : signalStates.get(signal)) {
            memory[states[i]] = state.applyAsDouble(i);
        }
        signals.get(signal).run(memory);
        return memory[signalSlot];
    }
}
