package dev.priory.platform;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/** The variables {@code PRIORY_MAX_COMPUTE_TIME} and {@code PRIORY_MAX_REQUESTS_PER_SECOND}. */
@ConfigurationProperties("priory")
public record LimitSettings(
        @DefaultValue("120s") @DurationUnit(ChronoUnit.SECONDS)
        Duration maxComputeTime,

        @DefaultValue("10000") int maxRequestsPerSecond) {

    public LimitSettings {
        if (maxComputeTime.toMillis() < 1 || maxComputeTime.toDays() > 0 || maxRequestsPerSecond < 1) {
            throw new StartupException(
                    "A limit is out of range.",
                    "Set PRIORY_MAX_COMPUTE_TIME to less than a day, as in 120s, and PRIORY_MAX_REQUESTS_PER_SECOND to at least 1.");
        }
    }
}
