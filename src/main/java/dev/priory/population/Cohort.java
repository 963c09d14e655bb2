package dev.priory.population;

import dev.priory.engine.model.Subject;
import java.util.List;

/** A population's patients at one moment, in the order of their ids. Equal records give equal digests. */
public record Cohort(List<Subject> subjects, String digest) {
    public int measurements() {
        return subjects.stream()
                .mapToInt(subject -> subject.measurements().size())
                .sum();
    }
}
