package dev.priory.ehr.cds;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.priory.ehr.Wording;
import dev.priory.engine.report.Warning;
import dev.priory.population.records.Patient;
import dev.priory.prediction.RecordedPrediction;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A card. One with numbers has its prediction's id as its uuid. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record Card(
        @Nullable UUID uuid,
        String summary,
        String detail,
        String indicator,
        Map<String, String> source,
        List<Map<String, String>> links) {
    private static final Map<String, String> SOURCE = Map.of("label", "Priory");
    private static final int MAX_SUMMARY = 139;
    private static final int MAX_LISTED = 20;

    static Card withoutNumber(String why, List<String> reasons) {
        return new Card(null, "No prediction: " + why + ".", list(reasons), "warning", SOURCE, List.of());
    }

    static Card of(RecordedPrediction prediction, Patient patient, List<String> covariates, String baseUrl) {
        List<String> warnings =
                prediction.warnings().stream().map(Warning::message).toList();
        var detail = new StringBuilder(
                "| Treatment | Chance of success | 90% interval | Before this patient's measurements |\n|---|---|---|---|\n");
        prediction
                .treatments()
                .forEach((name, rate) -> detail.append(String.join(
                        " | ",
                        "| " + Wording.literal(name),
                        Wording.percent(rate.successRate()),
                        Wording.interval(rate),
                        Wording.percent(rate.priorRate()) + " |\n")));
        detail.append("\nMeasurements used: ")
                .append(patient.measurements().size())
                .append(". Doses used: ")
                .append(patient.doses().stream()
                        .mapToInt(dose -> Objects.requireNonNullElse(dose.count(), 1))
                        .sum())
                .append(patient.timeZero() == null ? "" : ". Time counts from " + patient.timeZero())
                .append(covariates.isEmpty() ? "" : ". Covariates: " + Wording.literal(String.join(", ", covariates)))
                .append(". The interval shows the uncertainty that comes from a finite cohort.\n\n")
                .append(warnings.isEmpty() ? "" : "**Warnings**\n\n" + list(warnings) + "\n\n")
                .append(Wording.DISCLAIMER);
        return new Card(
                prediction.id(),
                summary(prediction, !warnings.isEmpty()),
                detail.toString(),
                warnings.isEmpty() ? "info" : "warning",
                SOURCE,
                List.of(Map.of(
                        "label",
                        "The recorded prediction",
                        "url",
                        baseUrl + "/dashboard/predictions/" + prediction.id(),
                        "type",
                        "absolute")));
    }

    private static String summary(RecordedPrediction prediction, boolean warned) {
        String end = warned ? " (see the warnings)." : ".";
        String full = prediction.treatments().entrySet().stream()
                .map(rate ->
                        rate.getKey() + " " + Wording.percent(rate.getValue().successRate()))
                .collect(Collectors.joining(", ", "Chance of success: ", end));
        return full.length() <= MAX_SUMMARY ? full : "Each treatment's chance of success is in the details" + end;
    }

    private static String list(List<String> items) {
        return items.stream()
                        .limit(MAX_LISTED)
                        .map(item -> "- " + Wording.literal(item))
                        .collect(Collectors.joining("\n"))
                + (items.size() > MAX_LISTED ? "\n- and " + (items.size() - MAX_LISTED) + " more" : "");
    }
}
