package dev.priory.dashboard;

import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.priors.EstimationRequest;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The folded settings of an estimation. Whatever is left empty is chosen for the model and the cohort. */
record EstimationForm(
        @Nullable List<Method> methods,
        @Nullable NodeStrategy strategy,
        @Nullable Integer count,
        @Nullable Integer steps,
        @Nullable Integer iterations,
        @Nullable Double gamma,
        @Nullable Boolean byDiagnosis,
        @Nullable Boolean fitErrorScale,
        @Nullable Long seed,
        @Nullable Boolean activate) {

    EstimationRequest request() {
        return new EstimationRequest(
                methods == null
                        ? null
                        : methods.stream().filter(Objects::nonNull).toList(),
                strategy == null && count == null && steps == null
                        ? null
                        : new EstimationRequest.NodeSettings(strategy, count, steps),
                iterations,
                gamma,
                null,
                byDiagnosis,
                fitErrorScale,
                seed,
                activate,
                null,
                null,
                null,
                null);
    }
}
