package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** When an Observation's sample was taken. Its Specimen knows best, since {@code effective} may be the time of receipt. */
record SampleTimes(References references, TimeAxis axis) {
    /** The German core data set marks a time of receipt with this SNOMED code. */
    private static final String RECEIVED = "281271004";

    /** The longest period that counts as its start, in the model's unit of time. */
    private static final double LONGEST = 0.25;

    Moment of(Entry entry, Observation observation, List<String> assumptions) {
        JsonNode specimen = references
                .resolve(string(entry.resource(), "/specimen/reference"), entry)
                .orElse(MissingNode.getInstance());
        JsonNode collection = specimen.path("collection");
        Moment collected = collection.has("collectedDateTime")
                ? Hapi.moment(string(collection, "/collectedDateTime"), axis.zone())
                : collection.has("collectedPeriod")
                        ? startOf(
                                string(collection, "/collectedPeriod/start"),
                                string(collection, "/collectedPeriod/end"))
                        : null;
        if (collected != null && (!collected.wholeDay() || observation.getEffective() == null)) {
            return collected;
        }
        Moment effective = effective(observation.getEffective());
        if (collected != null && !axis.dayOf(collected.start()).equals(axis.dayOf(effective.start()))) {
            return collected;
        }
        if (isMarkedAsReceipt(entry) || isReceiptOf(specimen, effective)) {
            assumptions.add("its time is when the laboratory received the sample, and was taken as when it was drawn");
        }
        return effective;
    }

    private static boolean isMarkedAsReceipt(Entry entry) {
        return list(entry.resource(), "/_effectiveDateTime/extension").stream()
                .anyMatch(mark -> string(mark, "/valueCoding/code").equals(RECEIVED)
                        || string(mark, "/valueCodeableConcept/coding/0/code").equals(RECEIVED));
    }

    private boolean isReceiptOf(JsonNode specimen, Moment time) {
        return time.start().toInstant().equals(Topic.firstDate(specimen, List.of("/receivedTime"), axis.zone()));
    }

    Moment effective(@Nullable Type effective) {
        if (effective instanceof BaseDateTimeType time) {
            return Hapi.moment(time, axis.zone());
        }
        if (!(effective instanceof Period period) || !period.hasStart()) {
            throw new UnreadableException(
                    "it does not say when it was measured; that needs effectiveDateTime, effectiveInstant or the start of effectivePeriod");
        }
        return startOf(
                Objects.requireNonNullElse(period.getStartElement().getValueAsString(), ""),
                Objects.requireNonNullElse(period.getEndElement().getValueAsString(), ""));
    }

    private Moment startOf(String from, String to) {
        Moment start = Hapi.moment(from, axis.zone());
        double length = to.isEmpty()
                ? 0
                : axis.lengthOf(Duration.between(
                        start.start(), Hapi.moment(to, axis.zone()).start()));
        if (length < 0 || length > LONGEST) {
            throw new UnreadableException("its period is too long to be one sample's time, or ends before it starts");
        }
        return start;
    }
}
