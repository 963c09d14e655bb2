package dev.priory.dashboard;

import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;

/** Names the dosing form's fields by their labels, where a request is refused. */
final class DosingProblems {
    private static final Map<String, String> LABELS = Map.ofEntries(
            Map.entry("amount", "Amount"),
            Map.entry("interval", "Every"),
            Map.entry("duration", "Infused over"),
            Map.entry("loadingDose", "Loading dose"),
            Map.entry("pause", "Pause first"),
            Map.entry("start", "Start at"),
            Map.entry("time", "Start at"),
            Map.entry("date", "Start at"),
            Map.entry("clock", "Start at"));

    private DosingProblems() {}

    static <T> T inFormWords(Supplier<T> request) {
        try {
            return request.get();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.problems().stream().map(DosingProblems::labelled).toList());
        }
    }

    private static Problem labelled(Problem problem) {
        String label = Arrays.stream(ExposureKind.values())
                .filter(kind -> problem.location().matches("(limits|safetyLimits)\\." + kind.field() + ".*"))
                .map(kind -> Formats.sentence(kind.inWords()))
                .findFirst()
                .orElse(LABELS.get(problem.location()));
        return label == null ? problem : new Problem("", label + ": " + problem.message());
    }
}
