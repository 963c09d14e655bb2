package dev.priory.ehr.fhir.course;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.merge.EntryResult;
import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.read.Demographics;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.ehr.fhir.read.Person;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.ehr.fhir.read.Topic;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.TimeAxis;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Prepares an import that takes each patient as a card would: with their last course alone, with time counted from its first
 * dose, and with the age and sex of their Patient resource. No stored dose or level is removed.
 */
public final class ImportedCourses implements MergeScope {
    private static final String PERSON = "Patient/";

    private final CatalogModel model;
    private final Demographics demographics;
    private final Function<String, Optional<Patient>> stored;
    private final Instant now;
    private final Map<String, Patient> starts = new TreeMap<>();
    /** Why a patient is not stored, as what each of their resources then says. */
    private final Map<String, Statement> rejections = new HashMap<>();

    private final Map<String, EarlierCourses> earlier = new HashMap<>();
    private final Map<String, EntryResult.Outcome> personOutcomes = new HashMap<>();

    /** @param merging merges the request's resources into the records that it is given, and stores nothing */
    public ImportedCourses(
            List<Entry> entries,
            CatalogModel model,
            TimeAxis axis,
            Function<String, Optional<Patient>> stored,
            Function<Function<String, Optional<Patient>>, Merge> merging,
            Instant now) {
        this.model = model;
        this.demographics = new Demographics(model.spec(), axis);
        this.stored = stored;
        this.now = now;
        Merge trial = merging.apply(id -> {
            Optional<Patient> known = stored.apply(id);
            Patient own = known.orElse(Patient.EMPTY);
            return startsAtFirstDose(own)
                    ? Optional.of(Fact.patient(own, DatedRecord.standIn(axis), List.of()))
                    : known;
        });
        var persons = new TreeMap<>(Person.allIn(
                entries.stream().filter(entry -> trial.foreign(entry).isEmpty()).toList()));
        trial.report().patientIds().forEach(id -> persons.putIfAbsent(id, Person.UNKNOWN));
        persons.forEach((id, person) -> {
            Patient whole =
                    Subjects.faultOfId(id).isEmpty() ? trial.recordOf(id).patient() : Patient.EMPTY;
            if (whole.timeZero() != null) {
                prepare(id, new DatedRecord(whole, whole.timeZero(), axis), person);
            }
        });
    }

    private boolean startsAtFirstDose(Patient own) {
        return CourseSpan.countsFromFirstDose(model.spec()) && DatedRecord.takesAnyTimeZero(own);
    }

    private void prepare(String id, DatedRecord whole, Person person) {
        Washout washout =
                Washout.of(model, whole.with(demographics.addedTo(whole.patient(), whole.zero(), person, now)));
        Optional<CourseSpan> span = CourseSpan.countsFromFirstDose(model.spec())
                ? CourseSpan.latest(whole, List.of(), washout, whole.timeOf(now))
                : Optional.empty();
        span.ifPresent(last -> earlier.put(id, EarlierCourses.before(last, washout, whole)));
        DatedRecord course =
                span.map(last -> whole.since(last.first() - washout.gap())).orElse(whole);
        Instant end = span.map(last -> whole.instantOf(last.last()))
                .filter(now::isAfter)
                .orElse(now);
        rejection(id, course, person, end)
                .ifPresentOrElse(reason -> rejections.put(id, reason), () -> admit(id, course, person, end));
    }

    private Optional<Statement> rejection(String id, DatedRecord course, Person person, Instant end) {
        if (course.patient().doses().isEmpty()
                && startsAtFirstDose(stored.apply(id).orElse(Patient.EMPTY))) {
            return Optional.of(new Statement.Nothing(
                    "the patient's last course has no usable dose, from which time could count", false));
        }
        try {
            Subjects.of(id, demographics.addedTo(course.patient(), course.zero(), person, end), model);
            return Optional.empty();
        } catch (InvalidInputException e) {
            Problem problem = e.problems().get(0);
            return Optional.of(new Statement.Unusable(
                    "the patient cannot be stored: " + problem.location() + ": " + problem.message()));
        }
    }

    /** Gives the patient's record its time zero, their sex, and their age at the course's {@code end}. */
    private void admit(String id, DatedRecord course, Person person, Instant end) {
        Optional<Patient> known = stored.apply(id);
        Patient own = known.orElse(Patient.EMPTY);
        OffsetDateTime zero =
                startsAtFirstDose(own) ? course.countedFrom(course.firstDose(0)).zero() : course.zero();
        Patient dated = Fact.patient(own, zero, Fact.allOf(own));
        var values = new TreeMap<>(own.covariates());
        values.putAll(demographics.sexLacking(course.patient(), person));
        Patient start = demographics.withAge(dated.withCovariates(values), zero, person, end);
        if (known.filter(start::equals).isEmpty()) {
            starts.put(id, start);
        }
        if (Demographics.areUsedBy(model.spec())) {
            EntryResult.Outcome ofKnown =
                    start.equals(dated) ? EntryResult.Outcome.UNCHANGED : EntryResult.Outcome.REPLACED;
            personOutcomes.put(PERSON + id, known.isEmpty() ? EntryResult.Outcome.ADDED : ofKnown);
        }
    }

    /** The record that a patient's resources are merged into. */
    public Optional<Patient> start(String id) {
        return Optional.ofNullable(starts.get(id)).or(() -> stored.apply(id));
    }

    /** The patients who are new or changed even before their resources are merged. */
    public Set<String> changedPatients() {
        return starts.keySet();
    }

    @Override
    public Optional<Statement> objection(String patientId, Topic topic, Statement statement) {
        EarlierCourses past = earlier.get(patientId);
        if (statement instanceof Statement.Nothing nothing && !nothing.ofInterest()) {
            return Optional.empty();
        }
        if (past != null && past.include(topic, statement)) {
            return Optional.of(new Statement.Nothing("it is from before the patient's last course", false));
        }
        return Optional.ofNullable(rejections.get(patientId))
                .map(reason -> statement instanceof Statement.Unusable ? statement : reason);
    }

    /** A merge skips a Patient resource, so what became of it is told here. */
    public EntryResult completed(EntryResult result) {
        EntryResult.Outcome outcome = personOutcomes.get(result.resource());
        return outcome == null
                ? result
                : new EntryResult(
                        result.location(),
                        result.resource(),
                        result.resource().substring(PERSON.length()),
                        outcome,
                        null);
    }
}
