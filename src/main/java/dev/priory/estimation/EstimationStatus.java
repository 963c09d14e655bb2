package dev.priory.estimation;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** Where an estimation stands. The last three are final. */
@Schema(enumAsRef = true)
public enum EstimationStatus {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    static final List<EstimationStatus> OPEN = List.of(QUEUED, RUNNING);

    public boolean isOpen() {
        return OPEN.contains(this);
    }
}
