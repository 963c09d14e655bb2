package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.expression.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a file says of one event. A part without math has no effect, and is null or left out. */
final class Event {
    private static final List<String> LABELS = List.of("id", "name", "metaid", "sboTerm");

    final Element source;
    final @Nullable Element trigger;
    final @Nullable Element delay;
    final @Nullable Element priority;

    /** The formulas by the id that they set. */
    final Map<String, Element> assignments = new LinkedHashMap<>();

    final boolean firesAtStart;
    final boolean persistent;
    final boolean valuesFromTrigger;

    Event(Element source) {
        this.source = source;
        check(
                source,
                List.of("useValuesFromTriggerTime", "timeUnits"),
                List.of("trigger", "delay", "priority", "listOfEventAssignments"));
        Element when = child(source, "trigger");
        trigger = formula(when, "initialValue", "persistent");
        delay = formula(child(source, "delay"));
        if (delay != null && !source.attribute("timeUnits").matches("|time")) {
            throw source.refuse(
                    "a delay with timeUnits of its own is not supported; give it in the model's unit of time");
        }
        priority = formula(child(source, "priority"));
        firesAtStart = when != null && isFalse(when, "initialValue");
        persistent = when == null || !isFalse(when, "persistent");
        valuesFromTrigger = !isFalse(source, "useValuesFromTriggerTime");
        Element list = child(source, "listOfEventAssignments");
        if (list != null) {
            check(list, List.of(), List.of("eventAssignment"));
            for (Element assignment : list.children()) {
                Element formula = formula(assignment, "variable");
                if (formula != null && assignments.put(assignment.attribute("variable"), formula) != null) {
                    throw assignment.refuse("the event sets '" + assignment.attribute("variable") + "' twice");
                }
            }
        }
    }

    boolean hasEffect() {
        return trigger != null && !assignments.isEmpty();
    }

    /** Level 2 lacks these attributes, and acts as if they were true. */
    private static boolean isFalse(Element element, String key) {
        return element.attributes().containsKey(key) && !Screening.flag(element, key);
    }

    private static @Nullable Element formula(@Nullable Element owner, String... attributes) {
        if (owner == null) {
            return null;
        }
        check(owner, List.of(attributes), List.of("math"));
        Element math = child(owner, "math");
        return math == null ? null : Screening.content(math);
    }

    private static @Nullable Element child(Element parent, String name) {
        List<Element> found = parent.children().stream()
                .filter(child -> child.name().equals(name))
                .toList();
        if (found.size() > 1) {
            throw found.get(1).refuse("<" + parent.name() + "> has more than one <" + name + ">");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private static void check(Element element, List<String> attributes, List<String> children) {
        for (String key : element.attributes().keySet()) {
            if (!LABELS.contains(key) && !attributes.contains(key)) {
                throw element.refuse(Spelling.unknown("attribute", key, attributes));
            }
        }
        for (Element child : element.children()) {
            if (!children.contains(child.name())) {
                throw child.refuse("<" + element.name() + "> cannot hold <" + child.name() + ">");
            }
        }
    }
}
