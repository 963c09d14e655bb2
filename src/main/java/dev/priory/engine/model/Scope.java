package dev.priory.engine.model;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.FormulaException;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.expression.Term;
import dev.priory.engine.expression.Vocabulary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gives the names of a model their terms in one new graph, with a treatment's replacements in force. */
final class Scope implements Vocabulary {
    static final List<String> MEASURES = List.of("at", "peak", "trough", "auc", "timeAbove");

    final Graph graph = new Graph();
    final Term time = graph.variable();

    /** The time at which the initial values hold. */
    final Term start = graph.variable();

    /** The amount of the dose for which an input's formulas are worked out. */
    final Term amount = graph.variable();

    final List<Term> parameters;

    /** A covariate is level + slope x t between its changes. These are level and slope of each in turn. */
    final List<Term> covariatePieces;

    final Map<String, Term> states = new LinkedHashMap<>();

    private final ParsedModel model;
    private final Map<String, LocatedFormula> replacements;
    private final Findings findings;
    private final Map<String, Term> resolved = new LinkedHashMap<>();
    private final List<String> beingResolved = new ArrayList<>();

    Scope(ParsedModel model, Map<String, LocatedFormula> replacements, Findings findings) {
        this.model = model;
        this.replacements = replacements;
        this.findings = findings;
        parameters = graph.variables(model.space.dimension());
        covariatePieces = graph.variables(2 * model.covariates.size());
        for (int i = 0; i < parameters.size(); i++) {
            resolved.put(model.space.parameters().get(i).name(), parameters.get(i));
        }
        int piece = 0;
        for (Covariate covariate : model.covariates.values()) {
            Term drift =
                    covariate.interpolated() ? graph.multiply(covariatePieces.get(piece + 1), time) : graph.constant(0);
            resolved.put(covariate.name(), graph.add(covariatePieces.get(piece), drift));
            piece += 2;
        }
        model.states.keySet().forEach(name -> states.put(name, graph.variable()));
        resolved.putAll(states);
        resolved.put("t", time);
        // Replacements come first, so that a circle through one is found from there.
        Stream.of(replacements, model.constants, model.definitions)
                .flatMap(section -> section.keySet().stream())
                .forEach(this::define);
    }

    /** What a schedule supplies: the parameters, the covariates' pieces and the start. */
    List<Term> constants() {
        return Stream.of(parameters, covariatePieces, List.of(start))
                .flatMap(List::stream)
                .toList();
    }

    Term term(LocatedFormula source) {
        return term(source, this);
    }

    /** The formula's term, or a stand-in after a mistake was noted. */
    Term term(LocatedFormula source, Vocabulary vocabulary) {
        try {
            Term term = vocabulary.lower(graph, source.formula());
            findings.require(
                    !term.isConstant() || Double.isFinite(term.value()),
                    source.location(),
                    "comes out as " + term.value()
                            + "; look for a division by 0, or the root or logarithm of a negative number");
            return term;
        } catch (FormulaException e) {
            findings.add(source.location(), String.valueOf(e.getMessage()));
            return graph.constant(1);
        }
    }

    /** The term of a formula that must not depend on the states. */
    Term stateless(LocatedFormula source, String advice) {
        return term(source, name -> without(states.values(), name, "the states; " + advice));
    }

    /** The term of one of an input's formulas. There, amount is the dose's, unless the model has one that could be meant. */
    Term ofDose(LocatedFormula source) {
        Term own = resolved.get("amount");
        boolean free = own == null || own.dependsOn(states.values());
        return term(
                source,
                name -> free && name.name().equals("amount")
                        ? amount
                        : without(
                                states.values(),
                                name,
                                "the states; an input's formulas may use parameters, constants, covariates, t and the dose's amount"));
    }

    /** The term of a name, which must not depend on the {@code barred} ones. {@code what} names those. */
    Term without(Collection<Term> barred, Formula.Name name, String what) {
        Term term = resolve(name);
        if (term.dependsOn(barred)) {
            throw new FormulaException(name.position(), "'" + name.name() + "' depends on " + what);
        }
        return term;
    }

    boolean variesInTime(Term term) {
        return term.dependsOn(
                Stream.concat(Stream.of(time), states.values().stream()).toList());
    }

    @Override
    public Term resolve(Formula.Name name) {
        return resolve(name, List.of());
    }

    /** {@code alsoKnown} are the names that the caller would have accepted, for the suggestion. */
    Term resolve(Formula.Name use, Collection<String> alsoKnown) {
        String name = use.name();
        Term term = resolved.get(name);
        if (term != null) {
            return term;
        }
        if (beingResolved.contains(name)) {
            String circle =
                    String.join(" -> ", beingResolved.subList(beingResolved.indexOf(name), beingResolved.size()));
            throw new FormulaException(
                    use.position(),
                    "circular definition: " + circle + " -> " + name
                            + "; write one of them without the others, or make it a state");
        }
        return switch (name) {
            case "pi" -> graph.constant(Math.PI);
            case "true" -> graph.constant(1);
            case "false" -> graph.constant(0);
            default -> throw new FormulaException(use.position(), explainUnknown(name, alsoKnown));
        };
    }

    @Override
    public Term call(Formula.Call call) {
        if (MEASURES.contains(call.function())) {
            throw new FormulaException(
                    call.position(),
                    call.function()
                            + "(..) belongs only in a treatment's success condition, and not inside another measure");
        }
        throw Vocabulary.unknownFunction(call, List.of());
    }

    private String explainUnknown(String name, Collection<String> alsoKnown) {
        if (name.equals("predicted") || name.equals("observed")) {
            return "'" + name + "' has a meaning only in an observable's error.sd";
        }
        if (model.observables.containsKey(name)) {
            return "'" + name
                    + "' is an observable, which only success conditions can name; put its formula under definitions and use that";
        }
        if (name.equals("amount")) {
            return "unknown name 'amount'; it is the dose's only where it stands in one of an input's own formulas";
        }
        if (name.equalsIgnoreCase("time")) {
            return "unknown name '" + name + "'; the time is written 't'";
        }
        var known = new LinkedHashSet<>(alsoKnown);
        Stream.of(resolved, model.constants, model.definitions).forEach(section -> known.addAll(section.keySet()));
        return Spelling.unknown("name", name, known);
    }

    private void define(String name) {
        LocatedFormula original =
                model.constants.containsKey(name) ? model.constants.get(name) : model.definitions.get(name);
        if (original == null || resolved.containsKey(name) || beingResolved.contains(name)) {
            return;
        }
        beingResolved.add(name);
        LocatedFormula replacement = replacements.get(name);
        Term term;
        if (replacement == null) {
            term = defined(original, this);
        } else if (replacement.formula().names().stream()
                .anyMatch(use -> use.name().equals(name))) {
            // In its own replacement a name keeps its old meaning, as in "clearance: 2 * clearance".
            Term before = defined(original, this);
            term = defined(replacement, use -> use.name().equals(name) ? before : resolve(use));
        } else {
            term = defined(replacement, this);
        }
        beingResolved.remove(name);
        resolved.put(name, term);
    }

    /** Defines what the formula uses before lowering it, so that the recursion of the two does not add up. */
    private Term defined(LocatedFormula source, Vocabulary vocabulary) {
        for (Formula.Name use : source.formula().names()) {
            define(use.name());
        }
        return term(source, vocabulary);
    }
}
