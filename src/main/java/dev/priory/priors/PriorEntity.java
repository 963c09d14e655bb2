package dev.priory.priors;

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
@Table(name = "prior")
class PriorEntity extends Stored<UUID> {
    @Id
    private UUID id;

    @Column(updatable = false)
    private String populationId;

    @Column(updatable = false)
    private @Nullable UUID estimationId;

    /** Its place among the priors of its estimation. */
    @Column(updatable = false)
    private int position;

    private String summary;

    @SuppressWarnings("NullAway.Init")
    protected PriorEntity() {}

    PriorEntity(PriorSummary prior, int position, JsonMapper json) {
        super(prior.createdAt());
        this.id = prior.id();
        this.populationId = prior.population();
        this.estimationId = prior.estimationId();
        this.position = position;
        this.summary = json.writeValueAsString(prior);
    }

    @Override
    public UUID getId() {
        return id;
    }

    PriorSummary summary(JsonMapper json) {
        return json.readValue(summary, PriorSummary.class);
    }
}
