package dev.priory.ehr.cds;

import dev.priory.ehr.Wording;
import dev.priory.engine.advice.Exposures;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.JudgedRegimen;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A card's words for a target, and for regimens that were judged against it. */
record TargetText(ModelSpec model, AppliedTarget target) {
    private static final MathContext SHOWN = new MathContext(3);

    /** Such as "as before (1000 mg every 12 h) 64%". */
    List<String> chances(Map<String, JudgedRegimen> rows) {
        return rows.entrySet().stream()
                .map(row -> name(row) + " " + Wording.percent(row.getValue().successRate()))
                .toList();
    }

    /** In Markdown, below the target. */
    String table(Map<String, JudgedRegimen> rows) {
        var text = new StringBuilder(Wording.literal(aim()))
                .append(
                        "\n\n| Regimen | Chance of reaching the target | AUC over 24 h | Trough | Peak |\n|---|---|---|---|---|\n");
        rows.entrySet()
                .forEach(row -> text.append("| ")
                        .append(Wording.literal(name(row)))
                        .append(" | ")
                        .append(Wording.percent(row.getValue().successRate()))
                        .append(Arrays.stream(ExposureKind.values())
                                .map(kind -> spread(row.getValue().exposures().get(kind)))
                                .collect(Collectors.joining(" | ", " | ", " |\n"))));
        return text.append("\nEach exposure is a median with its 90% interval.").toString();
    }

    String describe(RegimenSpec regimen) {
        return RegimenWords.of(
                model,
                target.input(),
                regimen.amount(),
                Objects.requireNonNullElse(regimen.duration(), 0.0),
                regimen.interval());
    }

    private String name(Map.Entry<String, JudgedRegimen> row) {
        return row.getKey() + " (" + describe(row.getValue().regimen()) + ")";
    }

    private String aim() {
        String unit = Objects.requireNonNull(
                        Objects.requireNonNull(model.observables()).get(target.observable()))
                .unit();
        Double after = target.after();
        return Stream.of(target.limits(), target.safetyLimits())
                .flatMap(limits -> Arrays.stream(ExposureKind.values())
                        .flatMap(kind -> Stream.ofNullable(kind.rangeIn(limits))
                                .map(range -> kind.inWords() + " " + inWords(range))))
                .collect(Collectors.joining(
                        ", ",
                        "Target "
                                + (after == null
                                        ? "at steady state"
                                        : "after " + Wording.number(after) + " " + model.timeUnit())
                                + ": ",
                        unit == null ? "." : ". Levels are in " + unit + "."));
    }

    private static String inWords(RangeSpec range) {
        if (range.min() == null) {
            return "at most " + Wording.number(range.upper());
        }
        return range.max() == null
                ? "at least " + Wording.number(range.lower())
                : Wording.number(range.lower()) + " to " + Wording.number(range.upper());
    }

    private static String spread(Exposures.Exposure exposure) {
        return rounded(exposure.p50()) + " (" + rounded(exposure.p05()) + " to " + rounded(exposure.p95()) + ")";
    }

    private static String rounded(double value) {
        return Wording.number(BigDecimal.valueOf(value).round(SHOWN).doubleValue());
    }
}
