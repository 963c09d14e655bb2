package dev.priory.ehr.fhir.merge;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.merge.Source.Doubt;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.References;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.ehr.fhir.read.Statements;
import dev.priory.ehr.fhir.read.Version;
import dev.priory.population.PopulationSettings;
import dev.priory.population.records.Patient;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges a request's resources into patients' records, in memory. Storing them, or not, is the caller's choice. */
public final class Merge {

    private final References references;
    private final Statements statements;
    private final MergeScope scope;
    private final Ledger ledger = new Ledger();
    private final MergedRecords records;
    private final List<RecordNote> notes = new ArrayList<>();
    private final List<MergeEntry> items;

    /** The one server whose ids count. Null where the population names none, and the request none or several. */
    private final @Nullable String server;

    public Merge(
            List<Entry> entries,
            CatalogModel model,
            PopulationSettings settings,
            StoredRecords stored,
            MergeScope scope,
            Instant now) {
        this.scope = scope;
        var axis = new TimeAxis(model.spec().timeUnit(), Objects.requireNonNullElse(settings.zone(), ZoneOffset.UTC));
        this.records = new MergedRecords(model, axis, stored, ledger);
        this.references = new References(entries);
        this.statements = new Statements(model.spec(), axis, entries, references, now);
        List<String> servers = entries.stream()
                .filter(entry -> entry.isClinical() || entry.holdsResults())
                .flatMap(references::serversOf)
                .distinct()
                .toList();
        this.server = settings.fhirBase() == null && servers.size() == 1 ? servers.get(0) : settings.fhirBase();
        this.items = entries.stream().map(this::read).toList();
        ledger.load(stored.sources(Stream.concat(
                        items.stream().flatMap(item -> item.names.stream()),
                        entries.stream().filter(Entry::holdsResults).map(Entry::nameOfContained))
                .toList()));
        applyAll();
    }

    private MergeEntry read(Entry entry) {
        Statement statement = statements.read(entry);
        return new MergeEntry(
                entry,
                statement,
                statements.topicOf(entry, statement),
                references.patientOf(entry).map(Entry.Address::id).orElse(null));
    }

    private void applyAll() {
        var last = new LinkedHashMap<String, MergeEntry>();
        for (MergeEntry item : inOrder()) {
            boolean dropped = item.entry.holdsResults() && foreign(item.entry).isEmpty() && dropResults(item.entry);
            item.verdict = verdict(item);
            if (dropped && item.verdict.outcome() == Outcome.SKIPPED) {
                item.verdict = new Verdict(Outcome.RETRACTED, "results that it contained before were removed");
            }
            if (!item.key.isEmpty() && !Verdict.OUTDATED.equals(item.verdict.reason())) {
                last.put(item.key, item);
            }
        }
        // What an entry clashed with may have been corrected further down.
        for (MergeEntry item : last.values()) {
            if (item.verdict.outcome() == Outcome.REFUSED && item.statement instanceof Statement.Dated) {
                Verdict again = verdict(item);
                item.verdict = again.outcome() == Outcome.REFUSED ? item.verdict : again;
            }
        }
        last.forEach((key, item) -> {
            Source source = ledger.get(key);
            if (source != null && item.statement instanceof Statement.Nothing) {
                records.recordOf(source.patientId())
                        .contradiction(source, ledger.ofPatient(source.patientId()))
                        .filter(Doubt::blocks)
                        .ifPresent(doubt -> item.verdict = new Verdict(Outcome.REFUSED, doubt.reason()));
            }
        });
        records.addStartingValues();
    }

    /** The latest time zero goes first, as the others are placed by it. One that the request itself corrects is left out. */
    private List<MergeEntry> inOrder() {
        var newest = new HashMap<String, MergeEntry>();
        items.forEach(item -> newest.merge(
                item.entry.key(),
                item,
                (one, next) -> Version.of(next.entry).isBefore(Version.of(one.entry)) ? one : next));
        return items.stream()
                .filter(item -> !(item.statement instanceof Statement.TimeZero)
                        || item.entry.key().isEmpty()
                        || item.equals(newest.get(item.entry.key())))
                .sorted(Comparator.comparing((MergeEntry item) -> item.statement instanceof Statement.TimeZero zero
                                ? zero.moment().start().toInstant()
                                : Instant.MIN)
                        .reversed())
                .toList();
    }

    /** The server that an entry is from, if that is not the one whose ids count. */
    public Optional<String> foreign(Entry entry) {
        return references.serversOf(entry).filter(base -> !base.equals(server)).findFirst();
    }

    /** Removes the results that an earlier version of a report contained, and this one does not. */
    private boolean dropResults(Entry report) {
        Set<String> kept = report.keysOfContained();
        boolean any = false;
        for (Source old : ledger.named(report.nameOfContained())) {
            Version version = Version.of(report).following(old.version());
            if (Collections.disjoint(kept, old.names()) && !version.isBefore(old.version())) {
                var sent = new SentResource(old.resource(), old.names(), version, null, List.of(), old.topic(), old);
                any |= (records.unsettlesTimeZero(sent, null)
                                        ? records.doubtTimeZero(sent, old)
                                        : records.withdraw(sent, new Verdict(Outcome.SKIPPED, null), null))
                                .outcome()
                        == Outcome.RETRACTED;
            }
        }
        return any;
    }

    private Verdict verdict(MergeEntry item) {
        Entry entry = item.entry;
        Statement statement = item.statement;
        Optional<String> foreign = foreign(entry);
        if (!entry.isClinical() || (foreign.isPresent() && statement instanceof Statement.Nothing)) {
            return Verdict.without(statement);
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
                    ? Verdict.without(statement)
                    : new Verdict(Outcome.REFUSED, "it has no id or identifier, so what it corrects is not known");
        }
        try {
            item.key = ledger.keyOf(item.names);
        } catch (UnreadableException e) {
            return new Verdict(Outcome.REFUSED, e.reason());
        }
        Source old = ledger.get(item.key);
        Optional<Statement> objection = old != null || item.patientId == null
                ? Optional.empty()
                : scope.objection(item.patientId, item.topic, statement);
        if (objection.isPresent()) {
            return Verdict.without(objection.get());
        }
        Version version = old == null ? Version.of(entry) : Version.of(entry).following(old.version());
        if (old != null && version.isBefore(old.version()) && entry.status().matches("[a-z-]+")) {
            if (old.version().withdraws() && !(statement instanceof Statement.Nothing)) {
                notes.add(new RecordNote(
                        RecordNote.Kind.LEFT_OUT,
                        entry.label(),
                        "it was withdrawn, and nothing shows that this version is later",
                        item.topic));
            }
            return new Verdict(Outcome.SKIPPED, Verdict.OUTDATED);
        }
        var sent = new SentResource(
                item.key, item.names, version, item.patientId, statements.deniedBy(entry), item.topic, old);
        return old != null && records.unsettlesTimeZero(sent, statement)
                ? records.doubtTimeZero(sent, old)
                : records.take(sent, statement);
    }

    public MergedRecord recordOf(String patientId) {
        return records.recordOf(patientId);
    }

    public MergeReport report() {
        return new MergeReport(items, notes, records, ledger);
    }

    public SortedMap<String, Patient> changedPatients() {
        return records.changedPatients();
    }

    public List<Source> changedSources() {
        return ledger.changed();
    }

    public @Nullable String server() {
        return server;
    }
}
