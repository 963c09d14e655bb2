package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.platform.web.Text;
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

    /** A reason may quote the request, so it is cut to a length and to the characters that can be stored. */
    static String cut(String reason) {
        return Text.storable(reason.length() <= MAX_REASON ? reason : reason.substring(0, MAX_REASON));
    }
}
