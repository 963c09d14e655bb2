package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.string;

import dev.priory.population.units.UnreadableException;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Range;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a result that a laboratory sends as text, such as "<4.0" or "12.5 mg/L", or as a range with one end. */
final class TextResults {
    /** A comma before three digits may part thousands, so it is no decimal sign. */
    private static final Pattern RESULT = Pattern.compile(
            "(?i)(?:(<=?|≤|less than)|(>=?|≥|greater than))? *+(\\d{1,12}+(?:\\.\\d{1,12}+|,\\d{1,2}+)?+) *+([\\p{L}%\\[]\\S{0,63})?");

    private TextResults() {}

    /**
     * @param part the Observation or its component, whose reference range may have the unit
     * @param modelUnit stands in where a limit has no unit at all. An exact value never gets one assumed
     */
    static Quantity quantityOf(Type value, JsonNode part, @Nullable String modelUnit, List<String> assumptions) {
        if (value instanceof Quantity quantity) {
            return quantity;
        }
        if (value instanceof Range range && range.hasLow() != range.hasHigh()) {
            return range.hasLow()
                    ? limit(range.getLow(), Quantity.QuantityComparator.GREATER_THAN)
                    : limit(range.getHigh(), Quantity.QuantityComparator.LESS_THAN);
        }
        String text = value instanceof StringType string
                ? string.getValue()
                : value instanceof CodeableConcept concept ? concept.getText() : null;
        Matcher result = RESULT.matcher(text == null ? "" : text.strip());
        if (!result.matches()) {
            throw new UnreadableException("its value is a " + value.fhirType()
                    + ", and only a Quantity or a text such as '<4.0 mg/L' is supported");
        }
        var quantity = new Quantity()
                .setValue(new BigDecimal(result.group(3).replace(',', '.')))
                .setUnit(result.group(4) != null ? result.group(4) : unitOfRange(part));
        if (result.group(1) != null || result.group(2) != null) {
            quantity.setComparator(
                    result.group(1) != null
                            ? Quantity.QuantityComparator.LESS_THAN
                            : Quantity.QuantityComparator.GREATER_THAN);
            if (!quantity.hasUnit() && modelUnit != null) {
                assumptions.add("its result " + result.group() + " has no unit, and was taken to be in " + modelUnit);
                quantity.setUnit(modelUnit);
            }
        }
        return quantity;
    }

    private static Quantity limit(Quantity end, Quantity.QuantityComparator side) {
        return new Quantity().setValue(end.getValue()).setUnit(Hapi.unit(end)).setComparator(side);
    }

    private static String unitOfRange(JsonNode part) {
        return Stream.of("/referenceRange/0/low", "/referenceRange/0/high")
                .map(pointer -> Hapi.quantity(part.at(pointer)))
                .filter(Quantity::hasUnit)
                .map(Hapi::unit)
                .findFirst()
                .orElse("");
    }
}
