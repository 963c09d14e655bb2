package dev.priory.estimation;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The variables {@code PRIORY_ROLE}, {@code PRIORY_MAX_OPEN_ESTIMATIONS}, {@code PRIORY_HEARTBEAT} and {@code PRIORY_SLICE}.
 *
 * @param heartbeat how often a worker says that its tasks are alive
 * @param slice how long a patient's chains run between two checkpoints
 */
@ConfigurationProperties("priory")
public record JobSettings(
        @DefaultValue("all") Role role,
        @DefaultValue("50") int maxOpenEstimations,
        @DefaultValue("3s") Duration heartbeat,
        @DefaultValue("5s") Duration slice) {
    public enum Role {
        ALL,
        API,
        WORKER
    }

    public JobSettings {
        if (maxOpenEstimations < 1) {
            throw new IllegalArgumentException("PRIORY_MAX_OPEN_ESTIMATIONS must be at least 1");
        }
        if (heartbeat.toMillis() < 100 || slice.toMillis() < 100) {
            throw new IllegalArgumentException(
                    "PRIORY_HEARTBEAT and PRIORY_SLICE must be at least 100ms; give a unit, as in 3s");
        }
    }
}
