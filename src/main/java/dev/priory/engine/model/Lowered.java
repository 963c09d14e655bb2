package dev.priory.engine.model;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.Equations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All formulas of a model as terms. Building one finds the mistakes in their names, and always gives the same order. */
final class Lowered {
    /**
     * An observable.
     *
     * @param sd a term in {@code predicted}, {@code observed} and the ingredients; null without an error model
     * @param ingredients the parts of the sd that come from the simulation
     */
    record Reading(Term value, @Nullable Term sd, List<Term> ingredients) {}

    /** An input's lag, its fraction, and then the terms of its pace. */
    record Route(Input.Pace pace, List<Term> terms) {}

    final Scope scope;
    final Term predicted;
    final Term observed;
    final List<Term> initial = new ArrayList<>();
    final List<Term> rates = new ArrayList<>();
    final List<Route> routes = new ArrayList<>();

    /** Their states are counted among all of the model's. */
    final List<Equations.Event> events = new ArrayList<>();

    final Map<String, Reading> readings = new LinkedHashMap<>();

    private final ParsedModel model;

    Lowered(ParsedModel model, Map<String, LocatedFormula> replacements, Findings findings) {
        this.model = model;
        scope = new Scope(model, replacements, findings);
        Graph graph = scope.graph;
        predicted = graph.variable();
        observed = graph.variable();
        for (ParsedModel.State state : model.states.values()) {
            Term value =
                    scope.stateless(state.initial(), "an initial value may use parameters, constants and covariates");
            initial.add(graph.substitute(List.of(value), Map.of(scope.time, scope.start))
                    .get(0));
            rates.add(scope.term(state.rate()));
        }
        for (ParsedModel.Route route : model.inputs.values()) {
            routes.add(new Route(
                    route.input().pace(),
                    route.formulas().stream()
                            .map(source -> notNegative(scope.ofDose(source), source, findings))
                            .toList()));
        }
        model.events.forEach(event -> events.add(lower(event, findings)));
        model.observables.forEach((name, reading) -> readings.put(name, read(reading, findings)));
    }

    /** Whether nothing happens before time 0 without a dose, so that a simulation may start at any time. */
    boolean startsAtRest() {
        return Equilibrium.holds(model, this);
    }

    /** All terms that decide how the states move. */
    List<Term> motion() {
        return Stream.of(
                        initial.stream(),
                        rates.stream(),
                        routes.stream().flatMap(route -> route.terms().stream()),
                        events.stream().flatMap(event -> Stream.of(event.when(), event.delay())),
                        events.stream().flatMap(event -> event.values().stream()))
                .flatMap(terms -> terms)
                .toList();
    }

    private Equations.Event lower(ParsedModel.Event event, Findings findings) {
        List<String> names = List.copyOf(scope.states.keySet());
        List<Term> variables = List.copyOf(scope.states.values());
        List<Term> moving = IntStream.range(0, names.size())
                .filter(i -> !rates.get(i).is(0)
                        || model.inputs.values().stream()
                                .anyMatch(route -> route.state().equals(names.get(i))))
                .mapToObj(variables::get)
                .toList();
        String why =
                "a state that moves, and only events at set times are supported; use t, parameters, constants, covariates and states that only events change";
        Term when = scope.term(event.when(), name -> scope.without(moving, name, why));
        findings.require(when.isCondition(), event.when().location(), "must be a condition, such as t >= 24");
        Term delay = scope.term(event.delay(), name -> scope.without(moving, name, why));
        return new Equations.Event(
                when,
                notNegative(delay, event.delay(), findings),
                event.set().keySet().stream().map(names::indexOf).toList(),
                event.set().values().stream().map(scope::term).toList(),
                !Boolean.FALSE.equals(event.spec().firesAtStart()),
                Boolean.TRUE.equals(event.spec().valuesFromTrigger()),
                !Boolean.FALSE.equals(event.spec().persistent()));
    }

    private static Term notNegative(Term term, LocatedFormula source, Findings findings) {
        findings.require(!(term.isConstant() && term.value() < 0), source.location(), "cannot be negative");
        return term;
    }

    private Reading read(ParsedModel.Reading reading, Findings findings) {
        Term value = scope.term(reading.value());
        LocatedFormula source = reading.sd();
        if (source == null) {
            return new Reading(value, null, List.of());
        }
        Term sd = scope.term(source, name -> switch (name.name()) {
            case "predicted" -> predicted;
            case "observed" -> observed;
            default -> scope.resolve(name, List.of("predicted", "observed"));
        });
        findings.require(!(sd.isConstant() && sd.value() <= 0), source.location(), "must be above 0");
        return new Reading(value, sd, Graph.invariantParts(List.of(sd), List.of(predicted, observed)));
    }
}
