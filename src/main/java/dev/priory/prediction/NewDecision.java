package dev.priory.prediction;

import dev.priory.engine.advice.RegimenSpec;
import org.jspecify.annotations.Nullable;

/** A regimen to record as chosen. */
public record NewDecision(RegimenSpec regimen, @Nullable String note) {}
