package dev.priory.ehr.fhir.merge;

import dev.priory.population.records.Patient;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** What a merge starts from. */
public interface StoredRecords {
    Optional<Patient> patient(String id);

    List<Source> sourcesOfPatient(String id);

    /** Those that have any of these names. */
    List<Source> sources(Collection<String> names);
}
