package dev.priory.population;

import dev.priory.catalog.Catalog;
import dev.priory.catalog.CatalogModel;
import dev.priory.catalog.ModelSummary;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.security.Caller;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.units.TimeAxis;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.data.domain.Page;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Creates and finds populations. */
@Service
public class Populations {
    private final PopulationRepository populations;
    private final PatientStore patients;
    private final Catalog catalog;
    private final ApplicationEventPublisher events;

    Populations(
            PopulationRepository populations,
            PatientStore patients,
            Catalog catalog,
            ApplicationEventPublisher events) {
        this.events = events;
        this.populations = populations;
        this.patients = patients;
        this.catalog = catalog;
    }

    @Transactional
    public Population create(String id, String modelId) {
        return create(id, modelId, new PopulationSettings(null, null));
    }

    @Transactional
    public Population create(String id, String modelId, PopulationSettings settings) {
        Identifiers.require("id", id);
        if (!catalog.exists(modelId)) {
            List<String> known = catalog.list(new Paging(null, null)).items().stream()
                    .map(ModelSummary::id)
                    .toList();
            throw new InvalidInputException("model", Spelling.unknown("model", modelId, known));
        }
        if (populations.existsById(id)) {
            throw ApiException.conflict("id", "there is a population '" + id + "' already");
        }
        var entity = new PopulationEntity(id, modelId);
        entity.apply(settings.checked());
        Population created = describe(populations.saveAndFlush(entity));
        events.publishEvent(new PopulationCreated(id));
        return created;
    }

    /** Stored times stay as they are. */
    @Transactional
    public Population configure(String id, PopulationSettings settings) {
        lock(id);
        PopulationEntity entity = entity(id);
        entity.apply(settings.checked());
        return describe(entity);
    }

    public PopulationSettings settingsOf(String id) {
        PopulationEntity entity = entity(id);
        return new PopulationSettings(entity.timeZone(), entity.fhirBase());
    }

    /** Each population's id, with its model's. */
    public SortedMap<String, String> modelIds() {
        var ids = new TreeMap<String, String>();
        populations.findAll().forEach(entity -> ids.put(entity.getId(), entity.modelId()));
        return ids;
    }

    public Population get(String id) {
        return describe(entity(id));
    }

    /** Those that the caller may see. */
    public PageOf<Population> list(Caller caller, Paging paging) {
        Set<String> allowed = caller.populations();
        Page<PopulationEntity> page =
                allowed == null ? populations.findAll(paging.byId()) : populations.findByIdIn(allowed, paging.byId());
        return PageOf.from(page.map(this::describe));
    }

    /** Deletes its patients, estimations, priors and predictions with it. */
    @Transactional
    public void delete(String id) {
        populations.delete(entity(id));
    }

    public CatalogModel modelOf(String id) {
        return catalog.get(entity(id).modelId());
    }

    public TimeAxis axisOf(String id) {
        return TimeAxis.of(modelOf(id).spec().timeUnit(), entity(id).timeZone());
    }

    /** A 404 unless the population exists. */
    public void require(String id) {
        entity(id);
    }

    /** Makes the caller's transaction wait for, and then hold back, every other one that locks this population. */
    @Transactional(propagation = Propagation.MANDATORY)
    public void lock(String id) {
        if (populations.lock(id).isEmpty()) {
            throw ApiException.notFound("population", id);
        }
    }

    private PopulationEntity entity(String id) {
        return populations.findById(id).orElseThrow(() -> ApiException.notFound("population", id));
    }

    private Population describe(PopulationEntity entity) {
        return new Population(
                entity.getId(),
                entity.modelId(),
                entity.timeZone(),
                entity.fhirBase(),
                patients.count(entity.getId()),
                entity.createdAt());
    }
}
