package dev.priory.estimation;

import dev.priory.platform.web.Warning;
import java.util.List;

/** The engine's warnings, as the API gives them. */
public final class Warnings {
    private Warnings() {}

    public static List<Warning> of(List<dev.priory.engine.inference.Warning> warnings) {
        return warnings.stream()
                .map(warning -> new Warning(warning.code(), warning.message()))
                .toList();
    }
}
