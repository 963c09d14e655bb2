package dev.priory.estimation;

import dev.priory.engine.fit.Comparison;
import dev.priory.engine.report.Warning;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a finished estimation stores beside its priors. */
public record Outcome(
        @Nullable UUID recommendedPriorId,
        @Nullable Boolean activated,
        @Nullable UUID comparedPriorId,
        @Nullable Comparison comparison,
        @Nullable ChainCounts chains,
        List<Warning> warnings) {
    static final Outcome NONE = new Outcome(null, null, null, null, null, List.of());

    /** With each warning passed through {@code wording}. */
    Outcome reworded(UnaryOperator<Warning> wording) {
        return new Outcome(
                recommendedPriorId,
                activated,
                comparedPriorId,
                comparison,
                chains,
                warnings.stream().map(wording).toList());
    }
}
