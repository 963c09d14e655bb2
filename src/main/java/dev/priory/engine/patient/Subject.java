package dev.priory.engine.patient;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A patient as the engine sees one: numbers in the model's units. */
public record Subject(String id, @Nullable String diagnosis, Course course, List<Measurement> measurements) {
    public Subject {
        measurements = List.copyOf(measurements);
    }
}
