package dev.priory.population;

import dev.priory.engine.report.Warning;
import java.util.List;

/** Knows what was sent for a stored patient and is missing from their record, or speaks against it. */
public interface RecordWarnings {
    List<Warning> about(String populationId, String patientId);

    /** The ids of the patients about whom there is a warning. */
    List<String> patientsConcerned(String populationId);
}
