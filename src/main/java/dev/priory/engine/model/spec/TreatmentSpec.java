package dev.priory.engine.model.spec;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Doses added to the patient's own, formulas that replace constants or definitions, and the condition for success. */
public record TreatmentSpec(
        @Nullable List<@Nullable DoseSpec> doses,
        @Nullable Map<String, @Nullable String> set,
        @Nullable String success,
        @Nullable String description) {}
