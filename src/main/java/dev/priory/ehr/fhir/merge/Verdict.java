package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.read.Statement;
import org.jspecify.annotations.Nullable;

/** What became of one resource. */
record Verdict(Outcome outcome, @Nullable String reason) {
    static final String OUTDATED = "a later version of it has been sent";

    private static final int MAX_REASON = 1000;

    static Verdict without(Statement statement) {
        return statement instanceof Statement.Unusable unusable
                ? new Verdict(Outcome.REFUSED, unusable.reason())
                : new Verdict(Outcome.SKIPPED, ((Statement.Nothing) statement).reason());
    }

    static String cut(String reason) {
        return reason.length() <= MAX_REASON ? reason : reason.substring(0, MAX_REASON);
    }
}
