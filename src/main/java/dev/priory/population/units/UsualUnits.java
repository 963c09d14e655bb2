package dev.priory.population.units;

import dev.priory.engine.model.spec.QuantitySpec;
import java.util.List;

/** The units in which wards and laboratories write what they know of a patient. */
public final class UsualUnits {
    /** Of each dimension, the commonest first. */
    private static final List<String> ALL = List.of(
            "kg", "g", "lb", "cm", "m", "[in_i]", "a", "mo", "wk", "d", "h", "mg/dL", "µmol/L", "mmol/L", "mg/L", "g/L",
            "g/dL", "mL/min", "L/h", "mL/s");

    private UsualUnits() {}

    /** Those that convert to the quantity's unit, and are not that unit. */
    public static List<String> otherThan(QuantitySpec quantity) {
        return ALL.stream().filter(unit -> differs(unit, quantity)).toList();
    }

    private static boolean differs(String unit, QuantitySpec quantity) {
        try {
            return !Units.conversion(unit, quantity).changesNothing();
        } catch (UnreadableException anotherDimension) {
            return false;
        }
    }

    /** As people read it, where UCUM's code is obscure. */
    public static String inWords(String unit) {
        return switch (unit) {
            case "[in_i]" -> "inches";
            case "a" -> "years";
            case "mo" -> "months";
            case "wk" -> "weeks";
            case "d" -> "days";
            default -> unit;
        };
    }
}
