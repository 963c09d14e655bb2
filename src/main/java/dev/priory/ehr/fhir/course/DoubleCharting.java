package dev.priory.ehr.fhir.course;

import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.records.Patient;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds what a record may hold twice. A merge refuses an exact copy. A near one, such as a level in two units or a bag that
 * two nurses charted, may also be two events, so both count and the reader is told.
 */
public record DoubleCharting(ModelSpec model, DatedRecord record) {
    private static final Duration SAME_SAMPLE = Duration.ofMinutes(1);

    /** A bolus or a short infusion is compared as if it took this long. */
    private static final Duration SHORTEST_DOSE = Duration.ofHours(1);

    /** One for the doses and one for the measurements, each about the latest pair. */
    public List<String> warnings() {
        Patient patient = record.patient();
        return Stream.of(
                        latest(patient.doses(), Patient.Given::input, this::mayBeOne)
                                .map(
                                        dose -> "The dose at " + record.clock(dose.time())
                                                + " overlaps the one before it, and both count. If it was charted twice, or replaced the other, these numbers are wrong."),
                        latest(
                                        patient.measurements(),
                                        Patient.Measured::observable,
                                        (one, next) -> next.time() - one.time()
                                                < record.axis().lengthOf(SAME_SAMPLE))
                                .map(level -> "There are two values of " + level.observable() + " for "
                                        + record.clock(level.time())
                                        + ", and both count. If they are one result, it weighs too much."))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The last of the events, which are in the order of time, that may be the one before it in its series. */
    private static <T> Optional<T> latest(List<T> events, Function<T, String> series, BiPredicate<T, T> mayBeOne) {
        var last = new HashMap<String, T>();
        Optional<T> found = Optional.empty();
        for (T event : events) {
            T before = last.put(series.apply(event), event);
            if (before != null && mayBeOne.test(before, event)) {
                found = Optional.of(event);
            }
        }
        return found;
    }

    /** They share most of the shorter one's time, and have one amount, or one end as two open-ended pumps have. */
    private boolean mayBeOne(Patient.Given one, Patient.Given next) {
        double shared = Math.min(one.time() + lengthOf(one), next.time() + lengthOf(next)) - next.time();
        return shared > Math.min(lengthOf(one), lengthOf(next)) / 2
                && (ConvertedFact.close(amountOf(one), amountOf(next))
                        || (next.time() > one.time()
                                && ConvertedFact.close(one.time() + lengthOf(one), next.time() + lengthOf(next))));
    }

    private double lengthOf(Patient.Given dose) {
        return Math.max(
                Objects.requireNonNullElse(dose.duration(), 0.0), record.axis().lengthOf(SHORTEST_DOSE));
    }

    private double amountOf(Patient.Given dose) {
        return ConvertedFact.of(new Fact.Dosing(dose), model).value();
    }
}
