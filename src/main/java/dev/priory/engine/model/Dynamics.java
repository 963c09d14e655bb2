package dev.priory.engine.model;

import dev.priory.engine.expression.Assignments;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Routine;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.Equations;
import dev.priory.engine.ode.OdeSystem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario compiled for one set of dosed inputs. States that stay at 0 without a dose, and states that nothing reads,
 * are left out.
 */
final class Dynamics {
    private static final int MOST_PASTS = 32;

    final OdeSystem system;
    final Courier.Code couriers;
    final @Nullable ClosedForm closedForm;

    /** Where each observable stands among the outputs. The ingredients of its sd follow it. */
    final Map<String, Integer> outputOf = new HashMap<>();

    final int outputCount;
    final List<String> measures;

    /** Computes the windows from the constants. */
    final Routine timing;

    /** Computes the verdict from the constants and the measures. */
    final Routine verdict;

    final int timeSlot;
    final int[] constantSlots;
    final int[] fromSlots;
    final int[] toSlots;
    final int[] enoughSlots;
    final int[] resultSlots;
    final int verdictSlot;
    final int slots;

    /** The places in the model of the system's states, and of those that are left out as they stay at 0. */
    final List<Integer> keptStates;

    final Set<Integer> idleStates;

    private final Function<Set<String>, EndlessPast> newPast;
    private final Map<Set<String>, EndlessPast> pasts = new ConcurrentHashMap<>();

    /** {@code lowerAgain} gives the same formulas in a graph of their own. */
    Dynamics(
            ParsedModel model,
            Lowered lowered,
            @Nullable Success success,
            Set<String> dosedInputs,
            Supplier<Lowered> lowerAgain) {
        Scope scope = lowered.scope;
        Graph graph = scope.graph;
        List<Success.Measure> watched = success == null ? List.of() : success.measures;
        measures = watched.stream().map(Success.Measure::text).toList();
        timeSlot = scope.time.slot();
        constantSlots = scope.constants().stream().mapToInt(Term::slot).toArray();
        resultSlots = watched.stream().mapToInt(m -> m.result().slot()).toArray();

        var times = new Assignments();
        fromSlots =
                assign(graph, times, watched.stream().map(Success.Measure::from).toList());
        toSlots = assign(graph, times, watched.stream().map(Success.Measure::to).toList());
        enoughSlots = assign(
                graph,
                times,
                success == null
                        ? List.of()
                        : watched.stream().map(success::enough).toList());
        timing = times.compileOnceBusy(graph);
        var test = new Assignments();
        verdictSlot = success == null ? timeSlot : assign(graph, test, List.of(success.test))[0];
        verdict = test.compileOnceBusy(graph);
        slots = graph.slots();

        int place = 0;
        for (Map.Entry<String, Lowered.Reading> reading : lowered.readings.entrySet()) {
            outputOf.put(reading.getKey(), place);
            place += 1 + reading.getValue().ingredients().size();
        }
        outputCount = success == null ? place : 0;

        Map<Term, Equations.Inflow> dosed = model.inputs.values().stream()
                .filter(route -> dosedInputs.contains(route.input().name()))
                .collect(Collectors.toMap(
                        route -> scope.states.get(route.state()),
                        route -> route.input().pace() == Input.Pace.TRANSIT
                                ? Equations.Inflow.PULSES
                                : Equations.Inflow.DOSES,
                        (one, other) -> one == other ? one : Equations.Inflow.PULSES));
        List<Term> all = List.copyOf(scope.states.values());
        Map<Term, Term> idle = idleStates(lowered, all, dosed.keySet());
        Equations equations =
                reduced(model, lowered, success == null ? outputs(lowered) : List.of(), watched, dosed, idle);
        List<Term> kept =
                equations.states().stream().map(Equations.State::variable).toList();
        int[] inputStates = model.inputs.values().stream()
                .mapToInt(route -> kept.indexOf(scope.states.get(route.state())))
                .toArray();
        couriers = new Courier.Code(scope, scope.constants(), lowered.routes, inputStates);
        keptStates = kept.stream().map(all::indexOf).toList();
        idleStates = idle.keySet().stream().map(all::indexOf).collect(Collectors.toSet());
        List<String> names = List.copyOf(model.inputs.keySet());
        List<Term> routes = dosedInputs.stream()
                .flatMap(input -> lowered.routes.get(names.indexOf(input)).terms().stream())
                .toList();
        closedForm = ClosedForm.of(equations, scope, routes, watched);
        system = new OdeSystem(equations);
        newPast = inputs -> new EndlessPast(model, lowerAgain.get(), this, inputs);
    }

    /** The past of steady-state doses into these inputs. */
    EndlessPast past(Set<String> inputs) {
        if (pasts.size() > MOST_PASTS) {
            pasts.clear();
        }
        return pasts.computeIfAbsent(inputs, newPast);
    }

