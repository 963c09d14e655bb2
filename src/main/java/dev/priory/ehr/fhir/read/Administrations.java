package dev.priory.ehr.fhir.read;

import dev.priory.catalog.Codes;
import dev.priory.ehr.ForeignJson;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Ratio;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a MedicationAdministration. Throws {@link UnreadableException} for one that may be needed and is unusable. */
record Administrations(ModelCodes coded, TimeAxis axis, References references) {
    /** How far a dose may be from rate times duration, since charts round all three. */
    private static final double ROUNDING = 0.05;

    Statement read(Entry entry) {
        if (coded.inputs().isEmpty()) {
            return new Statement.Nothing("no input of the model has codes", false);
        }
        JsonNode drug = drugOf(entry);
        List<String> candidates = coded.inputsOf(drug);
        if (candidates.isEmpty()) {
            return new Statement.Nothing(
                    "the model has none of the drug's codes: " + ModelCodes.describe(drug),
                    ModelCodes.tokens(drug).isEmpty(),
                    ModelCodes.tokens(drug));
        }
        List<String> inputs = byRoute(candidates, entry);
        if (inputs.size() != 1) {
            throw new UnreadableException("the drug is the model's, but its route ("
                    + ModelCodes.describe(entry.resource().at("/dosage/route"))
                    + ") does not single out one of the inputs "
                    + candidates);
        }
        if (!entry.status().matches("completed|stopped")) {
            throw new UnreadableException("its status is '" + entry.status()
                    + "', so the amount given is not known; send it again when it is completed");
        }
        return dose(
                Hapi.parse(entry, MedicationAdministration.class),
                inputs.get(0),
                entry.status().equals("stopped"));
    }

    /** The doses that a not-done one may stand for. It often has no dosage, and so no route. */
    List<Claim> omitted(Entry entry) {
        List<String> candidates = coded.inputsOf(drugOf(entry));
        if (candidates.isEmpty()) {
            return List.of();
        }
        List<String> inputs = byRoute(candidates, entry);
        Moment start = startOf(Hapi.parse(entry, MedicationAdministration.class));
        return (inputs.isEmpty() ? candidates : inputs)
                .stream()
                        .map(input -> new Claim(ConvertedFact.dosesOf(input), start, null))
                        .toList();
    }

    private List<String> byRoute(List<String> inputs, Entry entry) {
        List<String> route = ModelCodes.tokens(entry.resource().at("/dosage/route"));
        return inputs.stream()
                .filter(name -> routesOf(name).isEmpty() || !Collections.disjoint(routesOf(name), route))
                .toList();
    }

    private Moment startOf(MedicationAdministration given) {
        Type effective = given.getEffective();
        DateTimeType from = effective instanceof Period period
                ? period.getStartElement()
                : effective instanceof DateTimeType time ? time : new DateTimeType();
        return Hapi.moment(from, axis.zone());
    }

    private InputSpec spec(String input) {
        return Objects.requireNonNull(coded.inputs().get(input));
    }

    private List<String> routesOf(String input) {
        return Codes.tokens(spec(input).routes());
    }

    private JsonNode drugOf(Entry entry) {
        if (entry.resource().has("medicationCodeableConcept")) {
            return entry.resource().get("medicationCodeableConcept");
        }
        JsonNode medication = references
                .medication(ForeignJson.string(entry.resource(), "/medicationReference/reference"), entry)
                .orElseThrow(
                        () -> new UnreadableException(
                                "its Medication is not in the request, so the drug is not known; contain it or add it to the Bundle"));
        if (coded.inputsOf(medication.path("code")).isEmpty()
                && ForeignJson.list(medication, "/ingredient").stream()
                        .anyMatch(part -> !coded.inputsOf(part.path("itemCodeableConcept"))
                                .isEmpty())) {
            throw new UnreadableException(
                    "the model's drug is one ingredient of its Medication, so the dose may not be that drug's");
        }
        return medication.path("code");
    }

    private Statement dose(MedicationAdministration given, String input, boolean stopped) {
        Moment start = axis.requirePrecise(startOf(given));
        Double duration = given.getEffective() instanceof Period period ? lengthOf(period, start) : null;
        Quantity dose = given.getDosage().hasDose() ? given.getDosage().getDose() : null;
        Double amount = dose == null
                ? null
                : Units.conversion(Hapi.unit(dose), spec(input)).apply(Hapi.exactValue(dose));
        Double rate = given.getDosage().hasRate() ? rate(given.getDosage().getRate(), spec(input)) : null;
        if (stopped && (rate == null || duration == null)) {
            throw new UnreadableException(
                    "it was stopped, and without a rate and a period the amount given is not known");
        }
        if (dose == null || amount == null) {
            if (rate == null || duration == null || duration == 0) {
                throw new UnreadableException("it needs a dose, or a rate and a period");
            }
            return dated(start, input, rate * duration, null, duration);
        }
        if (rate != null && duration != null && Math.abs(rate * duration - amount) > ROUNDING * amount) {
            throw new UnreadableException("the dose is " + amount + " "
                    + spec(input).unit() + ", but rate times period gives " + rate * duration);
        }
        return dated(
                start,
                input,
                Hapi.value(dose),
                Hapi.unit(dose),
                duration != null ? duration : rate != null ? amount / rate : 0);
    }

    private static Statement dated(Moment start, String input, double amount, @Nullable String unit, double duration) {
        return new Statement.Dated(
                start,
                List.of(new Fact.Dosing(
                        new Patient.Given(0, input, amount, unit, duration == 0 ? null : duration, null, null, null))));
    }

    private double lengthOf(Period period, Moment start) {
        if (!period.hasEnd()) {
            throw new UnreadableException("its period has no end");
        }
        Moment end = Hapi.moment(period.getEndElement(), axis.zone());
        if (end.start().isBefore(start.start()) || ((start.wholeDay() || end.wholeDay()) && !start.equals(end))) {
            throw new UnreadableException("its period needs times of day, and an end that is not before its start");
        }
        return axis.lengthOf(Duration.between(start.start(), end.start()));
    }

    /** In the input's unit for each unit of the model's time. */
    private double rate(Type rate, InputSpec input) {
        double perTime = rate instanceof Ratio ratio
                ? Units.conversion(Hapi.unit(ratio.getNumerator()), input).apply(Hapi.exactValue(ratio.getNumerator()))
                        / Units.conversion(Hapi.unit(ratio.getDenominator()), axis.timeUnit(), null)
                                .apply(Hapi.exactValue(ratio.getDenominator()))
                : Units.conversion(Hapi.unit((Quantity) rate), input.unit() + "/" + axis.timeUnit(), input.molarMass())
                        .apply(Hapi.exactValue((Quantity) rate));
        if (!(perTime > 0 && Double.isFinite(perTime))) {
            throw new UnreadableException("its rate must be above 0");
        }
        return perTime;
    }
}
