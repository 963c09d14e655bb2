package dev.priory.catalog;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Simulation;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of a model. */
@Schema(example = "{\"parameters\": {\"K\": 30}, \"times\": [0, 1], \"treatment\": \"pulses\"}")
record SimulationRequest(
        @Schema(description = "Those left out take their nominal values") @Nullable
        Map<String, Double> parameters,

        @Nullable Map<String, Double> covariates,
        @Nullable List<CovariateChange> covariateChanges,
        @Nullable List<SimulatedDose> doses,
        @Nullable List<Double> resets,
        @Nullable List<Double> times,

        @Schema(description = "The name of one of the model's treatments") @Nullable
        String treatment) {

    record SimulatedDose(
            double time,
            String input,
            double amount,
            @Nullable Double duration,
            @Nullable Integer count,
            @Nullable Double interval,
            @Nullable Boolean steadyState,
            @Nullable Boolean adds,
            @Nullable Double rate) {
        Dose toDose() {
            if (Boolean.TRUE.equals(adds) && !Boolean.TRUE.equals(steadyState)) {
                throw new InvalidInputException("doses", "adds " + Dose.Past.ADDS_ALONE);
            }
            return Dose.of(time, input, amount, duration, rate, count, interval, Dose.Past.of(steadyState, adds));
        }
    }

    record SimulationResult(
            List<Double> times,
            Map<String, List<Double>> observables,

            @Schema(description = "Whether the treatment succeeds, where one was named") @Nullable
            Boolean success,

            @Schema(description = "The peaks, areas and other terms of the success condition")
            Map<String, Double> measures,

            @Nullable List<Warning> warnings) {}

    SimulationResult runOn(Model model, Workers workers) {
        Treatment applied = treatment == null ? null : model.treatments().get(treatment);
        if (treatment != null && applied == null) {
            throw new InvalidInputException(
                    "treatment",
                    Spelling.unknown("treatment", treatment, model.treatments().keySet()));
        }
        var course = new Course(
                covariates == null ? Map.of() : covariates,
                covariateChanges == null ? List.of() : covariateChanges,
                doses == null
                        ? List.of()
                        : doses.stream().map(SimulatedDose::toDose).toList(),
                resets == null ? List.of() : resets);
        List<Double> at = times == null ? List.of() : times;
        Simulation simulation =
                model.simulate(parameters == null ? Map.of() : parameters, course, at, applied, workers);
        return new SimulationResult(
                at,
                simulation.observables(),
                simulation.success(),
                simulation.measures(),
                simulation.warnings().isEmpty() ? null : simulation.warnings());
    }
}
