package dev.priory.prediction;

import dev.priory.platform.Stored;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

@Entity
@Immutable
@Table(name = "prediction")
class PredictionEntity extends Stored<UUID> {
    @Id
    private UUID id;

    @Column(updatable = false)
    private String populationId;

    @Column(updatable = false)
    private @Nullable String patientId;

    @Column(updatable = false)
    private UUID priorId;

    private String document;

    @SuppressWarnings("NullAway.Init")
    protected PredictionEntity() {}

    PredictionEntity(RecordedPrediction prediction, JsonMapper json) {
        super(prediction.createdAt());
        this.id = prediction.id();
        this.populationId = prediction.population();
        this.patientId = prediction.patientId();
        this.priorId = prediction.priorId();
        this.document = json.writeValueAsString(prediction);
    }

    @Override
    public UUID getId() {
        return id;
    }

    RecordedPrediction read(JsonMapper json) {
        return json.readValue(document, RecordedPrediction.class);
    }
}
