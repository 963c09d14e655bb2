package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.EntryResult.Outcome;
import dev.priory.ehr.fhir.Source.Doubt;
import dev.priory.population.Patient;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Subjects;
import dev.priory.population.table.TableReader;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges a request's resources into patients' records, in memory. Storing them, or not, is the caller's choice. */
final class Merge {
    private static final String OUTDATED = "a later version of it has been sent";
    private static final int MAX_REASON = 1000;

    private record Verdict(Outcome outcome, @Nullable String reason) {}

    /** An entry on its way through. */
    private static final class Item {
        final Entry entry;
        final Statement statement;
        final @Nullable String patientId;
        final List<String> names;
        String key = "";
        Verdict verdict = new Verdict(Outcome.SKIPPED, OUTDATED);

        Item(Entry entry, Statement statement, @Nullable String patientId) {
            this.entry = entry;
            this.statement = statement;
            this.patientId = patientId;
            this.names = entry.isClinical() ? entry.names(patientId, statement) : List.of();
        }
    }

    private final CatalogModel model;
    private final TimeAxis axis;
    private final Records records;
    private final References references;
    private final Statements statements;
    private final Ledger ledger = new Ledger();
    private final Map<String, Chart> charts = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private final List<Item> items;

    /** The one server whose ids count. Null where the population names none, and the request none or several. */
    private final @Nullable String server;

    Merge(List<Entry> entries, CatalogModel model, PopulationSettings settings, Records records, Instant now) {
        this.model = model;
        this.records = records;
        this.axis = new TimeAxis(model.spec().timeUnit(), Objects.requireNonNullElse(settings.zone(), ZoneOffset.UTC));
        this.references = new References(entries);
        this.statements = new Statements(model.spec(), axis, references, now);
        List<String> servers = entries.stream()
                .filter(entry -> entry.isClinical() || entry.holdsResults())
                .flatMap(references::serversOf)
                .distinct()
                .toList();
        this.server = settings.fhirBase() == null && servers.size() == 1 ? servers.get(0) : settings.fhirBase();
        this.items = entries.stream()
                .map(entry -> new Item(
                        entry,
                        statements.read(entry),
                        references.patientOf(entry).map(Entry.Address::id).orElse(null)))
                .toList();
        ledger.load(records.sources(Stream.concat(
                        items.stream().flatMap(item -> item.names.stream()),
                        entries.stream().filter(Entry::holdsResults).map(Entry::nameOfContained))
                .toList()));
        applyAll();
    }

    private void applyAll() {
        var last = new LinkedHashMap<String, Item>();
        for (Item item : inOrder()) {
            boolean dropped = item.entry.holdsResults() && foreign(item.entry).isEmpty() && dropResults(item.entry);
            item.verdict = verdict(item);
            if (dropped && item.verdict.outcome() == Outcome.SKIPPED) {
                item.verdict = new Verdict(Outcome.RETRACTED, "results that it contained before were removed");
            }
            if (!item.key.isEmpty() && !OUTDATED.equals(item.verdict.reason())) {
                last.put(item.key, item);
            }
        }
        // What an entry clashed with may have been corrected further down.
        for (Item item : last.values()) {
            if (item.verdict.outcome() == Outcome.REFUSED && item.statement instanceof Statement.Dated) {
                Verdict again = verdict(item);
                item.verdict = again.outcome() == Outcome.REFUSED ? item.verdict : again;
            }
        }
        last.forEach((key, item) -> {
            Source source = ledger.get(key);
            if (source != null && item.statement instanceof Statement.Nothing) {
                chart(source.patientId())
                        .contradiction(source, ledger.ofPatient(source.patientId()))
                        .filter(Doubt::blocks)
                        .ifPresent(doubt -> item.verdict = new Verdict(Outcome.REFUSED, doubt.reason()));
            }
        });
        charts.forEach(
                (id, chart) -> chart.withStartingValues(ledger.ofPatient(id)).forEach(ledger::put));
    }

    /** The latest time zero goes first, as the others are placed by it. One that the request itself corrects is left out. */
    private List<Item> inOrder() {
        var newest = new HashMap<String, Item>();
        items.forEach(item -> newest.merge(
                item.entry.key(),
                item,
                (one, next) -> Version.of(next.entry).isBefore(Version.of(one.entry)) ? one : next));
        return items.stream()
                .filter(item -> !(item.statement instanceof Statement.TimeZero)
                        || item.entry.key().isEmpty()
                        || item.equals(newest.get(item.entry.key())))
                .sorted(Comparator.comparing((Item item) -> item.statement instanceof Statement.TimeZero zero
                                ? zero.moment().start().toInstant()
                                : Instant.MIN)
                        .reversed())
                .toList();
    }

    private Optional<String> foreign(Entry entry) {
        return references.serversOf(entry).filter(base -> !base.equals(server)).findFirst();
    }