    /** Each state's place in {@code other}'s system, or -1 if it stays at 0 there; or null if that lacks one otherwise. */
    int @Nullable [] statesIn(Dynamics other) {
        return keptStates.stream()
                        .allMatch(state -> other.keptStates.contains(state) || other.idleStates.contains(state))
                ? keptStates.stream().mapToInt(other.keptStates::indexOf).toArray()
                : null;
    }

    static List<Term> outputs(Lowered lowered) {
        return lowered.readings.values().stream()
                .flatMap(reading -> Stream.concat(Stream.of(reading.value()), reading.ingredients().stream()))
                .toList();
    }

    private static int[] assign(Graph graph, Assignments into, List<Term> values) {
        List<Term> variables = graph.variables(values.size());
        into.set(variables, values);
        return variables.stream().mapToInt(Term::slot).toArray();
    }

    private static Equations reduced(
            ParsedModel model,
            Lowered lowered,
            List<Term> allOutputs,
            List<Success.Measure> watched,
            Map<Term, Equations.Inflow> dosed,
            Map<Term, Term> idle) {
        Scope scope = lowered.scope;
        Graph graph = scope.graph;
        List<Term> variables = List.copyOf(scope.states.values());
        List<Term> rates = graph.substitute(lowered.rates, idle);
        List<Term> outputs = graph.substitute(allOutputs, idle);
        List<Equations.Signal> signals = watched.stream()
                .map(Success.Measure::signal)
                .map(signal -> new Equations.Signal(
                        signal.summary(),
                        graph.substitute(List.of(signal.value()), idle).get(0)))
                .toList();

        Set<Term> needed = new HashSet<>(
                Term.reachable(Stream.concat(outputs.stream(), signals.stream().map(Equations.Signal::value))
                        .toList()));
        for (boolean grew = true; grew; ) {
            grew = needed.addAll(Term.reachable(IntStream.range(0, rates.size())
                    .filter(i -> needed.contains(variables.get(i)))
                    .mapToObj(rates::get)
                    .toList()));
            for (Equations.Event event : events(lowered, variables, needed, idle)) {
                grew |= needed.addAll(Term.reachable(List.of(event.when(), event.delay())));
                grew |= needed.addAll(Term.reachable(event.values()));
            }
        }
        List<ParsedModel.State> declared = List.copyOf(model.states.values());
        List<Equations.State> states = IntStream.range(0, rates.size())
                .filter(i -> needed.contains(variables.get(i)))
                .mapToObj(i -> new Equations.State(
                        variables.get(i),
                        lowered.initial.get(i),
                        rates.get(i),
                        declared.get(i).scale(),
                        dosed.getOrDefault(variables.get(i), Equations.Inflow.NONE)))
                .toList();
        return new Equations(
                graph,
                scope.time,
                scope.constants(),
                states,
                outputs,
                signals,
                events(lowered, variables, needed, idle),
                model.tolerance);
    }

    /** The events as far as they set needed states, which are counted among the needed ones. */
    private static List<Equations.Event> events(
            Lowered lowered, List<Term> variables, Set<Term> needed, Map<Term, Term> idle) {
        Graph graph = lowered.scope.graph;
        List<Term> kept = variables.stream().filter(needed::contains).toList();
        var events = new ArrayList<Equations.Event>();
        for (Equations.Event event : lowered.events) {
            var states = new ArrayList<Integer>();
            var terms = new ArrayList<>(List.of(event.when(), event.delay()));
            for (int i = 0; i < event.states().size(); i++) {
                int place = kept.indexOf(variables.get(event.states().get(i)));
                if (place >= 0) {
                    states.add(place);
                    terms.add(event.values().get(i));
                }
            }
            if (!states.isEmpty()) {
                List<Term> live = graph.substitute(terms, idle);
                events.add(new Equations.Event(
                        live.get(0),
                        live.get(1),
                        states,
                        live.subList(2, live.size()),
                        event.firesAtStart(),
                        event.valuesFromTrigger(),
                        event.persistent()));
            }
        }
        return events;
    }

    /** The largest set of states that start at 0, get no dose and no event, and have the rate 0 while they all are 0. */
    private static Map<Term, Term> idleStates(Lowered lowered, List<Term> variables, Set<Term> dosed) {
        Graph graph = lowered.scope.graph;
        var idle = new HashMap<Term, Term>();
        for (int i = 0; i < variables.size(); i++) {
            if (lowered.initial.get(i).is(0) && !dosed.contains(variables.get(i))) {
                idle.put(variables.get(i), graph.constant(0));
            }
        }
        lowered.events.forEach(event -> event.states().forEach(state -> idle.remove(variables.get(state))));
        for (boolean shrank = true; shrank; ) {
            List<Term> rates = graph.substitute(lowered.rates, idle);
            shrank = idle.keySet()
                    .removeIf(state -> !rates.get(variables.indexOf(state)).is(0));
        }
        return idle;
    }
}
