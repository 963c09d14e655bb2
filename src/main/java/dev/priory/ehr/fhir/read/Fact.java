package dev.priory.ehr.fhir.read;

import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One entry of a patient's record, of whichever kind. */
public sealed interface Fact {
    double time();

    Fact at(double time);

    record Sample(Patient.Measured measured) implements Fact {
        @Override
        public double time() {
            return measured.time();
        }

        @Override
        public Fact at(double time) {
            return new Sample(measured.at(time));
        }
    }

    record Dosing(Patient.Given given) implements Fact {
        @Override
        public double time() {
            return given.time();
        }

        @Override
        public Fact at(double time) {
            return new Dosing(given.at(time));
        }
    }

    record Change(CovariateChange change) implements Fact {
        @Override
        public double time() {
            return change.time();
        }

        @Override
        public Fact at(double time) {
            return new Change(new CovariateChange(time, change.covariate(), change.value()));
        }
    }

    static List<Fact> allOf(Patient patient) {
        return Stream.<Stream<Fact>>of(
                        patient.measurements().stream().map(Sample::new),
                        patient.doses().stream().map(Dosing::new),
                        patient.covariateChanges().stream().map(Change::new))
                .flatMap(facts -> facts)
                .toList();
    }

    /** The patient with these facts in place of their own. */
    static Patient patient(Patient rest, @Nullable OffsetDateTime timeZero, List<Fact> facts) {
        return new Patient(
                        rest.diagnosis(),
                        timeZero,
                        rest.covariates(),
                        only(facts, Change.class).map(Change::change).toList(),
                        only(facts, Sample.class).map(Sample::measured).toList(),
                        only(facts, Dosing.class).map(Dosing::given).toList(),
                        rest.resets())
                .sorted();
    }

    private static <T> Stream<T> only(List<Fact> facts, Class<T> kind) {
        return facts.stream().filter(kind::isInstance).map(kind::cast);
    }
}