    /** Removes the results that an earlier version of a report contained, and this one does not. */
    private boolean dropResults(Entry report) {
        Set<String> kept = report.keysOfContained();
        boolean any = false;
        for (Source old : ledger.named(report.nameOfContained())) {
            Version version = Version.of(report).following(old.version());
            if (Collections.disjoint(kept, old.names()) && !version.isBefore(old.version())) {
                var sent = new Sent(old.resource(), old.names(), version, null, List.of(), old);
                any |= (unsettlesTimeZero(sent, null)
                                        ? doubtTimeZero(sent, old)
                                        : withdraw(sent, new Verdict(Outcome.SKIPPED, null), null))
                                .outcome()
                        == Outcome.RETRACTED;
            }
        }
        return any;
    }

    private Verdict verdict(Item item) {
        Entry entry = item.entry;
        Statement statement = item.statement;
        Optional<String> foreign = foreign(entry);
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
        try {
            item.key = ledger.keyOf(item.names);
        } catch (UnreadableException e) {
            return new Verdict(Outcome.REFUSED, e.reason());
        }
        Source old = ledger.get(item.key);
        Version version = old == null ? Version.of(entry) : Version.of(entry).following(old.version());
        if (old != null && version.isBefore(old.version()) && entry.status().matches("[a-z-]+")) {
            if (old.version().withdraws() && !(statement instanceof Statement.Nothing)) {
                notes.add(entry.label()
                        + " was left out: it was withdrawn, and nothing shows that this version is later");
            }
            return new Verdict(Outcome.SKIPPED, OUTDATED);
        }
        var sent = new Sent(item.key, item.names, version, item.patientId, statements.deniedBy(entry), old);
        return old != null && unsettlesTimeZero(sent, statement) ? doubtTimeZero(sent, old) : take(sent, statement);
    }

    private Verdict take(Sent sent, Statement statement) {
        if (statement instanceof Statement.Nothing nothing) {
            return withdraw(
                    sent, without(statement), nothing.ofInterest() ? new Doubt(nothing.reason(), false, null) : null);
        }
        if (statement instanceof Statement.Unusable unusable) {
            return refuse(sent, unusable.reason());
        }
        String patientId = sent.patientId();
        if (patientId == null || Subjects.faultOfId(patientId).isPresent()) {
            return refuse(
                    sent,
                    "its subject is not a Patient with an id; refer to Patient/<id>, or put the Patient in the Bundle");
        }
        try {
            return statement instanceof Statement.Dated dated
                    ? place(sent, patientId, dated)
                    : start(sent, patientId, ((Statement.TimeZero) statement).moment());
        } catch (UnreadableException e) {
            return refuse(sent, e.reason());
        }
    }

    private static Verdict without(Statement statement) {
        return statement instanceof Statement.Unusable unusable
                ? new Verdict(Outcome.REFUSED, unusable.reason())
                : new Verdict(Outcome.SKIPPED, ((Statement.Nothing) statement).reason());
    }

    /** A resource without a name can never be corrected, so its refusal must not block the patient's cards for good. */
    private Verdict refuse(Sent sent, String reason) {
        return withdraw(sent, new Verdict(Outcome.REFUSED, reason), new Doubt(cut(reason), sent.isNamed(), null));
    }

    /** A version that gives no value still outdates the one that did. */
    private Verdict withdraw(Sent sent, Verdict verdict, @Nullable Doubt doubt) {
        Source old = sent.old();
        boolean had = old != null && chart(old.patientId()).remove(sent.key());
        String subject = sent.patientId();
        if (subject != null
                && (doubt != null || (old == null && sent.version().withdraws()))
                && chart(subject).exists()) {
            ledger.put(sent.source(subject, Patient.EMPTY, List.of(), doubt));
        } else if (old != null) {
            ledger.put(sent.source(old.patientId(), Patient.EMPTY, List.of(), doubt));
        }
        if (!had) {
            return verdict;
        }
        return verdict.outcome() == Outcome.REFUSED
                ? new Verdict(Outcome.REFUSED, verdict.reason() + "; the value of its earlier version was removed")
                : new Verdict(Outcome.RETRACTED, verdict.reason());
    }

