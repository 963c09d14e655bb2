package dev.priory.population;

import dev.priory.platform.Stored;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "population")
class PopulationEntity extends Stored<String> {
    @Id
    private String id;

    private String modelId;
    private @Nullable String timeZone;
    private @Nullable String fhirBase;

    @SuppressWarnings("NullAway.Init")
    protected PopulationEntity() {}

    PopulationEntity(String id, String modelId) {
        this.id = id;
        this.modelId = modelId;
    }

    @Override
    public String getId() {
        return id;
    }

    String modelId() {
        return modelId;
    }

    @Nullable
    String timeZone() {
        return timeZone;
    }

    @Nullable
    String fhirBase() {
        return fhirBase;
    }

    /** What the settings leave out stays as it is. */
    void apply(PopulationSettings settings) {
        timeZone = settings.timeZone() == null ? timeZone : settings.timeZone();
        fhirBase = settings.fhirBase() == null ? fhirBase : settings.fhirBase();
    }
}
