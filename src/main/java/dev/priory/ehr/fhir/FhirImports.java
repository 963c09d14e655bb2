package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.ForeignJson;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.course.ImportedCourses;
import dev.priory.ehr.fhir.merge.EntryResult;
import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.merge.MergedRecord;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.merge.Source;
import dev.priory.ehr.fhir.merge.StoredRecords;
import dev.priory.ehr.fhir.read.Entries;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Fact;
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
import dev.priory.population.units.TimeAxis;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.InstantSource;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private final InstantSource clock;

    @Schema(name = "FhirImportResult")
    record Result(
            @Schema(description = "How many entries had each outcome")
            Map<String, Long> counts,

            List<EntryResult> entries,
            List<Warning> warnings) {}

    /**
     * A patient as they would be with the resources. Null where nothing is known of them.
     *
     * @param hasOwnTimeZero false where the time zero is only a stand-in
     * @param subjects the patients whom the resources are about
     * @param stated the covariates' starting values that came from a table or as JSON
     */
    public record Preview(
            @Nullable Patient patient,
            boolean stored,
            boolean hasOwnTimeZero,
            Set<String> subjects,
            List<RecordNote> notes,
            Map<String, Double> stated) {}

    FhirImports(Populations populations, Patients patients, SourceStore sources, InstantSource clock) {
        this.populations = populations;
        this.patients = patients;
        this.sources = sources;
        this.clock = clock;
    }

    @Transactional
    Result take(String populationId, Entries entries, boolean dryRun, boolean currentCourse) {
        populations.lock(populationId);
        PopulationSettings settings = populations.settingsOf(populationId);
        CatalogModel model = populations.modelOf(populationId);
        Function<String, Optional<Patient>> locked = id -> patients.lock(populationId, id);
        ImportedCourses courses = !currentCourse
                ? null
                : new ImportedCourses(
                        entries.all(),
                        model,
                        new TimeAxis(
                                model.spec().timeUnit(), Objects.requireNonNullElse(settings.zone(), ZoneOffset.UTC)),
                        locked,
                        reader -> read(populationId, entries.all(), reader),
                        clock.instant());
        Merge merge = courses == null
                ? new Merge(
                        entries.all(),
                        model,
                        settings,
                        records(populationId, locked),
                        MergeScope.EVERYTHING,
                        clock.instant())
                : new Merge(
                        entries.all(),
                        model,
                        settings,
                        records(populationId, courses::start),
                        courses,
                        clock.instant());
        SortedMap<String, Patient> changed = merge.changedPatients();
        List<EntryResult> results = merge.report().results();
        var warnings = new ArrayList<Warning>();
        if (courses != null) {
            courses.changedPatients()
                    .forEach(id -> changed.putIfAbsent(id, merge.chart(id).patient()));
            results = results.stream().map(courses::completed).toList();
            warnings.addAll(courses.warnings());
        }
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
        Stream.concat(entries.gaps().stream(), entries.remarks().stream())
                .forEach(gap -> warnings.add(new Warning(WarningCode.INCOMPLETE, gap)));
        if (!dryRun) {
            sources.putAll(populationId, merge.changedSources());
            if (settings.fhirBase() == null && merge.server() != null && !changed.isEmpty()) {
                populations.configure(populationId, new PopulationSettings(null, merge.server()));
                warnings.add(new Warning(
                        WarningCode.FHIR_BASE_SET, "the population now takes patients of " + merge.server() + " only"));
            }
        }
        return new Result(
                results.stream()
                        .collect(Collectors.groupingBy(
                                entry -> entry.outcome().name(), TreeMap::new, Collectors.counting())),
                results,
                warnings);
    }

    /** Loads HAPI's classes, which takes longer than a hook's caller waits. */
    public static void warmUp() {
        Hapi.parse(Entry.of("", "", ForeignJson.object("{\"resourceType\": \"Observation\"}")), Observation.class);
    }

    /**
     * Stores nothing.
     *
     * @param standIn the time zero for a patient who has none, and no times that would need one
     */
    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    public Preview preview(String populationId, String patientId, Entries entries, @Nullable OffsetDateTime standIn) {
        Optional<Patient> stored = patients.find(populationId, patientId);
        Patient own = stored.orElse(Patient.EMPTY);
        boolean standsIn = standIn != null && DatedRecord.takesAnyTimeZero(own);
        Optional<Patient> start = standsIn ? Optional.of(Fact.patient(own, standIn, List.of())) : stored;
        Merge merge = read(populationId, entries.all(), id -> id.equals(patientId) ? start : Optional.empty());
        MergedRecord chart = merge.chart(patientId);
        return new Preview(
                chart.exists() ? chart.patient() : null,
                stored.isPresent(),
                !standsIn,
                merge.report().results().stream()
                        .map(EntryResult::patientId)
                        .filter(Objects::nonNull)
                        .collect(Collectors.toSet()),
                merge.report().notes(patientId),
                chart.stated());
    }

    @Override
    public List<Warning> about(String populationId, String patientId) {
        if (sources.ofPatient(populationId, patientId).stream()
                .allMatch(source -> source.doubt() == null
                        && source.assumed() == null
                        && source.denied().isEmpty())) {
            return List.of();
        }
        List<RecordNote> notes = read(populationId, List.of(), id -> patients.find(populationId, id))
                .report()
                .notes(patientId);
        return RecordNote.summarised(notes).stream()
                .map(note -> new Warning(
                        switch (note.kind()) {
                            case REFUSED -> WarningCode.RECORD_REFUSED;
                            case LEFT_OUT -> WarningCode.RECORD_LEFT_OUT;
                            case ASSUMED -> WarningCode.CHECK_THE_RECORD;
                        },
                        note.message()))
                .toList();
    }

    @Override
    public List<String> patientsConcerned(String populationId) {
        return sources.patientsInDoubt(populationId).stream()
                .filter(id -> about(populationId, id).stream()
                        .anyMatch(warning -> !warning.code().equals(WarningCode.CHECK_THE_RECORD.name())))
                .toList();
    }

    private Merge read(String populationId, List<Entry> entries, Function<String, Optional<Patient>> reader) {
        return new Merge(
                entries,
                populations.modelOf(populationId),
                populations.settingsOf(populationId),
                records(populationId, reader),
                MergeScope.EVERYTHING,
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
