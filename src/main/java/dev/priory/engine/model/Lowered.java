package dev.priory.engine.model;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    final Scope scope;
    final Term predicted;
    final Term observed;
    final List<Term> initial = new ArrayList<>();
    final List<Term> rates = new ArrayList<>();
    final List<Term> lags = new ArrayList<>();
    final List<Term> fractions = new ArrayList<>();
    final Map<String, Reading> readings = new LinkedHashMap<>();

    Lowered(ParsedModel model, Map<String, LocatedFormula> replacements, Findings findings) {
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
            lags.add(notNegative(route.lag(), findings));
            fractions.add(notNegative(route.fraction(), findings));
        }
        model.observables.forEach((name, reading) -> readings.put(name, read(reading, findings)));
    }

    /** Whether nothing happens before the first dose, so that a simulation may start at any time. */
    boolean startsAtRest() {
        var atStart = new HashMap<Term, Term>();
        int i = 0;
        for (Term state : scope.states.values()) {
            atStart.put(state, initial.get(i++));
        }
        return scope.graph.substitute(rates, atStart).stream().allMatch(rate -> rate.is(0));
    }

    private Term notNegative(LocatedFormula source, Findings findings) {
        Term term = scope.stateless(source, "a lag or a fraction may use parameters, constants, covariates and t");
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
