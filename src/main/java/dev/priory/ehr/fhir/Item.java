package dev.priory.ehr.fhir;

import dev.priory.ehr.fhir.EntryResult.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry on its way through a {@link Merge}. */
final class Item {
    final Entry entry;
    final Statement statement;
    final @Nullable String patientId;
    final List<String> names;
    String key = "";
    Verdict verdict = new Verdict(Outcome.SKIPPED, Verdict.OUTDATED);

    Item(Entry entry, Statement statement, @Nullable String patientId) {
        this.entry = entry;
        this.statement = statement;
        this.patientId = patientId;
        this.names = entry.isClinical() ? entry.names(patientId, statement) : List.of();
    }
}
