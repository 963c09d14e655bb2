package dev.priory.ehr.fhir.read;

import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Moment;
import java.util.List;

/** What a resource says, in the model's names and before it has a place in a patient's time. */
public sealed interface Statement {
    /** The text whose digest names a resource without an id. Such names are stored, so it never changes. */
    default String fingerprint() {
        return toString();
    }

    /** @param ofInterest whether it is, or may be, about something in the model */
    record Nothing(String reason, boolean ofInterest) implements Statement {}

    record Unusable(String reason) implements Statement {}

    record TimeZero(Moment moment) implements Statement {}

    /**
     * The facts' times are 0 until they are placed.
     *
     * @param assumptions what the resource leaves open, and how it was taken
     */
    record Dated(Moment moment, List<Fact> facts, List<String> assumptions) implements Statement {
        @Override
        public String fingerprint() {
            return "Dated[moment=" + moment + ", facts="
                    + facts.stream().map(Dated::fingerprint).toList() + "]";
        }

        private static String fingerprint(Fact fact) {
            if (fact instanceof Fact.Dosing dosing) {
                Patient.Given d = dosing.given();
                return "Dosing[given=Given[time=0.0, input=%s, amount=%s, unit=%s, duration=%s, count=null, interval=null, steadyState=null]]"
                        .formatted(d.input(), d.amount(), d.unit(), d.duration());
            }
            if (fact instanceof Fact.Sample sample) {
                Patient.Measured m = sample.measured();
                return "Sample[measured=Measured[time=0.0, observable=%s, value=%s, unit=%s, sd=null, censored=%s]]"
                        .formatted(m.observable(), m.value(), m.unit(), m.censored());
            }
            CovariateChange change = ((Fact.Change) fact).change();
            return "Change[change=CovariateChange[time=0.0, covariate=%s, value=%s]]"
                    .formatted(change.covariate(), change.value());
        }
    }
}
