package dev.priory.engine.model;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Interpreter;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.Equations;
import dev.priory.engine.ode.OdeSystem;
import dev.priory.engine.patient.Dose;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model as it is in the endless past of steady-state doses into some inputs.
 *
 * <p>In that past only the doses and the model's {@link Rhythms} go on. All else stands as it is at the past's end: the
 * covariates, the time, and the states that do not settle. A state settles if its rate depends on the state itself, and
 * the doses reach it or a state that it acts on. So an area, a clock and another drug keep their values.
 */
final class EndlessPast {
    /** The cycle of constant infusions, which any length would serve. */
    private static final double ANY_LENGTH = 24;

    private static final double INTERVAL_MISFIT = 1e-6;

    /** As a share of a period. A rhythm's is often written with a rounded pi, or is estimated. */
    private static final double RHYTHM_MISFIT = 1e-3;

    /** Why there is no such past, or null. */
    final @Nullable String refusal;

    /** The places, among the states of the {@link Dynamics}, of those that settle and of those that they read. */
    final int[] settling;

    final int[] standing;

    /** Its constants are those of the {@link Scope}, the moment just before the past's end, and the standing states. */
    final OdeSystem system;

    final Courier.Code couriers;

    private final List<String> names;
    private final Set<String> replacedInputs = new HashSet<>();
    private final List<Interpreter> periods;
    private final int[] constantSlots;
    private final int slots;

    EndlessPast(ParsedModel model, Lowered lowered, Dynamics dynamics, Set<String> inputs) {
        Scope scope = lowered.scope;
        Graph graph = scope.graph;
        List<Term> all = List.copyOf(scope.states.values());
        List<Term> variables = dynamics.keptStates.stream().map(all::get).toList();
        names = dynamics.keptStates.stream()
                .map(List.copyOf(model.states.keySet())::get)
                .toList();
        var still = new HashMap<Term, Term>();
        dynamics.idleStates.forEach(state -> still.put(all.get(state), graph.constant(0)));
        for (int slope = 1; slope < scope.covariatePieces.size(); slope += 2) {
            still.put(scope.covariatePieces.get(slope), graph.constant(0));
        }
        List<Term> rates = graph.substitute(
                dynamics.keptStates.stream().map(lowered.rates::get).toList(), still);

        List<String> inputNames = List.copyOf(model.inputs.keySet());
        int[] fed = IntStream.range(0, inputNames.size())
                .map(i -> inputs.contains(inputNames.get(i)) ? dynamics.couriers.states[i] : -1)
                .toArray();
        var links = new Links(rates, variables, fed);
        settling = links.settling.stream().mapToInt(i -> i).toArray();
        standing = links.standing.stream().mapToInt(i -> i).toArray();
        IntStream.range(0, fed.length)
                .filter(i -> links.settling.contains(dynamics.couriers.states[i]))
                .forEach(i -> replacedInputs.add(inputNames.get(i)));

        var formulas =
                new ArrayList<>(IntStream.of(settling).mapToObj(rates::get).toList());
        for (int i = 0; i < fed.length; i++) {
            // Other inputs give nothing here, so their rhythms must not count.
            for (Term term : graph.substitute(lowered.routes.get(i).terms(), still)) {
                formulas.add(inputs.contains(inputNames.get(i)) ? term : graph.constant(0));
            }
        }
        Term justBefore = graph.variable();
        var rhythms = new Rhythms(scope, formulas, scope.start, justBefore);
        List<Term> given =
                Stream.concat(scope.constants().stream(), Stream.of(justBefore)).toList();
        constantSlots = given.stream().mapToInt(Term::slot).toArray();
        periods = rhythms.periods.stream().distinct().map(Interpreter::new).toList();
        slots = graph.slots();

        var routes = new ArrayList<Lowered.Route>();
        int next = settling.length;
        for (Lowered.Route route : lowered.routes) {
            routes.add(new Lowered.Route(
                    route.pace(),
                    rhythms.stopped.subList(next, next + route.terms().size())));
            next += route.terms().size();
        }
        List<Integer> order = List.copyOf(links.settling);
        couriers = new Courier.Code(
                scope, given, routes, IntStream.of(fed).map(order::indexOf).toArray());
        List<Equations.State> states = IntStream.range(0, settling.length)
                .mapToObj(i -> {
                    Equations.State own = dynamics.system.equations().states().get(settling[i]);
                    return new Equations.State(
                            variables.get(settling[i]),
                            lowered.initial.get(dynamics.keptStates.get(settling[i])),
                            rhythms.stopped.get(i),
                            own.scale(),
                            IntStream.of(fed).anyMatch(state -> state == settling[i])
                                    ? own.inflow()
                                    : Equations.Inflow.NONE);
                })
                .toList();
        List<Term> constants = Stream.concat(
                        given.stream(), IntStream.of(standing).mapToObj(variables::get))
                .toList();
        system = new OdeSystem(
                new Equations(graph, scope.time, constants, states, List.of(), List.of(), List.of(), model.tolerance));
        refusal = refusal(links, rhythms, dynamics);
    }

