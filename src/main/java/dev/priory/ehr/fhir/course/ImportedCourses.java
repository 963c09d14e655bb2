package dev.priory.ehr.fhir.course;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.merge.EntryResult;
import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.read.Demographics;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.ehr.fhir.read.Topic;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.TimeAxis;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Prepares an import that takes each patient as a card would: with their last course alone, with time counted from its first
 * dose, and with the age and sex of their Patient resource. No stored dose or level is removed.
 */
public final class ImportedCourses implements MergeScope {
    private static final String PERSON = "Patient/";

    private final CatalogModel model;
    private final TimeAxis axis;
    private final Function<String, Optional<Patient>> stored;
    private final Instant now;
    private final Map<String, Patient> starts = new TreeMap<>();
    private final Map<String, Statement> unstarted = new HashMap<>();
    private final Map<String, Cut> cuts = new HashMap<>();
    private final Map<String, EntryResult.Outcome> persons = new HashMap<>();
    private final List<Warning> warnings = new ArrayList<>();

    /**
     * @param time what lies before it is of an earlier course
     * @param first the course's first dose or level
     * @param carried the covariates' last values before that, each as its name and its date
     */
    private record Cut(Instant time, Instant first, Set<Map.Entry<String, Instant>> carried) {
        boolean excludes(Topic topic, Statement statement) {
            if (statement instanceof Statement.Dated dated
                    && dated.facts().stream().allMatch(Fact.Change.class::isInstance)) {
                return topic.isBefore(first)
                        && dated.facts().stream()
                                .noneMatch(fact -> carried.contains(named(
                                        ((Fact.Change) fact).change(),
                                        dated.moment().start().toInstant())));
            }
            return topic.isBefore(time);
        }

        static Map.Entry<String, Instant> named(CovariateChange value, Instant date) {
            return Map.entry(value.covariate(), date.truncatedTo(ChronoUnit.MINUTES));
        }
    }

    /** @param merging merges the request's resources into the records that it is given, and stores nothing */
    public ImportedCourses(
            List<Entry> entries,
            CatalogModel model,
            TimeAxis axis,
            Function<String, Optional<Patient>> stored,
            Function<Function<String, Optional<Patient>>, Merge> merging,
            Instant now) {
        this.model = model;
        this.axis = axis;
        this.stored = stored;
        this.now = now;
        Merge trial = merging.apply(id -> {
            Optional<Patient> known = stored.apply(id);
            Patient own = known.orElse(Patient.EMPTY);
            return startsAtFirstDose(own)
                    ? Optional.of(Fact.patient(own, DatedRecord.standIn(axis), List.of()))
                    : known;
        });
        var people = new TreeMap<String, JsonNode>();
        trial.report().results().stream()
                .map(EntryResult::patientId)
                .filter(Objects::nonNull)
                .forEach(id -> people.put(id, MissingNode.getInstance()));
        entries.stream()
                .filter(entry ->
                        entry.key().startsWith(PERSON) && trial.foreign(entry).isEmpty())
                .forEach(entry -> people.put(entry.key().substring(PERSON.length()), entry.resource()));
        people.forEach((id, person) -> {
            Patient whole = Subjects.faultOfId(id).isEmpty() ? trial.chart(id).patient() : Patient.EMPTY;
            if (whole.timeZero() != null) {
                prepare(id, new DatedRecord(whole, whole.timeZero(), axis), person);
            }
        });
    }

    private boolean startsAtFirstDose(Patient own) {
        return CourseSpan.countsFromFirstDose(model.spec()) && DatedRecord.takesAnyTimeZero(own);
    }

    private void prepare(String id, DatedRecord whole, JsonNode person) {
        Optional<Patient> known = stored.apply(id);
        Patient own = known.orElse(Patient.EMPTY);
        var demographics = new Demographics(model.spec(), axis);
        Washout washout =
                Washout.of(model, whole.with(demographics.addedTo(whole.patient(), whole.zero(), person, now)));
        CourseSpan span = CourseSpan.countsFromFirstDose(model.spec())
                ? CourseSpan.latest(whole, List.of(), washout, whole.timeOf(now))
                        .orElse(null)
                : null;
        DatedRecord course = span == null ? whole : whole.since(span.first() - washout.gap());
        if (span != null) {
            cut(id, own, course, span.first(), span.first() - washout.gap());
        }
        if (startsAtFirstDose(own) && course.patient().doses().isEmpty()) {
            unstarted.put(
                    id,
                    new Statement.Nothing(
                            "the patient's last course has no usable dose, from which time could count", false));
            return;
        }
        Instant last = span == null || span.last() > whole.timeOf(now) ? now : whole.instantOf(span.last());
        try {
            Subjects.of(id, demographics.addedTo(course.patient(), course.zero(), person, last), model);
        } catch (InvalidInputException e) {
            Problem problem = e.problems().get(0);
            unstarted.put(
                    id,
                    new Statement.Unusable(
                            "the patient cannot be stored: " + problem.location() + ": " + problem.message()));
            return;
        }
        OffsetDateTime zero =
                startsAtFirstDose(own) ? course.countedFrom(course.firstDose(0)).zero() : whole.zero();
        Patient dated = Fact.patient(own, zero, Fact.allOf(own));
        var values = new TreeMap<>(own.covariates());
        values.putAll(demographics.sexLacking(whole.patient(), person));
        Patient start = demographics.withAge(dated.withCovariates(values), zero, person, last);
        if (known.filter(start::equals).isEmpty()) {
            starts.put(id, start);
        }
        if (!Demographics.covariatesOf(model.spec()).isEmpty()) {
            persons.put(
                    PERSON + id,
                    known.isEmpty()
                            ? EntryResult.Outcome.ADDED
                            : start.equals(dated) ? EntryResult.Outcome.UNCHANGED : EntryResult.Outcome.REPLACED);
        }
    }

    private void cut(String id, Patient own, DatedRecord course, double first, double time) {
        cuts.put(
                id,
                new Cut(
                        course.instantOf(time),
                        course.instantOf(first),
                        course.since(first).patient().covariateChanges().stream()
                                .filter(change -> change.time() < first)
                                .map(change -> Cut.named(change, course.instantOf(change.time())))
                                .collect(Collectors.toSet())));
        if (Fact.allOf(own).stream().anyMatch(fact -> !(fact instanceof Fact.Change) && fact.time() < time)) {
            warnings.add(
                    new Warning(
                            WarningCode.CHECK_THE_RECORD,
                            "the stored record of patient " + id
                                    + " also holds an earlier course, which predictions pool with this one; to keep only this one, delete the patient and send their resources again"));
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
        Cut cut = cuts.get(patientId);
        if (statement instanceof Statement.Nothing nothing && !nothing.ofInterest()) {
            return Optional.empty();
        }
        if (cut != null && cut.excludes(topic, statement)) {
            return Optional.of(new Statement.Nothing("it is from before the patient's last course", false));
        }
        return Optional.ofNullable(unstarted.get(patientId))
                .map(reason -> statement instanceof Statement.Unusable ? statement : reason);
    }

    /** A merge skips a Patient resource, so what became of it is told here. */
    public EntryResult completed(EntryResult result) {
        EntryResult.Outcome outcome = persons.get(result.resource());
        return outcome == null
                ? result
                : new EntryResult(
                        result.location(),
                        result.resource(),
                        result.resource().substring(PERSON.length()),
                        outcome,
                        null);
    }

    public List<Warning> warnings() {
        return warnings;
    }
}
