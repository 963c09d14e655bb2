package dev.priory.prediction;

import dev.priory.engine.advice.Assessment;
import dev.priory.engine.advice.Recommendation;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.advice.TargetAssessor;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.platform.security.Caller;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The part of a prediction that answers its target. */
record TargetOutlook(
        @Nullable AppliedTarget target,
        @Nullable JudgedRegimen current,
        @Nullable List<JudgedRegimen> alternatives,
        @Nullable JudgedRegimen chosen,
        List<Warning> warnings) {
    static final TargetOutlook NONE = new TargetOutlook(null, null, null, null, List.of());

    private static final int MOST_ALTERNATIVES = 20;
    private static final int LONGEST_NOTE = 2_000;

    static TargetOutlook of(PredictionRequest request, TargetQuestion question, TargetAssessor assessor) {
        List<RegimenSpec> asked = Objects.requireNonNullElse(request.alternatives(), List.of());
        if (asked.size() > MOST_ALTERNATIVES) {
            throw new InvalidInputException("alternatives", "a prediction has at most " + MOST_ALTERNATIVES);
        }
        List<Double> times = Objects.requireNonNullElse(request.times(), List.of());
        Function<Assessment, JudgedRegimen> drawn = one ->
                question.answer(one, assessor.trajectory(one.regimen(), times).orElse(null));
        var alternatives = new ArrayList<JudgedRegimen>();
        for (int i = 0; i < asked.size(); i++) {
            assessor.assess(asked.get(i).completed(question.target(), "alternatives[" + i + "]."))
                    .map(drawn)
                    .ifPresent(alternatives::add);
        }
        JudgedRegimen current =
                question.current().flatMap(assessor::assess).map(drawn).orElse(null);
        Assessment chosen = request.decision() == null ? null : chosen(request.decision(), question, assessor);
        var warnings = new ArrayList<>(assessor.warnings());
        if (chosen != null) {
            Recommendation.highAtFirst(chosen, question.target()).ifPresent(warnings::add);
        }
        return new TargetOutlook(
                question.applied(), current, alternatives, chosen == null ? null : drawn.apply(chosen), warnings);
    }

    /** The choice as that of this thread's caller. */
    @Nullable
    Decision decision(@Nullable NewDecision asked) {
        if (chosen == null || asked == null) {
            return null;
        }
        Caller caller = Caller.current();
        return new Decision(chosen, caller.id(), caller.name(), asked.note());
    }

    private static Assessment chosen(NewDecision decision, TargetQuestion question, TargetAssessor assessor) {
        if (decision.note() != null && decision.note().length() > LONGEST_NOTE) {
            throw new InvalidInputException("decision.note", "has at most " + LONGEST_NOTE + " characters");
        }
        return assessor.assess(decision.regimen().completed(question.target(), "decision.regimen."))
                .orElseThrow(() -> new InvalidInputException(
                        "decision.regimen",
                        "the model fails to simulate it for this patient, so it has no exposures to record"));
    }
}