    /** Whether what this input gave before is lost in the past. */
    boolean replaces(String input) {
        return replacedInputs.contains(input);
    }

    /** The name of a state of {@link #system}. */
    String name(int state) {
        return names.get(settling[state]);
    }

    /**
     * The shortest time after which the series and the rhythms all repeat, or NaN. A rhythm whose period is not known from
     * these {@code constants} is passed over.
     */
    double cycle(List<Dose> series, double[] constants) {
        double[] memory = new double[periods.isEmpty() ? 0 : slots];
        for (int i = 0; i < constantSlots.length && !periods.isEmpty(); i++) {
            memory[constantSlots[i]] = i < constants.length ? constants[i] : Double.NaN;
        }
        double[] beats = periods.stream()
                .mapToDouble(period -> period.evaluate(memory))
                .filter(period -> period > 0 && Double.isFinite(period))
                .toArray();
        double[] intervals = series.stream()
                .mapToDouble(Dose::interval)
                .filter(interval -> interval > 0)
                .sorted()
                .toArray();
        double step = intervals.length > 0 ? intervals[intervals.length - 1] : beats.length > 0 ? beats[0] : ANY_LENGTH;
        double shortest = intervals.length > 0 ? intervals[0] : step;
        for (int k = 1; k * step / shortest <= SubjectCheck.MOST_DOSES; k++) {
            if (fit(intervals, k * step, INTERVAL_MISFIT) && fit(beats, k * step, RHYTHM_MISFIT)) {
                return k * step;
            }
        }
        return Double.NaN;
    }

    private static boolean fit(double[] periods, double length, double misfit) {
        for (double period : periods) {
            if (Math.abs(length / period - Math.max(1, Math.rint(length / period))) > misfit) {
                return false;
            }
        }
        return true;
    }

    private @Nullable String refusal(Links links, Rhythms rhythms, Dynamics dynamics) {
        String remedy = "; list the earlier doses with a count";
        if (!links.piling.isEmpty()) {
            return "this model has no steady state: '" + names.get(links.piling.first())
                    + "' only accumulates, and it takes the doses or acts on other states" + remedy;
        }
        for (Equations.Event event : dynamics.system.equations().events()) {
            for (int state : event.states()) {
                if (links.settling.contains(state)) {
                    return "this model has no steady state: an event sets '" + names.get(state)
                            + "', and no event fires in the endless past" + remedy;
                }
            }
        }
        return rhythms.unclear
                ? "the steady state is unclear: the model rounds t, or has a wave in t without a fixed period. Write a rhythm with mod(t, period), sin or cos, or list the earlier doses with a count"
                : null;
    }

    /** Sorts the states by what their rates read. */
    private static final class Links {
        private final TreeSet<Integer> settling = new TreeSet<>();
        private final TreeSet<Integer> standing = new TreeSet<>();

        /** States that grow with each dose, and cannot be left standing. */
        private final TreeSet<Integer> piling = new TreeSet<>();

        Links(List<Term> rates, List<Term> variables, int[] fed) {
            Map<Term, Integer> places = new HashMap<>();
            variables.forEach(variable -> places.put(variable, places.size()));
            List<List<Integer>> reads = rates.stream()
                    .map(rate -> Term.reachable(List.of(rate)).stream()
                            .flatMap(term -> Stream.ofNullable(places.get(term)))
                            .toList())
                    .toList();
            List<Set<Integer>> sources =
                    reads.stream().map(read -> closure(read, reads::get)).toList();
            List<Integer> dosed =
                    IntStream.of(fed).filter(state -> state >= 0).boxed().toList();
            List<Integer> reached = IntStream.range(0, rates.size())
                    .filter(i -> dosed.contains(i) || dosed.stream().anyMatch(sources.get(i)::contains))
                    .boxed()
                    .toList();
            List<Integer> roots = reached.stream()
                    .filter(i -> dosed.contains(i) || sources.get(i).contains(i))
                    .toList();
            for (int i : closure(roots, state -> sources.get(state).contains(state) ? reads.get(state) : List.of())) {
                (sources.get(i).contains(i) ? settling : reached.contains(i) ? piling : standing).add(i);
            }
        }

        private static Set<Integer> closure(List<Integer> first, IntFunction<List<Integer>> next) {
            var seen = new HashSet<>(first);
            for (var open = new ArrayDeque<>(first); !open.isEmpty(); ) {
                next.apply(open.pop()).stream().filter(seen::add).forEach(open::push);
            }
            return seen;
        }
    }
}
