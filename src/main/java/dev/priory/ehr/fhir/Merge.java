package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.EntryResult.Outcome;
import dev.priory.platform.Digests;
import dev.priory.population.Patient;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Subjects;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Merges a request's resources into patients' records, in memory. Storing them, or not, is the caller's choice. */
final class Merge {
    private record Verdict(Outcome outcome, @Nullable String reason) {}

    private final CatalogModel model;
    private final TimeAxis axis;
    private final Records records;
    private final References references;
    private final Observations observations;
    private final Administrations administrations;
    private final Map<String, Chart> charts = new TreeMap<>();
    private final Map<String, Source> sources = new HashMap<>();
    private final Map<String, Source> changedSources = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private final List<EntryResult> results;
    /** The one server whose ids count. Null where the population names none, and the request none or several. */
    private final @Nullable String server;

    Merge(List<Entry> entries, CatalogModel model, PopulationSettings settings, Records records, Instant now) {
        this.model = model;
        this.records = records;
        this.axis = new TimeAxis(model.spec().timeUnit(), Objects.requireNonNullElse(settings.zone(), ZoneOffset.UTC));
        this.references = new References(entries);
        var coded = new Coded(model.spec());
        this.observations = new Observations(model.spec(), coded, axis, now);
        this.administrations = new Administrations(coded, axis, references);
        List<Entry> clinical = entries.stream().filter(Entry::isClinical).toList();
        List<String> servers =
                clinical.stream().flatMap(references::serversOf).distinct().toList();
        this.server = settings.fhirBase() == null && servers.size() == 1 ? servers.get(0) : settings.fhirBase();
        records.sources(clinical.stream().map(Entry::key).toList())
                .forEach(source -> sources.put(source.resource(), source));

        List<Statement> statements = entries.stream().map(this::read).toList();
        var outcomes = new EntryResult[entries.size()];
        // The latest time zero goes first, as the others are placed by it.
        IntStream.range(0, entries.size())
                .boxed()
                .sorted(Comparator.comparing((Integer i) -> statements.get(i) instanceof Statement.TimeZero zero
                                ? zero.moment().start().toInstant()
                                : Instant.MIN)
                        .reversed())
                .forEach(i -> outcomes[i] = apply(entries.get(i), statements.get(i)));
        this.results = List.of(outcomes);
    }

    private Statement read(Entry entry) {
        if (entry.fault() != null) {
            return new Statement.Unusable(entry.fault());
        }
        if (!entry.isClinical()) {
            return new Statement.Nothing("only Observation and MedicationAdministration hold values", false);
        }
        if (Version.isWithdrawn(entry.status())) {
            return new Statement.Nothing("its status is " + entry.status(), false);
        }
        try {
            return entry.type().equals("Observation") ? observations.read(entry) : administrations.read(entry);
        } catch (UnreadableException e) {
            return new Statement.Unusable(e.reason());
        }
    }

    private EntryResult apply(Entry entry, Statement statement) {
        String patientId = references.patientOf(entry).map(Entry.Address::id).orElse(null);
        Verdict verdict = verdict(entry, statement, patientId);
        String name = entry.key().isEmpty() || entry.key().contains("?") ? entry.type() : entry.key();
        if (statement instanceof Statement.Nothing nothing && nothing.ofInterest()) {
            notes.add(name + " was left out: " + nothing.reason());
        }
        String reason = verdict.reason();
        return new EntryResult(
                entry.location(),
                name,
                entry.isClinical() ? patientId : null,
                verdict.outcome(),
                reason == null || reason.length() <= 1000 ? reason : reason.substring(0, 1000));
    }

    private Verdict verdict(Entry entry, Statement statement, @Nullable String patientId) {
        Optional<String> foreign =
                references.serversOf(entry).filter(base -> !base.equals(server)).findFirst();
        if (!entry.isClinical() || (foreign.isPresent() && statement instanceof Statement.Nothing)) {
            return without(statement);
        }
        if (foreign.isPresent()) {
            return new Verdict(
                    Outcome.REFUSED,
                    "it is from " + foreign.get() + ", and the same id on another server is another patient; "
                            + (server == null
                                    ? "the request names several servers, so set the population's fhirBase"
                                    : "this population's fhirBase is " + server));
        }
        if (entry.key().isEmpty() && entry.status().matches("amended|corrected|entered-in-error")) {
            return statement instanceof Statement.Nothing && !Version.isWithdrawn(entry.status())
                    ? without(statement)
                    : new Verdict(Outcome.REFUSED, "it has no id or identifier, so what it corrects is not known");
        }
        // Without a name, a resource is known by what it says, so that resending it changes nothing.
        String key = entry.key().isEmpty() ? Digests.of(patientId + " " + statement) : entry.key();
        Source old = sources.get(key);
        Version version = Version.of(entry);
        if (old != null && version.isBefore(old.version()) && entry.status().matches("[a-z-]+")) {
            return new Verdict(Outcome.SKIPPED, "a later version of it has been sent");
        }
        if (old != null
                && old.part().timeZero() != null
                && old.part().timeZero().equals(chart(old.patientId()).timeZero())
                && !(old.patientId().equals(patientId)
                        && statement instanceof Statement.TimeZero zero
                        && zero.moment().start().isEqual(old.part().timeZero()))) {
            return new Verdict(
                    Outcome.REFUSED,
                    "the patient's timeZero came from an earlier version of it; store the patient anew with the right timeZero, and resend the records");
        }
        if (statement instanceof Statement.Nothing || statement instanceof Statement.Unusable) {
            return withdraw(key, version, patientId, without(statement));
        }
        try {
            if (patientId == null || Subjects.faultOfId(patientId).isPresent()) {
                throw new UnreadableException(
                        "its subject is not a Patient with an id; refer to Patient/<id>, or put the Patient in the Bundle");
            }
            return statement instanceof Statement.Dated dated
                    ? place(key, version, patientId, dated)
                    : start(key, version, patientId, ((Statement.TimeZero) statement).moment());
        } catch (UnreadableException e) {
            return withdraw(key, version, null, new Verdict(Outcome.REFUSED, e.reason()));
        }
    }

