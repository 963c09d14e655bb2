package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.read.Statement;
import dev.priory.ehr.fhir.read.Topic;
import java.util.Optional;

/** Keeps out of a merge the resources that are of no concern to it. */
public interface MergeScope {
    MergeScope EVERYTHING = (patientId, topic, statement) -> Optional.empty();

    /** Why a resource that was never sent before is not taken, as a statement without a value. Empty where it is taken. */
    Optional<Statement> objection(String patientId, Topic topic, Statement statement);
}
