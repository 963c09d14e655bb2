package dev.priory.estimation;

import io.swagger.v3.oas.annotations.media.Schema;

/** Where an estimation stands. The last three are final. */
@Schema(enumAsRef = true)
public enum EstimationStatus {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    boolean isOpen() {
        return this == QUEUED || this == RUNNING;
    }
}
