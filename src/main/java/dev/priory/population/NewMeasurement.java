package dev.priory.population;

import dev.priory.engine.patient.Censoring;
import dev.priory.population.records.Patient;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** A {@link Patient.Measured} to add to a record, which may be timed by the clock. */
record NewMeasurement(
        @Nullable Double time,
        @Nullable OffsetDateTime at,
        String observable,
        double value,
        @Nullable String unit,
        @Nullable Double sd,
        @Nullable Censoring censored) {
    Patient.Measured timed(double elapsed) {
        return new Patient.Measured(elapsed, observable, value, unit, sd, censored);
    }
}
