package dev.priory.ehr.cds;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.priory.ehr.Wording;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.Warning;
import dev.priory.prediction.RecordedPrediction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A card. One with numbers has its prediction's id as its uuid. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record Card(
        @Nullable UUID uuid,
        String summary,
        String detail,
        String indicator,
        Map<String, String> source,
        List<Suggestion> suggestions,
        @Nullable String selectionBehavior,
        List<Map<String, String>> links) {

    private static final Map<String, String> SOURCE = Map.of("label", "Priory");
    private static final int MAX_SUMMARY = 139;
    private static final int MAX_LISTED = 20;

    record Suggestion(UUID uuid, String label, List<Action> actions) {}

    record Action(String type, String description, JsonNode resource) {}

    static Card withoutNumber(String why, List<String> reasons, String indicator) {
        return new Card(
                null, "No prediction: " + why + ".", list(reasons), indicator, SOURCE, List.of(), null, List.of());
    }

    /** @param shown the names of the treatments to show, in their order */
    static Card of(RecordedPrediction prediction, List<String> shown, List<String> remarks, String baseUrl) {
        var rates = new LinkedHashMap<String, Prediction.SuccessRate>();
        shown.forEach(name ->
                Optional.ofNullable(prediction.treatments().get(name)).ifPresent(rate -> rates.put(name, rate)));
        var detail = new StringBuilder(
                "| Treatment | Chance of success | 90% interval | Before this patient's measurements |\n|---|---|---|---|\n");
        rates.forEach((name, rate) -> detail.append(String.join(
                " | ",
                "| " + Wording.literal(name),
                Wording.percent(rate.successRate()),
                Wording.interval(rate),
                Wording.percent(rate.priorRate()) + " |\n")));
        detail.append("\nThe interval shows the uncertainty that comes from a finite cohort.");
        List<String> parts = rates.entrySet().stream()
                .map(rate ->
                        rate.getKey() + " " + Wording.percent(rate.getValue().successRate()))
                .toList();
        return of(prediction, parts, detail.toString(), remarks, baseUrl);
    }

    /** @param chances each a name with its chance, for the summary */
    static Card of(
            RecordedPrediction prediction, List<String> chances, String table, List<String> remarks, String baseUrl) {
        List<String> warnings =
                prediction.warnings().stream().map(Warning::message).toList();
        String detail = table + " " + Wording.literal(String.join(" ", remarks)) + "\n\n"
                + (warnings.isEmpty() ? "" : "**Warnings**\n\n" + list(warnings) + "\n\n") + Wording.DISCLAIMER;
        return new Card(
                prediction.id(),
                summary(chances, !warnings.isEmpty()),
                detail,
                warnings.isEmpty() ? "info" : "warning",
                SOURCE,
                List.of(),
                null,
                List.of(Map.of(
                        "label",
                        "The recorded prediction",
                        "url",
                        baseUrl + "/dashboard/predictions/" + prediction.id(),
                        "type",
                        "absolute")));
    }

    /** For a card that recommends a change. */
    Card asWarning() {
        return new Card(uuid, summary, detail, "warning", source, suggestions, selectionBehavior, links);
    }

    /** This card with a changed draft order, which takes the draft's place only if the clinician accepts it. */
    Card suggesting(String regimen, JsonNode order) {
        var change = new Action(
                "update", "Change the dose of the draft order. Check that its infusion time still suits it", order);
        return new Card(
                uuid,
                summary,
                detail,
                "warning",
                source,
                List.of(new Suggestion(UUID.randomUUID(), "Change to " + regimen, List.of(change))),
                "at-most-one",
                links);
    }

    /** As many of the first treatments as fit. */
    private static String summary(List<String> parts, boolean warned) {
        String end = warned ? " (see the warnings)." : ".";
        for (int count = parts.size(); count > 0; count--) {
            String text = "Chance of success: " + String.join(", ", parts.subList(0, count))
                    + (count < parts.size() ? ", and more" : "") + end;
            if (text.length() <= MAX_SUMMARY) {
                return text;
            }
        }
        return (parts.isEmpty()
                        ? "No chance of success can be given"
                        : "Each treatment's chance of success is in the details")
                + end;
    }

    private static String list(List<String> items) {
        return items.stream()
                        .limit(MAX_LISTED)
                        .map(item -> "- " + Wording.literal(item))
                        .collect(Collectors.joining("\n"))
                + (items.size() > MAX_LISTED ? "\n- and " + (items.size() - MAX_LISTED) + " more" : "");
    }
}
