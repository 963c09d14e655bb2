package dev.priory.ehr.fhir;

import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.merge.Source;
import dev.priory.ehr.fhir.merge.StoredRecords;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Merges resources into a population's records in memory, knowing what was sent before. */
@Component
class Merges {
    private final Populations populations;
    private final SourceStore sources;
    private final InstantSource clock;

    Merges(Populations populations, SourceStore sources, InstantSource clock) {
        this.populations = populations;
        this.sources = sources;
        this.clock = clock;
    }

    /** {@code reader} gives the record that a patient's resources are merged into. */
    Merge of(String populationId, List<Entry> entries, Function<String, Optional<Patient>> reader, MergeScope scope) {
        return new Merge(
                entries,
                populations.modelOf(populationId),
                populations.settingsOf(populationId),
                records(populationId, reader),
                scope,
                clock.instant());
    }

    private StoredRecords records(String populationId, Function<String, Optional<Patient>> reader) {
        return new StoredRecords() {
            @Override
            public Optional<Patient> patient(String id) {
                return reader.apply(id);
            }

            @Override
            public List<Source> sourcesOfPatient(String id) {
                return sources.ofPatient(populationId, id);
            }

            @Override
            public List<Source> sources(Collection<String> names) {
                return sources.named(populationId, names);
            }
        };
    }
}
