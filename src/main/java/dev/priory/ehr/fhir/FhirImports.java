package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.ForeignJson;
import dev.priory.ehr.fhir.merge.EntryResult;
import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergedRecord;
import dev.priory.ehr.fhir.merge.Source;
import dev.priory.ehr.fhir.merge.StoredRecords;
import dev.priory.ehr.fhir.read.Entries;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Hapi;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.Patients;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Populations;
import dev.priory.population.RecordWarnings;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Observation;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;

/** Takes FHIR resources into a population's patients. */
@Service
public class FhirImports implements RecordWarnings {
    private final Populations populations;
    private final Patients patients;
    private final SourceStore sources;

    @Schema(name = "FhirImportResult")
    record Result(
            @Schema(description = "How many entries had each outcome")
            Map<String, Long> counts,

            List<EntryResult> entries,
            List<Warning> warnings) {}

    /**
     * A patient as they would be with the resources. Null where nothing is known of them.
     *
     * @param entries these resources' outcomes, and the earlier refusals that still stand
     * @param stated the covariates' starting values that came from a table or as JSON
     */
    public record Preview(
            @Nullable Patient patient,
            boolean stored,
            List<EntryResult> entries,
            List<String> notes,
            Map<String, Double> stated) {}

    FhirImports(Populations populations, Patients patients, SourceStore sources) {
        this.populations = populations;
        this.patients = patients;
        this.sources = sources;
    }

    @Transactional
    Result take(String populationId, Entries entries, boolean dryRun) {
        populations.lock(populationId);
        PopulationSettings settings = populations.settingsOf(populationId);
        CatalogModel model = populations.modelOf(populationId);
        var merge = new Merge(
                entries.all(),
                model,
                settings,
                records(populationId, id -> patients.lock(populationId, id)),
                Instant.now());
        SortedMap<String, Patient> changed = merge.changedPatients();
        changed.forEach((id, patient) -> {
            try {
                if (dryRun) {
                    Subjects.of(id, patient, model);
                } else {
                    patients.put(populationId, id, patient);
                }
            } catch (InvalidInputException e) {
                throw new InvalidInputException(e.problems().stream()
                        .map(problem -> problem.under("Patient/" + id))
                        .toList());
            }
        });
        var warnings = new ArrayList<>(entries.gaps().stream()
                .map(gap -> new Warning(WarningCode.INCOMPLETE, gap))
                .toList());
        if (!dryRun) {
            sources.putAll(populationId, merge.changedSources());
            if (settings.fhirBase() == null && merge.server() != null && !changed.isEmpty()) {
                populations.configure(populationId, new PopulationSettings(null, merge.server()));
                warnings.add(new Warning(
                        WarningCode.FHIR_BASE_SET, "the population now takes patients of " + merge.server() + " only"));
            }
        }
        return new Result(
                merge.report().results().stream()
                        .collect(Collectors.groupingBy(
                                entry -> entry.outcome().name(), TreeMap::new, Collectors.counting())),
                merge.report().results(),
                warnings);
    }

    /** Loads HAPI's classes, which takes longer than a hook's caller waits. */
    public static void warmUp() {
        Hapi.parse(Entry.of("", "", ForeignJson.object("{\"resourceType\": \"Observation\"}")), Observation.class);
    }

    /** Stores nothing. */
    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    public Preview preview(String populationId, String patientId, Entries entries) {
        Merge merge = read(populationId, entries.all());
        MergedRecord chart = merge.chart(patientId);
        var results = new ArrayList<>(merge.report().results());
        var notes = new ArrayList<>(merge.report().notes());
        for (EntryResult doubt : merge.report().doubts(patientId)) {
            if (doubt.outcome() == EntryResult.Outcome.REFUSED) {
                results.add(doubt);
            } else {
                notes.add(leftOut(doubt));
            }
        }
        return new Preview(chart.exists() ? chart.patient() : null, chart.isStored(), results, notes, chart.stated());
    }

    @Override
    public List<Warning> about(String populationId, String patientId) {
        if (sources.ofPatient(populationId, patientId).stream()
                .allMatch(source -> source.doubt() == null && source.denied().isEmpty())) {
            return List.of();
        }
        return read(populationId, List.of()).report().doubts(patientId).stream()
                .map(doubt -> new Warning(
                        doubt.outcome() == EntryResult.Outcome.REFUSED
                                ? WarningCode.RECORD_REFUSED
                                : WarningCode.RECORD_LEFT_OUT,
                        leftOut(doubt)))
                .toList();
    }

    @Override
    public List<String> patientsConcerned(String populationId) {
        return sources.patientsInDoubt(populationId).stream()
                .filter(id -> !about(populationId, id).isEmpty())
                .toList();
    }

    private static String leftOut(EntryResult doubt) {
        return doubt.resource() + " was left out: " + doubt.reason();
    }

    private Merge read(String populationId, List<Entry> entries) {
        return new Merge(
                entries,
                populations.modelOf(populationId),
                populations.settingsOf(populationId),
                records(populationId, id -> patients.find(populationId, id)),
                Instant.now());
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
