package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.model.spec.EventSpec;
import dev.priory.engine.report.InvalidInputException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Translates the events that fire at set times, and refuses the others by name. */
final class EventTranslation {
    private final Symbols symbols;
    private final Quantities quantities;
    private final Draft draft;
    private final List<String> moving;

    /** {@code moving} are the names of the states whose rate is not 0. */
    EventTranslation(Symbols symbols, Quantities quantities, Draft draft, List<String> moving) {
        this.symbols = symbols;
        this.quantities = quantities;
        this.draft = draft;
        this.moving = moving;
    }

    /** By falling priority, which is the order in which they fire when they are due together. */
    Map<String, @Nullable EventSpec> of(List<Event> events) {
        var specs = new LinkedHashMap<String, @Nullable EventSpec>();
        var ranks = new LinkedHashMap<Event, Double>();
        events.forEach(event -> ranks.put(event, -priority(event)));
        for (Event event :
                events.stream().sorted(Comparator.comparing(ranks::get)).toList()) {
            String name = event.source.attribute("id");
            for (int i = specs.size() + 1; !name.matches("\\w{1,100}") || specs.containsKey(name); i++) {
                name = "event" + i;
            }
            specs.put(name, translate(event));
        }
        return specs;
    }

    private double priority(Event event) {
        double priority = event.priority == null ? 0 : draft.fixedValue(quantities.formula(event.priority));
        if (Double.isNaN(priority)) {
            throw refuse(event, "its priority changes over time, and only a fixed one is supported");
        }
        return priority;
    }

    private EventSpec translate(Event event) {
        Expression when = timing(event, Objects.requireNonNull(event.trigger), "trigger");
        Expression delay = event.delay == null ? Expression.ZERO : timing(event, event.delay, "delay");
        boolean delayed = !delay.equals(Expression.ZERO);
        var set = new LinkedHashMap<String, @Nullable String>();
        event.assignments.forEach((id, formula) -> {
            Symbol target = symbols.named(id, formula);
            checkSize(event, target, delayed);
            set.put(
                    quantities.name(target, Quantities.primary(target)),
                    quantities.assigned(target, formula).text());
        });
        String name = event.source.attribute("name");
        return new EventSpec(
                when.truth().text(),
                set,
                delayed ? delay.text() : null,
                event.firesAtStart ? null : Boolean.FALSE,
                event.valuesFromTrigger ? Boolean.TRUE : null,
                event.persistent ? null : Boolean.FALSE,
                name.isEmpty() ? null : name);
    }

    private Expression timing(Event event, Element formula, String part) {
        Expression expression = quantities.formula(formula);
        draft.firstRead(expression, moving).ifPresent(state -> {
            throw refuse(
                    event,
                    "its " + part + " depends on '" + state
                            + "', which moves, and only events at set times are supported");
        });
        return expression;
    }

    /** A concentration becomes an amount by the size at one moment, so that size must not be in doubt. */
    private void checkSize(Event event, Symbol target, boolean delayed) {
        Symbol compartment = target.compartment;
        if (compartment != null
                && target.meant != Quantities.primary(target)
                && (delayed
                        || draft.firstRead(quantities.value(compartment, Symbol.Aspect.VALUE), setByEvents())
                                .isPresent())
                && Double.isNaN(draft.fixedValue(quantities.value(compartment, Symbol.Aspect.VALUE)))) {
            throw refuse(
                    event,
                    "it sets the concentration of " + target + " while the size of " + compartment
                            + " changes, which is not supported");
        }
        for (Symbol species : symbols.byId.values()) {
            if (target.equals(species.compartment)
                    && species.rateRule != null
                    && species.meant == Symbol.Aspect.VALUE) {
                throw refuse(
                        event,
                        "it sets the size of " + target + ", in which " + species
                                + " has a rate rule, which is not supported");
            }
        }
    }

    private List<String> setByEvents() {
        return symbols.byId.values().stream()
                .filter(symbol -> symbol.setByEvent)
                .map(symbol -> quantities.name(symbol, Quantities.primary(symbol)))
                .toList();
    }

    private static InvalidInputException refuse(Event event, String reason) {
        String id = event.source.attribute("id");
        return event.source.refuse((id.isEmpty() ? "an event" : "the event '" + id + "'") + " is refused: " + reason
                + "; dropEvents=true imports the model without its events");
    }
}