    private static Verdict without(Statement statement) {
        return statement instanceof Statement.Unusable unusable
                ? new Verdict(Outcome.REFUSED, unusable.reason())
                : new Verdict(Outcome.SKIPPED, ((Statement.Nothing) statement).reason());
    }

    /** A version that gives no value still outdates the one that did. */
    private Verdict withdraw(String key, Version version, @Nullable String patientId, Verdict verdict) {
        Source old = sources.get(key);
        if (old == null) {
            if (version.withdraws() && patientId != null && chart(patientId).exists()) {
                remember(new Source(key, patientId, version, Patient.EMPTY));
            }
            return verdict;
        }
        remember(new Source(key, old.patientId(), version, Patient.EMPTY));
        if (!chart(old.patientId()).remove(key)) {
            return verdict;
        }
        return verdict.outcome() == Outcome.REFUSED
                ? new Verdict(Outcome.REFUSED, verdict.reason() + "; the value of its earlier version was removed")
                : new Verdict(Outcome.RETRACTED, verdict.reason());
    }

    private Verdict place(String key, Version version, String patientId, Statement.Dated dated) {
        Chart chart = chart(patientId);
        OffsetDateTime zero = chart.timeZero();
        if (zero == null) {
            throw new UnreadableException(
                    "patient " + patientId + (chart.exists() ? " has no timeZero" : " is not stored")
                            + ", so the date has no place in the model's time; store the patient with a timeZero");
        }
        double time = axis.timeOf(dated.moment(), zero);
        if (time < 0
                && dated.facts().stream().allMatch(Fact.Sample.class::isInstance)
                && !model.model().checkTimes(List.of(time)).isEmpty()) {
            return withdraw(
                    key,
                    version,
                    null,
                    new Verdict(
                            Outcome.SKIPPED, "it was measured before the patient's timeZero, where this model starts"));
        }
        Source old = sources.get(key);
        boolean had = old != null && !chart(old.patientId()).factsOf(key).isEmpty();
        boolean changed =
                chart.put(key, dated.facts().stream().map(fact -> fact.at(time)).toList());
        if (old != null && !old.patientId().equals(patientId)) {
            changed |= chart(old.patientId()).remove(key);
        }
        remember(new Source(key, patientId, version, Fact.patient(Patient.EMPTY, null, chart.factsOf(key))));
        return new Verdict(!changed ? Outcome.UNCHANGED : had ? Outcome.REPLACED : Outcome.ADDED, null);
    }

    /** Stored times count from time zero, so one that is set never moves. */
    private Verdict start(String key, Version version, String patientId, Moment moment) {
        Chart chart = chart(patientId);
        OffsetDateTime zero = chart.timeZero();
        if (zero == null) {
            chart.startAt(moment.start());
            remember(new Source(key, patientId, version, Fact.patient(Patient.EMPTY, moment.start(), List.of())));
            return new Verdict(Outcome.ADDED, "it is the patient's timeZero");
        }
        double time = axis.timeOf(moment, zero);
        return time == 0
                ? new Verdict(Outcome.UNCHANGED, null)
                : time < 0
                        ? new Verdict(Outcome.SKIPPED, "the patient's timeZero is later")
                        : new Verdict(
                                Outcome.REFUSED,
                                "it starts a later course than the patient's timeZero, " + zero
                                        + "; store the patient anew to follow that one");
    }

    private void remember(Source source) {
        if (!source.equals(sources.put(source.resource(), source))) {
            changedSources.put(source.resource(), source);
        }
    }

    Chart chart(String patientId) {
        return charts.computeIfAbsent(patientId, id -> {
            Patient stored = records.patient(id).orElse(null);
            List<Source> own = stored == null ? List.of() : records.sourcesOfPatient(id);
            own.forEach(source -> sources.putIfAbsent(source.resource(), source));
            return new Chart(id, stored, own, model, axis);
        });
    }

    List<EntryResult> results() {
        return results;
    }

    /** What was left out though it is, or may be, about something in the model. */
    List<String> notes() {
        return notes;
    }

    SortedMap<String, Patient> changedPatients() {
        var patients = new TreeMap<String, Patient>();
        charts.forEach((id, chart) -> {
            if (chart.isChanged()) {
                patients.put(id, chart.patient());
            }
        });
        return patients;
    }

    Collection<Source> changedSources() {
        return changedSources.values();
    }

    @Nullable
    String server() {
        return server;
    }
}
