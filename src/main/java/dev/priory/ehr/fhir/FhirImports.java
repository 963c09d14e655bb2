package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.course.CourseSpan;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.course.ImportedCourses;
import dev.priory.ehr.fhir.merge.EntryResult;
import dev.priory.ehr.fhir.merge.Merge;
import dev.priory.ehr.fhir.merge.MergeScope;
import dev.priory.ehr.fhir.read.Entries;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.Patients;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.table.TableReader;
import dev.priory.population.units.TimeAxis;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Takes FHIR resources into a population's patients. */
@Service
class FhirImports {
    private final Populations populations;
    private final Patients patients;
    private final SourceStore sources;
    private final Merges merges;
    private final InstantSource clock;

    @Schema(name = "FhirImportResult")
    record Result(
            @Schema(description = "How many entries had each outcome")
            Map<String, Long> counts,

            List<EntryResult> entries,
            List<Warning> warnings) {}

    FhirImports(Populations populations, Patients patients, SourceStore sources, Merges merges, InstantSource clock) {
        this.populations = populations;
        this.patients = patients;
        this.sources = sources;
        this.merges = merges;
        this.clock = clock;
    }

    @Transactional
    Result take(String populationId, Entries entries, boolean dryRun, boolean currentCourse) {
        populations.lock(populationId);
        CatalogModel model = populations.modelOf(populationId);
        TimeAxis axis = populations.axisOf(populationId);
        Function<String, Optional<Patient>> locked = id -> patients.lock(populationId, id);
        Merged merged = currentCourse
                ? lastCourses(populationId, entries.all(), locked)
                : wholeHistories(populationId, entries.all(), locked);
        merged.changed().forEach((id, patient) -> store(populationId, id, patient, model, dryRun));

        var warnings = new ArrayList<Warning>();
        pooledCourses(merged.changed(), model, axis).ifPresent(warnings::add);
        Stream.concat(entries.gaps().stream(), entries.remarks().stream())
                .forEach(gap -> warnings.add(new Warning(WarningCode.INCOMPLETE, gap)));
        if (!dryRun) {
            sources.putAll(populationId, merged.merge().changedSources());
            String server = merged.merge().server();
            if (populations.settingsOf(populationId).fhirBase() == null
                    && server != null
                    && !merged.changed().isEmpty()) {
                populations.configure(populationId, new PopulationSettings(null, server));
                warnings.add(new Warning(
                        WarningCode.FHIR_BASE_SET, "the population now takes patients of " + server + " only"));
            }
        }
        return new Result(
                merged.results().stream()
                        .collect(Collectors.groupingBy(
                                entry -> entry.outcome().name(), TreeMap::new, Collectors.counting())),
                merged.results(),
                warnings);
    }

    private record Merged(Merge merge, SortedMap<String, Patient> changed, List<EntryResult> results) {}

    private Merged wholeHistories(
            String populationId, List<Entry> entries, Function<String, Optional<Patient>> stored) {
        Merge merge = merges.of(populationId, entries, stored, MergeScope.EVERYTHING);
        return new Merged(merge, merge.changedPatients(), merge.report().results());
    }

    private Merged lastCourses(String populationId, List<Entry> entries, Function<String, Optional<Patient>> stored) {
        var courses = new ImportedCourses(
                entries,
                populations.modelOf(populationId),
                populations.axisOf(populationId),
                stored,
                reader -> merges.of(populationId, entries, reader, MergeScope.EVERYTHING),
                clock.instant());
        Merge merge = merges.of(populationId, entries, courses::start, courses);
        SortedMap<String, Patient> changed = merge.changedPatients();
        courses.changedPatients()
                .forEach(id -> changed.putIfAbsent(id, merge.recordOf(id).patient()));
        return new Merged(
                merge,
                changed,
                merge.report().results().stream().map(courses::completed).toList());
    }

    /** A dry run only checks the patient. */
    private void store(String populationId, String id, Patient patient, CatalogModel model, boolean dryRun) {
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
    }

    private static Optional<Warning> pooledCourses(
            SortedMap<String, Patient> changed, CatalogModel model, TimeAxis axis) {
        List<String> ids = changed.entrySet().stream()
                .filter(patient -> DatedRecord.of(patient.getValue(), axis)
                        .filter(record -> CourseSpan.holdsSeveral(model, record))
                        .isPresent())
                .map(Map.Entry::getKey)
                .toList();
        return ids.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                WarningCode.CHECK_THE_RECORD,
                                "the stored record of " + (ids.size() == 1 ? "patient " : "each of the patients ")
                                        + TableReader.firstFew(ids)
                                        + " also holds an earlier course, which predictions pool with the last one; to keep only the last, delete the patient and send their resources with currentCourse=true"));
    }
}
