package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.read.Entry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What the sender is told of a finished {@link Merge}. */
public final class MergeReport {
    private final List<MergeEntry> items;
    private final List<RecordNote> notes;
    private final MergedRecords records;
    private final Ledger ledger;

    MergeReport(List<MergeEntry> items, List<RecordNote> notes, MergedRecords records, Ledger ledger) {
        this.items = items;
        this.notes = notes;
        this.records = records;
        this.ledger = ledger;
    }

    public List<EntryResult> results() {
        return items.stream()
                .map(item -> new EntryResult(
                        item.entry.location(),
                        item.entry.label(),
                        item.entry.isClinical() ? item.patientId : null,
                        item.verdict.outcome(),
                        item.verdict.reason() == null ? null : Verdict.cut(item.verdict.reason())))
                .toList();
    }

    /** The patients whom the request's Observations and doses are about. */
    public Set<String> patientIds() {
        return items.stream()
                .filter(item -> item.entry.isClinical())
                .map(item -> item.patientId)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }

    /** What the patient's record lacks or assumes, from this request and all before it. */
    public List<RecordNote> notes(String patientId) {
        MergedRecord merged = records.recordOf(patientId);
        List<Source> sources = ledger.ofPatient(patientId);
        var notes = new ArrayList<>(this.notes);
        var told = new HashSet<String>();
        for (MergeEntry item : items) {
            if (item.verdict.outcome() == Outcome.REFUSED) {
                told.add(item.key);
                notes.add(new RecordNote(
                        RecordNote.Kind.REFUSED,
                        item.entry.label(),
                        Verdict.cut(String.valueOf(item.verdict.reason())),
                        item.topic));
            }
        }
        for (Source source : sources) {
            if (told.contains(source.resource())) {
                continue;
            }
            String label = Entry.labelOf(source.names());
            Optional.ofNullable(source.doubt())
                    .filter(doubt -> doubt.timeZero() == null || merged.countsFrom(doubt.timeZero()))
                    .or(() -> merged.contradiction(source, sources))
                    .ifPresent(doubt -> notes.add(new RecordNote(
                            doubt.blocks() ? RecordNote.Kind.REFUSED : RecordNote.Kind.LEFT_OUT,
                            label,
                            doubt.reason(),
                            source.topic())));
            if (source.assumed() != null && !merged.factsOf(source.resource()).isEmpty()) {
                notes.add(new RecordNote(RecordNote.Kind.ASSUMED, label, source.assumed(), source.topic()));
            }
        }
        return notes;
    }
}
