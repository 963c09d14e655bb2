package dev.priory.engine.model;

import java.util.Map;
import java.util.Objects;

/** Each kind of exposure in one window, at each node. It is NaN where the simulation fails. */
public record GaugedWindow(Map<ExposureKind, double[]> values, RunOutcomes runs) {
    public double[] of(ExposureKind kind) {
        return Objects.requireNonNull(values.get(kind));
    }
}
