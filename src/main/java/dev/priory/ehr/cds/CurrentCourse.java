package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.course.CourseSpan;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.course.Washout;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.engine.model.Model;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The part of a patient's record that bears on today's decision.
 *
 * @param remarks what the card's reader may want to know
 * @param warnings what they should check
 * @param unsound whether a warning says that the numbers may well be wrong
 */
record CurrentCourse(DatedRecord record, List<String> remarks, List<String> warnings, boolean unsound) {
    /** For a model with a start of its own, the whole record counts. */
    static CurrentCourse whole(DatedRecord record, List<RecordNote> notes) throws NoNumber {
        Instant cut = record.instantOf(-Washout.shortest(record.axis()).gap());
        return new CurrentCourse(record, List.of(), warningsOf(notes, cut), false);
    }

    /**
     * Nothing for a patient who never had the drug.
     *
     * @param ordering whether the drug is being ordered, so that a course starts now if none is running
     */
    static Optional<CurrentCourse> of(
            CatalogModel model,
            DatedRecord whole,
            boolean hasOwnTimeZero,
            List<RecordNote> notes,
            boolean ordering,
            Instant present)
            throws NoNumber {
        double now = whole.timeOf(present);
        Washout washout = Washout.of(model, whole);
        Optional<CourseSpan> latest = CourseSpan.latest(
                whole,
                notes.stream()
                        .filter(note -> note.kind() != RecordNote.Kind.ASSUMED)
                        .toList(),
                washout,
                now);
        if (!ordering && latest.isEmpty()) {
            return Optional.empty();
        }
        if (!ordering && now - latest.get().last() > washout.pause()) {
            throw NoNumber.over("The patient's last course ended on "
                    + whole.clock(latest.get().last()) + ".");
        }
        CourseSpan span =
                latest.filter(last -> now - last.last() <= washout.gap()).orElse(new CourseSpan(now, now, List.of()));
        double cut = span.first() - washout.gap();
        var warnings = new ArrayList<>(warningsOf(notes, whole.instantOf(cut)));
        span.pauses()
                .forEach(pause -> warnings.add("No dose or level is charted from " + whole.clock(pause.from()) + " to "
                        + whole.clock(pause.to()) + ". Those before this pause count as part of the course."));

        DatedRecord course = whole.since(cut);
        var remarks = new ArrayList<String>();
        int doses = whole.patient().doses().size() - course.patient().doses().size();
        int levels = whole.patient().measurements().size()
                - course.patient().measurements().size();
        if (doses + levels > 0) {
            remarks.add("Left out as part of earlier courses: " + doses + " doses and " + levels + " levels.");
        }
        if (!hasOwnTimeZero || cut > 0) {
            course = fromFirstDose(model.model(), course, now);
        }
        // A value that was replaced before anything happened plays no part, and should raise no warning.
        return Optional.of(new CurrentCourse(course.since(course.firstEvent(0)), remarks, warnings, false));
    }

    CurrentCourse warning(List<String> more) {
        return new CurrentCourse(
                record, remarks, Stream.concat(warnings.stream(), more.stream()).toList(), unsound);
    }

    /** As the recorded prediction keeps them. */
    List<Warning> recordedWarnings() {
        return warnings.stream()
                .map(text -> new Warning(WarningCode.CHECK_THE_RECORD, text))
                .toList();
    }

    /** A model that does not rest until its first dose has no place for earlier samples. */
    private static DatedRecord fromFirstDose(Model model, DatedRecord course, double now) {
        DatedRecord counted = course.countedFrom(course.firstDose(now));
        return counted.withFacts(Fact.allOf(counted.patient()).stream()
                .filter(fact -> !(fact instanceof Fact.Sample)
                        || model.checkTimes(List.of(fact.time())).isEmpty()));
    }

    private static List<String> warningsOf(List<RecordNote> notes, Instant cut) throws NoNumber {
        List<RecordNote> current =
                notes.stream().filter(note -> !note.topic().isBefore(cut)).toList();
        List<String> refusals = refusalsOf(current);
        if (!refusals.isEmpty()) {
            throw new NoNumber("some of the patient's records could not be used", refusals);
        }
        return RecordNote.summarised(current).stream().map(RecordNote::message).toList();
    }

    static List<String> refusalsOf(List<RecordNote> notes) {
        return notes.stream()
                .filter(note -> note.kind() == RecordNote.Kind.REFUSED)
                .map(note -> note.resource() + ": " + note.reason())
                .toList();
    }
}
