package dev.priory.ehr.fhir.course;

import dev.priory.catalog.CatalogModel;
import dev.priory.catalog.Codes;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.ehr.fhir.read.Topic;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.records.Patient;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A run of doses and levels without a long gap, in the model's time.
 *
 * @param pauses the stretches within it in which nothing was charted for long
 */
public record CourseSpan(double first, double last, List<Stretch> pauses) {
    public record Stretch(double from, double to) {}

    /** A model's time counts from a course's first dose, unless it has a start of its own, such as a cycle's. */
    public static boolean countsFromFirstDose(ModelSpec model) {
        return !new ModelCodes(model).inputs().isEmpty()
                && Codes.tokens(model.timeZeroCodes()).isEmpty();
    }

    /** The last course of a record. A dose or level that could not be taken still shows that the patient was treated. */
    public static Optional<CourseSpan> latest(DatedRecord record, List<RecordNote> notes, Washout washout, double now) {
        Patient patient = record.patient();
        List<Stretch> events = Stream.of(
                        patient.doses().stream()
                                .map(dose -> new Stretch(
                                        dose.time(),
                                        dose.lastTime() + Objects.requireNonNullElse(dose.duration(), 0.0))),
                        patient.measurements().stream().map(level -> new Stretch(level.time(), level.time())),
                        notes.stream()
                                .map(RecordNote::topic)
                                .filter(Topic::therapy)
                                .map(topic -> topic.date() == null ? now : Math.min(now, record.timeOf(topic.date())))
                                .map(time -> new Stretch(time, time)))
                .flatMap(each -> each)
                .sorted(Comparator.comparingDouble(Stretch::from))
                .toList();
        if (events.isEmpty()) {
            return Optional.empty();
        }
        double first = events.get(0).from();
        double last = first;
        var pauses = new ArrayList<Stretch>();
        for (Stretch event : events) {
            if (event.from() - last > washout.gap()) {
                first = event.from();
                pauses.clear();
            } else if (event.from() - last > washout.pause()) {
                pauses.add(new Stretch(last, event.from()));
            }
            last = Math.max(last, event.to());
        }
        return Optional.of(new CourseSpan(first, last, pauses));
    }

    /** Whether the record has doses or levels from before its last course, which a prediction pools with that course. */
    public static boolean holdsSeveral(CatalogModel model, DatedRecord record) {
        // No washout is shorter than the shortest, which spares most records the simulation.
        return countsFromFirstDose(model.spec())
                && isParted(record, Washout.shortest(record.axis()))
                && isParted(record, Washout.of(model, record));
    }

    private static boolean isParted(DatedRecord record, Washout washout) {
        return latest(record, List.of(), washout, 0)
                .filter(last -> last.first() > record.firstEvent(last.first()))
                .isPresent();
    }
}
