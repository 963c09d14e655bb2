package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.ehr.fhir.read.Topic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry on its way through a {@link Merge}. */
final class MergeEntry {
    final Entry entry;
    final Statement statement;
    final Topic topic;
    final @Nullable String patientId;
    final List<String> names;
    String key = "";
    Verdict verdict = new Verdict(Outcome.SKIPPED, Verdict.OUTDATED);

    MergeEntry(Entry entry, Statement statement, Topic topic, @Nullable String patientId) {
        this.topic = topic;
        this.entry = entry;
        this.statement = statement;
        this.patientId = patientId;
        this.names = entry.isClinical() ? entry.names(patientId, statement) : List.of();
    }
}
