package dev.priory.engine.model;

import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One simulation's results.
 *
 * @param observables the values at the requested times, in their order, of those that are defined at all of them
 * @param success null without a treatment
 * @param measures the value of each at, peak, trough, auc and timeAbove in the success condition, under its text
 */
public record Simulation(
        Map<String, List<Double>> observables,
        @Nullable Boolean success,
        Map<String, Double> measures,
        List<Warning> warnings) {}
