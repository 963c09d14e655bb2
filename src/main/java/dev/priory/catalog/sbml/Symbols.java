package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Symbol.Aspect;
import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.Compartment;
import org.sbml.jsbml.ExplicitRule;
import org.sbml.jsbml.FunctionDefinition;
import org.sbml.jsbml.InitialAssignment;
import org.sbml.jsbml.LocalParameter;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.Parameter;
import org.sbml.jsbml.Reaction;
import org.sbml.jsbml.Rule;
import org.sbml.jsbml.SBase;
import org.sbml.jsbml.Species;
import org.sbml.jsbml.SpeciesReference;

/** Gathers what a file says of each id, and refuses where it says two things. */
final class Symbols {
    /** Compartments, species, parameters, and then reactions and their species references. */
    final Map<String, Symbol> byId = new LinkedHashMap<>();

    final Map<String, Element> functions = new HashMap<>();

    private final Screening file;
    private final Model model;
    private final TranslationWarnings warnings;

    Symbols(Screening file, TranslationWarnings warnings) {
        this.file = file;
        this.warnings = warnings;
        model = file.model;
        for (FunctionDefinition function : model.getListOfFunctionDefinitions()) {
            Element lambda = file.formula(function);
            if (lambda != null) {
                functions.put(function.getId(), lambda);
            }
        }
        for (Compartment compartment : model.getListOfCompartments()) {
            add("compartment", compartment).number = compartment.isSetSize() ? compartment.getSize() : null;
        }
        model.getListOfSpecies().forEach(species -> add("species", species));
        for (Parameter parameter : model.getListOfParameters()) {
            add("parameter", parameter).number = parameter.isSetValue() ? parameter.getValue() : null;
        }
        model.getListOfReactions().forEach(this::readReaction);
        model.getListOfRules().forEach(this::readRule);
        model.getListOfInitialAssignments().forEach(this::readInitialAssignment);
        for (Compartment compartment : model.getListOfCompartments()) {
            Symbol symbol = find("compartment", compartment.getId(), "");
            symbol.point = compartment.getSpatialDimensions() == 0 && (model.getLevel() == 2 || !symbol.hasValue());
        }
        model.getListOfSpecies().forEach(this::readSpecies);
        file.events.forEach(event -> event.assignments.forEach(this::readEventAssignment));
        file.requireAllFormulasTaken();
    }

    private void readEventAssignment(String id, Element formula) {
        Symbol target = target(id, formula);
        if (target.formula != null) {
            throw formula.refuse(target + " is set by an event and by an assignment rule");
        }
        target.setByEvent = true;
    }

    private Symbol add(String kind, SBase source) {
        var symbol = new Symbol(kind, source.getId(), nameOf(source));
        byId.put(symbol.id, symbol);
        return symbol;
    }

    private static @Nullable String nameOf(SBase source) {
        return source.getName().isBlank() || source.getName().equals(source.getId()) ? null : source.getName();
    }

    private void readReaction(Reaction source) {
        Symbol reaction = add("reaction", source);
        reaction.formula = file.formula(source.getKineticLaw());
        if (reaction.formula == null) {
            warnings.add("NO_KINETIC_LAW", reaction + " has no kinetic law, and changes nothing");
        } else {
            for (LocalParameter parameter : source.getKineticLaw().getListOfLocalParameters()) {
                var local = new Symbol("local parameter", reaction.id + "_" + parameter.getId(), nameOf(parameter));
                local.number = parameter.isSetValue() ? parameter.getValue() : null;
                reaction.locals.put(parameter.getId(), local);
            }
        }
        source.getListOfReactants().forEach(reference -> readReference(reaction, reference, true));
        source.getListOfProducts().forEach(reference -> readReference(reaction, reference, false));
    }

    @SuppressWarnings("deprecation") // stoichiometryMath ends with Level 2
    private void readReference(Symbol reaction, SpeciesReference source, boolean consumed) {
        Symbol species = find("species", source.getSpecies(), reaction.toString());
        Symbol stoichiometry = source.isSetId()
                ? add("species reference", source)
                : new Symbol("the stoichiometry of " + species + " in " + reaction, "", null);
        if (source.isSetStoichiometry() || model.getLevel() == 2) {
            stoichiometry.number = source.isSetStoichiometry() ? source.getStoichiometry() : 1;
        }
        stoichiometry.formula = source.isSetStoichiometryMath() ? file.formula(source.getStoichiometryMath()) : null;
        if (reaction.formula != null) {
            species.flows.add(new Symbol.Flow(reaction, consumed, stoichiometry));
        }
    }

    private void readRule(Rule rule) {
        Element formula = file.formula(rule);
        if (formula != null) {
            Symbol target = target(((ExplicitRule) rule).getVariable(), formula);
            if (target.formula != null || target.rateRule != null) {
                throw formula.refuse(target + " is set by two rules");
            }
            if (rule.isRate()) {
                target.rateRule = formula;
            } else {
                target.formula = formula;
            }
        }
    }

    private void readInitialAssignment(InitialAssignment assignment) {
        Element formula = file.formula(assignment);
        if (formula != null) {
            Symbol target = target(assignment.getVariable(), formula);
            if (target.formula != null || target.initialAssignment != null) {
                throw formula.refuse(target + " has an initial assignment, and another one or an assignment rule");
            }
            target.initialAssignment = formula;
        }
    }

    private void readSpecies(Species source) {
        Symbol species = find("species", source.getId(), "");
        Symbol compartment = find("compartment", source.getCompartment(), species.toString());
        species.compartment = compartment;
        species.meant = source.getHasOnlySubstanceUnits() || compartment.point ? Aspect.AMOUNT : Aspect.VALUE;
        if (source.isSetInitialAmount()) {
            species.number = source.getInitialAmount();
            species.given = Aspect.AMOUNT;
        } else if (source.isSetInitialConcentration()) {
            species.number = source.getInitialConcentration();
        }
        if (source.isSetConversionFactor() || model.isSetConversionFactor()) {
            String factor = source.isSetConversionFactor() ? source.getConversionFactor() : model.getConversionFactor();
            species.conversionFactor = find("parameter", factor, species.toString());
        }
        boolean ruled = species.formula != null || species.rateRule != null;
        if (!source.getBoundaryCondition() && !species.flows.isEmpty() && (ruled || source.getConstant())) {
            throw species.refuse("a reaction changes it, and it " + (ruled ? "has a rule" : "is constant")
                    + "; set its boundaryCondition if reactions are to leave it alone");
        }
        species.reacts = !source.getBoundaryCondition() && !source.getConstant() && !ruled;
    }

    Symbol named(String id, Element at) {
        Symbol symbol = byId.get(id);
        if (symbol == null) {
            throw at.refuse(Spelling.unknown("id", id, byId.keySet()));
        }
        return symbol;
    }

    private Symbol target(String id, Element at) {
        Symbol symbol = named(id, at);
        if (symbol.kind.equals("reaction")) {
            throw at.refuse("only its kinetic law can set " + symbol);
        }
        return symbol;
    }

    private Symbol find(String kind, String id, String location) {
        Symbol symbol = byId.get(id);
        if (symbol == null || !symbol.kind.equals(kind)) {
            List<String> known = byId.values().stream()
                    .filter(s -> s.kind.equals(kind))
                    .map(s -> s.id)
                    .toList();
            throw new InvalidInputException(location, Spelling.unknown(kind, id, known));
        }
        return symbol;
    }
}
