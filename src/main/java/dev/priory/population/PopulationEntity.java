package dev.priory.population;

import dev.priory.platform.Stored;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "population")
class PopulationEntity extends Stored<String> {
    @Id
    private String id;

    private String modelId;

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
}
