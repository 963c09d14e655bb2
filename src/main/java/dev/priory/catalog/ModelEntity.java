package dev.priory.catalog;

import dev.priory.platform.Digests;
import dev.priory.platform.Stored;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "model")
class ModelEntity extends Stored<String> {
    @Id
    private String id;

    private @Nullable String description;
    private String document;
    private String digest;
    private boolean bundled;

    @SuppressWarnings("NullAway.Init")
    protected ModelEntity() {}

    ModelEntity(String id, @Nullable String description, String document, boolean bundled) {
        this.id = id;
        this.description = description;
        this.document = document;
        this.digest = Digests.of(document);
        this.bundled = bundled;
    }

    @Override
    public String getId() {
        return id;
    }

    String document() {
        return document;
    }

    String digest() {
        return digest;
    }

    boolean bundled() {
        return bundled;
    }

    ModelSummary summary(@Nullable String publication) {
        return new ModelSummary(id, description, bundled, digest, createdAt(), publication);
    }
}