    private Verdict place(Sent sent, String patientId, Statement.Dated dated) {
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
                    sent,
                    new Verdict(
                            Outcome.SKIPPED, "it was measured before the patient's timeZero, where this model starts"),
                    null);
        }
        String key = sent.key();
        List<Fact> facts = dated.facts().stream().map(fact -> fact.at(time)).toList();
        if (chart.isMinorClash(key, facts)) {
            String reason = "another value of this covariate for the same time is used";
            return withdraw(sent, new Verdict(Outcome.SKIPPED, reason), new Doubt(reason, false, null));
        }
        Source old = sent.old();
        boolean had = old != null && !chart(old.patientId()).factsOf(key).isEmpty();
        boolean changed = chart.put(key, facts);
        if (old != null && !old.patientId().equals(patientId)) {
            changed |= chart(old.patientId()).remove(key);
        }
        ledger.put(sent.source(
                patientId,
                Fact.patient(Patient.EMPTY, null, chart.factsOf(key)),
                Claim.allOf(dated, model.spec()),
                null));
        return new Verdict(!changed ? Outcome.UNCHANGED : had ? Outcome.REPLACED : Outcome.ADDED, null);
    }

    /** Stored times count from time zero, so one that is set never moves. */
    private Verdict start(Sent sent, String patientId, Moment moment) {
        Chart chart = chart(patientId);
        OffsetDateTime zero = chart.timeZero();
        double time = zero == null ? 0 : axis.timeOf(moment, zero);
        if (time < 0) {
            return withdraw(sent, new Verdict(Outcome.SKIPPED, "the patient's timeZero is later"), null);
        }
        if (time > 0) {
            String reason = "it starts a later course than the patient's timeZero, " + zero
                    + "; store the patient anew to follow that one";
            return withdraw(sent, new Verdict(Outcome.REFUSED, reason), new Doubt(reason, true, zero));
        }
        if (sent.old() != null) {
            chart(sent.old().patientId()).remove(sent.key());
        }
        ledger.put(sent.source(patientId, Fact.patient(Patient.EMPTY, moment.start(), List.of()), List.of(), null));
        if (zero != null) {
            return new Verdict(Outcome.UNCHANGED, null);
        }
        chart.startAt(moment.start());
        return new Verdict(Outcome.ADDED, "it is the patient's timeZero");
    }

    /** Whether it takes back the date that the patient's time counts from, which no other resource gives. */
    private boolean unsettlesTimeZero(Sent sent, @Nullable Statement statement) {
        Source old = sent.old();
        OffsetDateTime given = old == null ? null : old.part().timeZero();
        return old != null
                && given != null
                && chart(old.patientId()).countsFrom(given)
                && !(old.patientId().equals(sent.patientId())
                        && statement instanceof Statement.TimeZero zero
                        && zero.moment().start().isEqual(given))
                && ledger.ofPatient(old.patientId()).stream()
                        .noneMatch(other -> !other.resource().equals(old.resource())
                                && other.doubt() == null
                                && given.equals(other.part().timeZero()));
    }

    private Verdict doubtTimeZero(Sent sent, Source old) {
        String reason =
                "the patient's timeZero came from an earlier version of it; store the patient anew with the right timeZero, and resend the records";
        ledger.put(sent.source(
                old.patientId(),
                old.part(),
                List.of(),
                new Doubt(reason, true, old.part().timeZero())));
        return new Verdict(Outcome.REFUSED, reason);
    }

    private static String cut(String reason) {
        return reason.length() <= MAX_REASON ? reason : reason.substring(0, MAX_REASON);
    }

    Chart chart(String patientId) {
        return charts.computeIfAbsent(patientId, id -> {
            Patient stored = records.patient(id).orElse(null);
            List<Source> own = stored == null ? List.of() : records.sourcesOfPatient(id);
            ledger.load(own);
            return new Chart(id, stored, own, model, axis);
        });
    }

    List<EntryResult> results() {
        return items.stream()
                .map(item -> new EntryResult(
                        item.entry.location(),
                        item.entry.label(),
                        item.entry.isClinical() ? item.patientId : null,
                        item.verdict.outcome(),
                        item.verdict.reason() == null ? null : cut(item.verdict.reason())))
                .toList();
    }

    /**
     * What is missing from the patient's record or speaks against it, from this request and all before it, besides
     * this request's refusals. What blocks a card is {@code REFUSED}, and the rest {@code SKIPPED}.
     */
    List<EntryResult> doubts(String patientId) {
        Chart chart = chart(patientId);
        List<Source> sources = ledger.ofPatient(patientId);
        Set<String> told = items.stream()
                .filter(item -> item.verdict.outcome() == Outcome.REFUSED)
                .map(item -> item.key)
                .collect(Collectors.toSet());
        return sources.stream()
                .filter(source -> !told.contains(source.resource()))
                .flatMap(source -> Optional.ofNullable(source.doubt())
                        .filter(doubt -> doubt.timeZero() == null || chart.countsFrom(doubt.timeZero()))
                        .or(() -> chart.contradiction(source, sources))
                        .map(doubt -> new EntryResult(
                                "",
                                Entry.labelOf(source.names()),
                                patientId,
                                doubt.blocks() ? Outcome.REFUSED : Outcome.SKIPPED,
                                doubt.reason()))
                        .stream())
                .toList();
    }

    /** What else this request left out, though it may be about something in the model. */
    List<String> notes() {
        List<String> drugs = items.stream()
                .flatMap(item ->
                        item.statement instanceof Statement.Nothing nothing ? nothing.drugs().stream() : Stream.empty())
                .distinct()
                .toList();
        return Stream.concat(
                        notes.stream(),
                        drugs.isEmpty()
                                ? Stream.empty()
                                : Stream.of("Doses under codes that the model does not list were left out: "
                                        + TableReader.firstFew(drugs)))
                .toList();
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

    List<Source> changedSources() {
        return ledger.changed();
    }

    @Nullable
    String server() {
        return server;
    }
}
