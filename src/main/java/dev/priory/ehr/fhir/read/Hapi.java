package dev.priory.ehr.fhir.read;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.PerformanceOptionsEnum;
import ca.uhn.fhir.parser.StrictErrorHandler;
import dev.priory.ehr.ForeignJson;
import dev.priory.platform.web.Text;
import dev.priory.population.units.Moment;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** HAPI's parser, set to be strict, and the reading of its data types. */
public final class Hapi {
    private static final String UCUM = "http://unitsofmeasure.org";
    /** We read these from the JSON or not at all, so a fault in them costs no value. */
    private static final List<String> UNREAD = List.of(
            "text",
            "contained",
            "id",
            "identifier",
            "meta",
            "extension",
            "note",
            "performer",
            "referenceRange",
            "interpretation",
            "category",
            "encounter",
            "context",
            "device",
            "subject");
    /** HAPI would write such a number out in full. */
    private static final Pattern VAST = Pattern.compile("\\s*+[-+]?[\\d.]++[eE][-+]?\\d{4,}+\\s*+");

    private static final FhirContext R4 = context();

    private Hapi() {}

    private static FhirContext context() {
        FhirContext context = FhirContext.forR4();
        context.setPerformanceOptions(PerformanceOptionsEnum.DEFERRED_MODEL_SCANNING);
        context.setParserErrorHandler(new StrictErrorHandler() {
            @Override
            public void unknownReference(IParseLocation location, String reference) {
                // Contained resources are taken out before parsing, and found by References.
            }
        });
        return context;
    }

    public static <T extends Resource> T parse(Entry entry, Class<T> type) {
        ObjectNode json = ((ObjectNode) entry.resource()).deepCopy().remove(UNREAD);
        if (json.findValue("modifierExtension") != null || json.has("implicitRules")) {
            throw new UnreadableException("a modifierExtension or implicitRules may change what the resource means");
        }
        if (holdsVastNumber(json)) {
            throw new UnreadableException("a number is out of range");
        }
        try {
            return R4.newJsonParser().parseResource(type, json.toString());
        } catch (RuntimeException e) {
            throw new UnreadableException("this is not valid FHIR R4: "
                    + String.valueOf(e.getMessage()).replaceAll("HAPI-\\d+: ", ""));
        }
    }

    private static boolean holdsVastNumber(JsonNode node) {
        return node.isContainer()
                ? node.valueStream().anyMatch(Hapi::holdsVastNumber)
                : VAST.matcher(node.asString("")).matches();
    }

    public static String write(Resource resource) {
        return R4.newJsonParser().encodeResourceToString(resource);
    }

    static Moment moment(BaseDateTimeType time, ZoneId zone) {
        return moment(Objects.requireNonNullElse(time.getValueAsString(), ""), zone);
    }

    static Moment moment(String text, ZoneId zone) {
        try {
            return text.matches("\\d{4}-.*T.*")
                    ? Moment.of(OffsetDateTime.parse(text))
                    : Moment.of(LocalDate.parse(text), zone);
        } catch (DateTimeException e) {
            throw new UnreadableException("'" + text + "' is neither a whole date nor a time with its offset");
        }
    }

    static double value(Quantity quantity) {
        if (quantity.getValue() == null) {
            throw new UnreadableException("a quantity has no value");
        }
        double value = quantity.getValue().doubleValue();
        if (quantity.getValue().signum() != 0 && !(Math.abs(value) > 1e-30 && Math.abs(value) < 1e15)) {
            throw new UnreadableException("the value " + value + " is not plausible");
        }
        return value;
    }

    static double exactValue(Quantity quantity) {
        if (quantity.getComparator() != null) {
            throw new UnreadableException("only a measurement can be a limit, and this has a comparator");
        }
        return value(quantity);
    }

    /** A quantity from the parts of a resource that are read as JSON. */
    static Quantity quantity(JsonNode json) {
        var quantity = new Quantity()
                .setUnit(ForeignJson.string(json, "/unit"))
                .setSystem(ForeignJson.string(json, "/system"))
                .setCode(ForeignJson.string(json, "/code"));
        double value = json.path("value").isNumber() && !json.has("comparator")
                ? json.get("value").numberValue().doubleValue()
                : Double.NaN;
        return Double.isFinite(value) ? quantity.setValue(value) : quantity;
    }

    /** The exact value in another unit. */
    static double valueIn(Quantity quantity, @Nullable String unit) {
        return Units.conversion(unit(quantity), unit, null).apply(exactValue(quantity));
    }

    /** The UCUM code, and without one the text. A unit is never assumed. */
    static String unit(Quantity quantity) {
        String unit = UCUM.equals(quantity.getSystem()) && quantity.getCode() != null
                ? quantity.getCode()
                : quantity.getUnit();
        if (unit == null || unit.isBlank()) {
            throw new UnreadableException("a quantity has no unit");
        }
        if (!Text.isStorable(unit)) {
            throw new UnreadableException("a quantity's unit holds a character that is no text, such as NUL");
        }
        String text = quantity.getUnit();
        if (text != null && Text.isStorable(text) && Units.differInSize(text.strip(), unit.strip())) {
            throw new UnreadableException(
                    "a quantity's unit is " + text + ", and its code " + unit + "; make them agree");
        }
        return unit.strip();
    }
}
