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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Reads an Observation and its components. Throws {@link UnreadableException} for one that is needed and unusable. */
record Observations(ModelSpec model, ModelCodes coded, TimeAxis axis, Instant now) {

    Statement read(Entry entry) {
        List<List<ModelCodes.Target>> targets = Stream.concat(
                        Stream.of(entry.resource()), ForeignJson.list(entry.resource(), "/component").stream())
                .map(part -> coded.targetsOf(part.path("code")))
                .toList();
        if (targets.stream().allMatch(List::isEmpty)) {
            return new Statement.Nothing(
                    "the model has none of its codes: "
                            + ModelCodes.describe(entry.resource().path("code")),
                    false);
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
            facts.add(fact(target, value));
        }
        if (facts.isEmpty()) {
            return new Statement.Nothing("it has no value", true);
        }
        Moment moment = moment(observation.getEffective());
        return new Statement.Dated(
                facts.stream().anyMatch(Fact.Sample.class::isInstance) ? axis.requirePrecise(moment) : moment, facts);
    }

    private Fact fact(ModelCodes.Target target, Type value) {
        if (!(value instanceof Quantity quantity)) {
            throw new UnreadableException("its value is a " + value.fhirType() + ", and only a Quantity is supported");
        }
        if (target.kind() == ModelCodes.Kind.COVARIATE) {
            CovariateSpec spec = Objects.requireNonNull(
                    Objects.requireNonNull(model.covariates()).get(target.name()));
            return new Fact.Change(new CovariateChange(
                    0,
                    target.name(),
                    Units.conversion(Hapi.unit(quantity), spec).apply(Hapi.exactValue(quantity))));
        }
        Censoring censored = quantity.getComparator() == null
                ? null
                : quantity.getComparator().toCode().startsWith("<") ? Censoring.BELOW : Censoring.ABOVE;
        return new Fact.Sample(
                new Patient.Measured(0, target.name(), Hapi.value(quantity), Hapi.unit(quantity), null, censored));
    }

    private Statement timeZero(Observation observation, Type value) {
        if (!(value instanceof DateTimeType date)) {
            throw new UnreadableException("time zero needs a valueDateTime");
        }
        Moment zero = axis.requirePrecise(Hapi.moment(date, axis.zone()));
        if (zero.start().toInstant().isAfter(now)
                || (observation.getEffective() != null
                        && axis.dayOf(zero.start())
                                .isAfter(axis.dayOf(
                                        moment(observation.getEffective()).start())))) {
            throw new UnreadableException(
                    "the date " + axis.dayOf(zero.start()) + " lay in the future when it was recorded");
        }
        return new Statement.TimeZero(zero);
    }

    /** A period counts as its start if it lasts at most a quarter of the model's unit of time. */
    private Moment moment(@Nullable Type effective) {
        if (effective instanceof BaseDateTimeType time) {
            return Hapi.moment(time, axis.zone());
        }
        if (!(effective instanceof Period period) || !period.hasStart()) {
            throw new UnreadableException(
                    "it does not say when it was measured; that needs effectiveDateTime, effectiveInstant or the start of effectivePeriod");
        }
        Moment start = Hapi.moment(period.getStartElement(), axis.zone());
        double length = period.hasEnd()
                ? axis.lengthOf(Duration.between(
                        start.start(),
                        Hapi.moment(period.getEndElement(), axis.zone()).start()))
                : 0;
        if (length < 0 || length > 0.25) {
            throw new UnreadableException("its period is too long to be one sample's time, or ends before it starts");
        }
        return start;
    }
}
