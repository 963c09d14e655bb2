package dev.priory.engine.model.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One component of a mixture, with a mean and an sd for each of its parameters. The weight defaults to 1. */
public record ComponentSpec(
        @Nullable Double weight,
        @Nullable List<@Nullable Double> mean,
        @Nullable List<@Nullable Double> sd) {}
