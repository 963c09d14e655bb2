package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.report.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Something that a formula can name, with all that the file says of its value. {@link Symbols} fills it in. */
final class Symbol {
    /** A species has both. Its value is its concentration. */
    enum Aspect {
        VALUE,
        AMOUNT
    }

    /** A reaction's effect on a species. */
    record Flow(Symbol reaction, boolean consumed, Symbol stoichiometry) {}

    final String kind;

    /** Empty for a species reference that has none. */
    final String id;

    final @Nullable String description;

    /** The number in the file, and which aspect it gives. */
    @Nullable
    Double number;

    Aspect given = Aspect.VALUE;

    /** What the id stands for in formulas, and what rules and initial assignments set. */
    Aspect meant = Aspect.VALUE;

    @Nullable
    Element initialAssignment;

    /** An assignment rule, a kinetic law or a stoichiometryMath. */
    @Nullable
    Element formula;

    @Nullable
    Element rateRule;

    boolean setByEvent;

    /** A reaction's own parameters. */
    final Map<String, Symbol> locals = new LinkedHashMap<>();

    /** Only a species has this and what follows. */
    @Nullable
    Symbol compartment;

    @Nullable
    Symbol conversionFactor;

    /** Whether reactions change its amount: it is neither constant nor on the boundary. */
    boolean reacts;

    final List<Flow> flows = new ArrayList<>();

    /** A compartment without dimensions and size. Its species have amounts alone. */
    boolean point;

    Symbol(String kind, String id, @Nullable String description) {
        this.kind = kind;
        this.id = id;
        this.description = description;
    }

    boolean hasValue() {
        return number != null || initialAssignment != null || formula != null;
    }

    InvalidInputException refuse(String message) {
        return new InvalidInputException(toString(), message);
    }

    @Override
    public String toString() {
        return id.isEmpty() ? kind : kind + " '" + id + "'";
    }
}
