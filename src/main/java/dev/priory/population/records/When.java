package dev.priory.population.records;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.units.Moment;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** The time of an entry: on the patient's own axis, or by the clock. */
public sealed interface When {
    record Elapsed(double time) implements When {}

    record Dated(Moment moment) implements When {}

    static When of(@Nullable Double time, @Nullable OffsetDateTime at) {
        if (time != null && at == null) {
            return new Elapsed(time);
        }
        if (time == null && at != null) {
            return new Dated(Moment.of(at));
        }
        throw new InvalidInputException(
                "time", "give either time, in the model's unit, or at, as a date and time; and not both");
    }
}
