package dev.priory.population;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Pageable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.json.JsonMapper;

/** Writes and reads the patients of a population. Nothing is stored that the model cannot use. */
@Service
public class Patients {
    private final Populations populations;
    private final PatientStore store;
    private final JsonMapper json;

    Patients(Populations populations, PatientStore store, JsonMapper json) {
        this.populations = populations;
        this.store = store;
        this.json = json;
    }

    /** Replaces the patient's whole record. Returns whether the patient is new. */
    public boolean put(String populationId, String id, Patient patient) {
        check(populationId, id, patient);
        boolean isNew = store.find(populationId, id).isEmpty();
        store.putAll(populationId, new TreeMap<>(Map.of(id, patient.sorted())));
        return isNew;
    }

    /** Stores a patient under an id that nobody has yet. */
    public void create(String populationId, String id, Patient patient) {
        check(populationId, id, patient);
        if (!store.insert(populationId, id, patient.sorted())) {
            throw ApiException.conflict(
                    "patientId", "there is a patient with this id already; open them, or choose another id");
        }
    }

    private void check(String populationId, String id, Patient patient) {
        CatalogModel model = populations.modelOf(populationId);
        Subjects.faultOfId(id).ifPresent(fault -> {
            throw new InvalidInputException("patientId", fault);
        });
        Subjects.of(id, patient, model);
    }

    public Patient get(String populationId, String id) {
        return store.find(populationId, id).orElseThrow(() -> missing(populationId, id));
    }

    public Optional<Patient> find(String populationId, String id) {
        return store.find(populationId, id);
    }

    /** As {@link #find}, and nobody else writes the patient until the caller's transaction ends. */
    public Optional<Patient> lock(String populationId, String id) {
        return store.lock(populationId, id);
    }

    /** The patient's recorded predictions go too. */
    public void delete(String populationId, String id) {
        if (!store.delete(populationId, id)) {
            throw missing(populationId, id);
        }
    }

    public PageOf<PatientSummary> list(String populationId, Paging paging) {
        populations.require(populationId);
        Pageable page = paging.byId();
        SortedMap<String, Patient> found = store.page(populationId, page);
        return pageOf(found.keySet(), found, page, store.count(populationId));
    }

    /** The patients whose id holds {@code part}, in any letter case, in the {@link IdOrder} that people expect. */
    public PageOf<PatientSummary> search(String populationId, String part, Paging paging) {
        populations.require(populationId);
        Pageable page = paging.byId();
        List<String> all = IdOrder.sorted(store.idsHolding(populationId, part));
        List<String> ids =
                all.stream().skip(page.getOffset()).limit(page.getPageSize()).toList();
        return pageOf(ids, store.findAll(populationId, ids), page, all.size());
    }

    private static PageOf<PatientSummary> pageOf(
            Collection<String> ids, Map<String, Patient> found, Pageable page, long total) {
        List<PatientSummary> items = ids.stream()
                .flatMap(id -> Stream.ofNullable(found.get(id))
                        .map(patient -> new PatientSummary(
                                id,
                                patient.diagnosis(),
                                patient.measurements().size(),
                                patient.doses().size())))
                .toList();
        return new PageOf<>(items, page.getPageNumber(), page.getPageSize(), total);
    }

    /** What has become of the {@code patientsThen} patients whom the population had at that time. */
    public Changes changes(String populationId, Instant since, long patientsThen) {
        return store.changes(populationId, since, patientsThen);
    }

    /** All patients, or those of one diagnosis; where they are more than {@code most}, a random sample of them. */
    public SortedMap<String, Patient> sample(String populationId, @Nullable String diagnosis, int most) {
        return store.sample(populationId, diagnosis, most);
    }

    public StoredCohort cohort(String populationId) {
        CatalogModel model = populations.modelOf(populationId);
        return StoredCohort.of(store.all(populationId), model, json);
    }

    ApiException missing(String populationId, String id) {
        populations.require(populationId);
        return ApiException.notFound("patient", id);
    }
}
