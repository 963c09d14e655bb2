package dev.priory.population;

import dev.priory.population.records.Patient;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** A {@link Patient.Given} to add to a record, which may be timed by the clock. */
record NewDose(
        @Nullable Double time,
        @Nullable OffsetDateTime at,
        String input,
        double amount,
        @Nullable String unit,
        @Nullable Double duration,
        @Nullable Integer count,
        @Nullable Double interval,
        @Nullable Boolean steadyState,
        @Nullable Double rate,
        @Nullable Boolean adds) {
    Patient.Given timed(double elapsed) {
        return new Patient.Given(elapsed, input, amount, unit, duration, count, interval, steadyState, rate, adds);
    }
}
