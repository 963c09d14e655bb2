package dev.priory.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.PublishedSpec;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import java.util.Optional;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Service;
import tools.jackson.databind.json.JsonMapper;

/** Stores models, which never change afterwards, and hands them out compiled. */
@Service
public class Catalog {
    private final ModelRepository models;
    private final JsonMapper json;

    /** By digest, because an id may be deleted and used again, also by another process. */
    private final Cache<String, CatalogModel> compiled =
            Caffeine.newBuilder().maximumSize(64).build();

    Catalog(ModelRepository models, JsonMapper json) {
        this.models = models;
        this.json = json;
    }

    /** Checks and stores a model. Returns false where the very same model was there already. */
    public boolean add(ModelSpec spec) {
        Model model = Model.compile(spec);
        ClinicFields.check(spec);
        ModelEntity entity = entityOf(spec, false);
        Optional<String> stored = models.findDigest(entity.getId());
        if (stored.isEmpty()) {
            models.saveAndFlush(entity);
            compiled.put(entity.digest(), new CatalogModel(entity.getId(), entity.digest(), spec, model));
        } else if (!stored.get().equals(entity.digest())) {
            throw ApiException.conflict(
                    "id",
                    "another model has the id '" + entity.getId()
                            + "', and a stored model never changes; choose a new id");
        }
        return stored.isEmpty();
    }

    /** Stores a bundled model unless its id is taken. Returns whether the stored model now equals it. */
    boolean offer(ModelSpec spec) {
        ModelEntity entity = entityOf(spec, true);
        Optional<String> stored = models.findDigest(entity.getId());
        if (stored.isEmpty()) {
            try {
                models.saveAndFlush(entity);
            } catch (DataIntegrityViolationException anotherProcessWasFirst) {
                stored = models.findDigest(entity.getId());
            }
        }
        return stored.map(entity.digest()::equals).orElse(true);
    }

    private ModelEntity entityOf(ModelSpec spec, boolean bundled) {
        return new ModelEntity(
                Identifiers.require("id", spec.id()), spec.description(), json.writeValueAsString(spec), bundled);
    }

    public CatalogModel get(String id) {
        CatalogModel known = models.findDigest(id).map(compiled::getIfPresent).orElse(null);
        if (known != null) {
            return known;
        }
        ModelEntity entity = entity(id);
        return compiled.get(entity.digest(), digest -> {
            ModelSpec spec = specOf(entity);
            return new CatalogModel(id, digest, spec, Model.compile(spec));
        });
    }

    public ModelSpec spec(String id) {
        return specOf(entity(id));
    }

    public boolean exists(String id) {
        return models.existsById(id);
    }

    public PageOf<ModelSummary> list(Paging paging) {
        return PageOf.from(models.findAll(paging.byId()).map(this::summary));
    }

    private ModelSummary summary(ModelEntity entity) {
        PublishedSpec published = entity.bundled()
                ? json.readValue(entity.document(), ModelSpec.class).published()
                : null;
        return entity.summary(published == null ? null : published.source());
    }

    public void delete(String id) {
        try {
            models.delete(entity(id));
        } catch (DataIntegrityViolationException inUse) {
            throw ApiException.conflict("", "a population uses the model '" + id + "'; delete that first");
        }
    }

    private ModelSpec specOf(ModelEntity entity) {
        return json.readValue(entity.document(), ModelSpec.class);
    }

    private ModelEntity entity(String id) {
        return models.findById(id).orElseThrow(() -> ApiException.notFound("model", id));
    }
}
