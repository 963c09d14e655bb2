package dev.priory.ehr.fhir.read;

import dev.priory.ehr.ForeignJson;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads an Observation and its components. Throws {@link UnreadableException} for one that is needed and unusable. */
record Observations(ModelSpec model, ModelCodes coded, SampleTimes times, TimeAxis axis, Instant now) {
    /** The date of a sex that has none. */
    private static final LocalDate ALWAYS = LocalDate.EPOCH;

    /** Whether it has the code of an observable. */
    boolean isLevel(Entry entry) {
        return partsOf(entry).stream()
                .flatMap(part -> coded.targetsOf(part.path("code")).stream())
                .anyMatch(target -> target.kind() == ModelCodes.Kind.OBSERVABLE);
    }

    private static List<JsonNode> partsOf(Entry entry) {
        return Stream.concat(Stream.of(entry.resource()), ForeignJson.list(entry.resource(), "/component").stream())
                .toList();
    }

    Statement read(Entry entry) {
        List<JsonNode> parts = partsOf(entry);
        List<List<ModelCodes.Target>> targets =
                parts.stream().map(part -> coded.targetsOf(part.path("code"))).toList();
        if (targets.stream().allMatch(List::isEmpty)) {
            return new Statement.Nothing(
                    "the model has none of its codes: "
                            + ModelCodes.describe(entry.resource().path("code")),
                    parts.stream().anyMatch(part -> coded.hasLoincCodeInOtherSystem(part.path("code"))));
        }
        if (entry.status().matches("registered|preliminary|unknown")) {
            return new Statement.Nothing(
                    "its status is " + entry.status() + ", and only settled results are taken", true);
        }
        if (!entry.status().matches("final|amended|corrected")) {
            throw new UnreadableException("the status is missing or unknown");
        }
        Observation observation = Hapi.parse(entry, Observation.class);
        if (observation.hasFocus()) {
            throw new UnreadableException("it has a focus, so it may be about someone other than the patient");
        }
        if (observation.getComponent().size() != targets.size() - 1) {
            throw new UnreadableException("its component must be a list of objects");
        }
        var facts = new ArrayList<Fact>();
        var assumptions = new ArrayList<String>();
        for (int i = 0; i < targets.size(); i++) {
            if (targets.get(i).size() > 1) {
                throw new UnreadableException("its codes name several things in the model");
            }
            Type value = i == 0
                    ? observation.getValue()
                    : observation.getComponent().get(i - 1).getValue();
            if (targets.get(i).isEmpty() || value == null) {
                continue;
            }
            if (i == 0
                    ? observation.hasDataAbsentReason()
                    : observation.getComponent().get(i - 1).hasDataAbsentReason()) {
                throw new UnreadableException("it has both a value and a dataAbsentReason");
            }
            ModelCodes.Target target = targets.get(i).get(0);
            if (target.kind() == ModelCodes.Kind.TIME_ZERO) {
                return timeZero(observation, value);
            }
            fact(target, value, parts.get(i), assumptions).ifPresent(facts::add);
        }
        if (facts.isEmpty()) {
            return new Statement.Nothing("it has no value", true);
        }
        if (facts.stream().anyMatch(Fact.Sample.class::isInstance)) {
            return new Statement.Dated(
                    axis.requirePrecise(times.of(entry, observation, assumptions)), facts, assumptions);
        }
        boolean timeless = observation.getEffective() == null
                && facts.stream()
                        .allMatch(fact -> Demographics.isSex(
                                model, ((Fact.Change) fact).change().covariate()));
        // The hours that a sample takes to the laboratory matter for a level, and not for a covariate.
        return new Statement.Dated(
                timeless ? Moment.of(ALWAYS, axis.zone()) : times.of(entry, observation, new ArrayList<>()),
                facts,
                assumptions);
    }

    /** Nothing for a sex that is neither female nor male. */
    private Optional<Fact> fact(ModelCodes.Target target, Type value, JsonNode part, List<String> assumptions) {
        String name = target.name();
        if (target.kind() == ModelCodes.Kind.OBSERVABLE) {
            String unit = Objects.requireNonNull(
                            Objects.requireNonNull(model.observables()).get(name))
                    .unit();
            Quantity quantity = TextResults.quantityOf(value, part, unit, assumptions);
            Censoring censored = quantity.getComparator() == null
                    ? offScale(part, assumptions)
                    : quantity.getComparator().toCode().startsWith("<") ? Censoring.BELOW : Censoring.ABOVE;
            return Optional.of(new Fact.Sample(
                    new Patient.Measured(0, name, Hapi.value(quantity), Hapi.unit(quantity), null, censored)));
        }
        if (value instanceof CodeableConcept sex && Demographics.isSex(model, name)) {
            List<String> codes = Stream.concat(sex.getCoding().stream().map(Coding::getCode), Stream.of(sex.getText()))
                    .filter(Objects::nonNull)
                    .toList();
            return Demographics.sexOf(model, name, codes)
                    .map(number -> new Fact.Change(new CovariateChange(0, name, number)));
        }
        CovariateSpec spec = Objects.requireNonNull(
                Objects.requireNonNull(model.covariates()).get(name));
        Quantity quantity = TextResults.quantityOf(value, part, spec.unit(), assumptions);
        if (quantity.getComparator() != null) {
            assumptions.add("its result is only a limit, and that limit was taken as the value of " + name);
        }
        return Optional.of(new Fact.Change(new CovariateChange(
                0, name, Units.conversion(Hapi.unit(quantity), spec).apply(Hapi.value(quantity)))));
    }

    /** HL7's interpretations "off scale low" and "off scale high" make the value a limit, as a comparator does. */
    private static @Nullable Censoring offScale(JsonNode part, List<String> assumptions) {
        String sign = ForeignJson.list(part, "/interpretation").stream()
                .flatMap(concept -> ForeignJson.list(concept, "/coding").stream())
                .map(coding -> ForeignJson.string(coding, "/code"))
                .filter(code -> code.matches("[<>]"))
                .findFirst()
                .orElse(null);
        if (sign == null) {
            return null;
        }
        assumptions.add("it is marked as off the assay's scale, so its value was taken as that limit");
        return sign.equals("<") ? Censoring.BELOW : Censoring.ABOVE;
    }

    private Statement timeZero(Observation observation, Type value) {
        if (!(value instanceof DateTimeType date)) {
            throw new UnreadableException("time zero needs a valueDateTime");
        }
        Moment zero = axis.requirePrecise(Hapi.moment(date, axis.zone()));
        if (zero.start().toInstant().isAfter(now)
                || (observation.getEffective() != null
                        && axis.dayOf(zero.start())
                                .isAfter(axis.dayOf(times.effective(observation.getEffective())
                                        .start())))) {
            throw new UnreadableException(
                    "the date " + axis.dayOf(zero.start()) + " lay in the future when it was recorded");
        }
        return new Statement.TimeZero(zero);
    }
}
