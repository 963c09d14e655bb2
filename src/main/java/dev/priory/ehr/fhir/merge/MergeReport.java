package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.population.table.TableReader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the sender is told of a finished {@link Merge}. */
public final class MergeReport {
    private final List<MergeEntry> items;
    private final List<String> notes;
    private final MergedRecords charts;
    private final Ledger ledger;

    MergeReport(List<MergeEntry> items, List<String> notes, MergedRecords charts, Ledger ledger) {
        this.items = items;
        this.notes = notes;
        this.charts = charts;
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

    /**
     * What is missing from the patient's record or speaks against it, from this request and all before it, besides
     * this request's refusals. What blocks a card is {@code REFUSED}, and the rest {@code SKIPPED}.
     */
    public List<EntryResult> doubts(String patientId) {
        MergedRecord chart = charts.chart(patientId);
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
    public List<String> notes() {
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
}
