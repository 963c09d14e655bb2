package dev.priory.ehr.fhir.course;

import dev.priory.ehr.fhir.read.Fact;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A patient's record with its time zero, which turns the model's times into dates and back. */
public record DatedRecord(Patient patient, OffsetDateTime zero, TimeAxis axis) {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm VV", Locale.ROOT);

    /** Stored times may be far beyond any calendar. */
    private static final double MOST_MILLIS = 1e15;

    /** Empty for a record whose times have no dates. */
    public static Optional<DatedRecord> of(Patient patient, TimeAxis axis) {
        return Optional.ofNullable(patient.timeZero())
                .filter(zero -> axis.takesDates())
                .map(zero -> new DatedRecord(patient, zero, axis));
    }

    /** Time counts from here until the course's first dose is known. */
    public static OffsetDateTime standIn(TimeAxis axis) {
        return Moment.of(LocalDate.of(2000, 1, 1), axis.zone()).start();
    }

    /** Whether a record has no time zero, and no times that would need one. */
    public static boolean takesAnyTimeZero(Patient record) {
        return record.timeZero() == null
                && Fact.allOf(record).isEmpty()
                && record.resets().isEmpty();
    }

    /** The time of the first dose, or {@code otherwise} without any. */
    public double firstDose(double otherwise) {
        return patient.doses().stream().mapToDouble(Patient.Given::time).min().orElse(otherwise);
    }

    public double timeOf(Instant instant) {
        return axis.lengthOf(Duration.between(zero.toInstant(), instant));
    }

    public Instant instantOf(double time) {
        return zero.toInstant().plusMillis(Math.round(Math.max(-MOST_MILLIS, Math.min(MOST_MILLIS, time * millis()))));
    }

    /** As a clock in the population's time zone shows it. */
    public String clock(double time) {
        return CLOCK.format(instantOf(time).atZone(axis.zone())).replaceFirst(" Z$", " UTC");
    }

    /** The difference of two times, without the rounding errors of their size. */
    public double between(double from, double to) {
        return Math.rint((to - from) * millis()) / millis();
    }

    private double millis() {
        return 1000 * axis.unitSeconds();
    }

    public DatedRecord with(Patient other) {
        return new DatedRecord(other, zero, axis);
    }

    public DatedRecord withFacts(Stream<Fact> facts) {
        return with(Fact.patient(patient, zero, facts.toList()));
    }

    /** The same events, with time zero moved to {@code origin}. */
    public DatedRecord countedFrom(double origin) {
        if (origin == 0) {
            return this;
        }
        OffsetDateTime moved = instantOf(origin).atZone(axis.zone()).toOffsetDateTime();
        List<Fact> facts = Fact.allOf(patient).stream()
                .map(fact -> fact.at(between(origin, fact.time())))
                .toList();
        List<Double> resets =
                patient.resets().stream().map(time -> between(origin, time)).toList();
        return new DatedRecord(Fact.patient(rest(patient.covariates(), resets), moved, facts), moved, axis);
    }

    /** Without the doses and levels before {@code cut}. Each covariate keeps the value that it had then. */
    public DatedRecord since(double cut) {
        var carried = new TreeMap<String, CovariateChange>();
        patient.covariateChanges().stream()
                .filter(change -> change.time() < cut)
                .forEach(change -> carried.put(change.covariate(), change));
        var starting = new TreeMap<>(patient.covariates());
        carried.forEach((name, change) -> starting.put(name, change.value()));
        return with(Fact.patient(
                rest(
                        starting,
                        patient.resets().stream().filter(time -> time >= cut).toList()),
                zero,
                Stream.concat(
                                carried.values().stream().map(Fact.Change::new),
                                Fact.allOf(patient).stream().filter(fact -> fact.time() >= cut))
                        .toList()));
    }

    private Patient rest(Map<String, Double> covariates, List<Double> resets) {
        return new Patient(patient.diagnosis(), null, covariates, null, null, null, resets);
    }

    /** The time of the first dose or level, or {@code latest} if that is earlier. */
    public double firstEvent(double latest) {
        return Fact.allOf(patient).stream()
                .filter(fact -> !(fact instanceof Fact.Change))
                .mapToDouble(Fact::time)
                .reduce(latest, Math::min);
    }
}
