package dev.priory.ehr.cds;

import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.Target;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.prediction.Advice;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.prediction.RegimenSearchRequest;
import dev.priory.prediction.RegimenSearchResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Makes the card of a model that has a target: what the draft order, the current regimen and a recommended one give. */
@Service
class TargetCards {
    /** What only a search can say, and the recorded prediction must keep. */
    private static final List<WarningCode> OF_THE_SEARCH =
            List.of(WarningCode.TARGET_NOT_REACHED, WarningCode.HIGH_AT_FIRST, WarningCode.DOSES_OVERDUE);

    private final Advice advice;
    private final Predictions predictions;

    TargetCards(Advice advice, Predictions predictions) {
        this.advice = advice;
        this.predictions = predictions;
    }

    /** By the model's first target. {@code notes} are what the reader should check in the record. */
    Card card(
            Visit visit,
            CurrentCourse course,
            Optional<DraftOrder> draft,
            List<String> notes,
            boolean stored,
            String baseUrl) {
        Map.Entry<String, Target> target =
                visit.model().model().targets().entrySet().iterator().next();
        DatedRecord record = course.record();
        Patient patient = record.patient()
                .withDetails(
                        record.patient().diagnosis(),
                        record.zero(),
                        record.patient().covariates());
        var doubts = new ArrayList<Warning>();
        notes.forEach(note -> doubts.add(new Warning(WarningCode.CHECK_THE_RECORD, note)));
        RegimenSpec drafted = draft.flatMap(
                        order -> order.asRegimen(target.getValue().input(), visit.axis()))
                .map(regimen -> regimen.completed(target.getValue(), ""))
                .orElse(null);
        if (draft.isPresent() && drafted == null) {
            doubts.add(new Warning(
                    WarningCode.CHECK_THE_RECORD,
                    "The draft order was not judged, as it is not one dose at even intervals by the target's route."));
        }
        Double ordered = drafted == null
                ? null
                : draft.flatMap(order -> order.firstDose(visit.axis().zone()))
                        .map(record::timeOf)
                        .orElse(null);

        RegimenSearchResult search =
                advice.searchRegimens(visit.populationId(), searchLike(drafted, patient, target.getKey(), ordered));
        search.warnings().stream()
                .filter(warning -> OF_THE_SEARCH.stream().anyMatch(warning::is))
                .forEach(doubts::add);
        JudgedRegimen best = search.recommended();
        double start = Objects.requireNonNull(search.target()).start();
        List<RegimenSpec> alternatives = Stream.of(drafted, best == null ? null : best.regimen())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        var request = new PredictionRequest(
                null,
                patient,
                search.priorId(),
                null,
                null,
                target.getKey(),
                null,
                null,
                start,
                null,
                alternatives,
                null);
        RecordedPrediction prediction = predictions.predict(
                visit.populationId(), request, stored ? visit.call().patientId() : null, doubts);

        JudgedRegimen order = Objects.requireNonNull(prediction.alternatives()).stream()
                .filter(one -> one.regimen().equals(drafted))
                .findFirst()
                .orElse(null);
        JudgedRegimen better = best == null
                        || (order != null && best.successRate() < order.successRate() + DoseSuggestions.WORTH_A_CHANGE)
                ? null
                : best;
        Map<String, JudgedRegimen> rows = rows(order, prediction.current(), better);
        var text = new TargetText(visit.model().spec(), Objects.requireNonNull(prediction.target()));
        var remarks = new ArrayList<>(List.of("Each regimen starts at " + record.clock(start) + "."));
        remarks.addAll(course.remarks());
        Card card = Card.of(prediction, text.chances(rows), text.table(rows), remarks, baseUrl);
        return order == null || better == null || !DoseSuggestions.isTrusted(prediction)
                ? card
                : suggesting(card, draft.orElseThrow(), order.regimen(), better.regimen(), text);
    }

    private static Map<String, JudgedRegimen> rows(
            @Nullable JudgedRegimen order, @Nullable JudgedRegimen current, @Nullable JudgedRegimen better) {
        var rows = new LinkedHashMap<String, JudgedRegimen>();
        boolean goOn = better != null && current != null && better.regimen().equals(current.regimen());
        if (order != null) {
            rows.put("this order", order);
        }
        if (better != null) {
            rows.put(goOn ? "recommended, as before" : "recommended", better);
        }
        if (current != null && !goOn) {
            rows.put("as before", current);
        }
        return rows;
    }

    private static Card suggesting(
            Card card, DraftOrder draft, RegimenSpec drafted, RegimenSpec better, TargetText text) {
        return better.interval() != drafted.interval() || draft.roundFactors().isEmpty()
                ? card
                : card.suggesting(text.describe(better), draft.rewritten(better.amount() / drafted.amount()));
    }

    /** A suggestion can change only the amount of a draft, so the search keeps its interval and its infusion time. */
    private static RegimenSearchRequest searchLike(
            @Nullable RegimenSpec drafted, Patient patient, String target, @Nullable Double start) {
        return new RegimenSearchRequest(
                null,
                patient,
                null,
                null,
                start,
                null,
                null,
                drafted == null ? null : List.of(drafted.interval()),
                null,
                null,
                null,
                drafted == null ? null : drafted.duration(),
                null,
                null,
                null,
                null,
                null,
                null,
                target,
                null,
                null,
                null,
                null,
                null);
    }
}
