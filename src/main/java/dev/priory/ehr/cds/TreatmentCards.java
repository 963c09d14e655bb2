package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.CurrentRegimen;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Makes the card of a model without a target: the chance of each treatment, of the regimen so far and of a draft order. */
@Service
class TreatmentCards {
    private final Predictions predictions;
    private final DoseSuggestions suggestions;

    TreatmentCards(Predictions predictions, DoseSuggestions suggestions) {
        this.predictions = predictions;
        this.suggestions = suggestions;
    }

    /** @param storedId the patient's id if they are stored */
    Card card(Visit visit, CurrentCourse course, Optional<DraftOrder> sent, @Nullable String storedId) throws NoNumber {
        Model model = visit.model().model();
        Optional<DraftOrder> draft = sent.filter(DraftOrder::isTimed);
        OpenDecision decision = OpenDecision.of(
                visit.model(), course.record(), visit.start(draft).orElse(null), visit.now());
        DatedRecord record = decision.record();
        Optional<Aim> aim = Aim.of(model, decision.start());
        var warnings = new ArrayList<>(decision.warnings());
        if (sent.isPresent() && draft.isEmpty()) {
            warnings.add("The draft orders were not judged, as each of them needs a start of its own.");
        } else if (draft.isPresent() && aim.isEmpty()) {
            warnings.add(
                    "The draft order was not judged, as this model's treatments have fixed times or differ in their aim.");
        }

        var remarks = new ArrayList<>(decision.remarks());
        var added = new LinkedHashMap<String, TreatmentSpec>();
        Optional<DraftOrder.Alternative> drafted =
                draft.flatMap(order -> aim.map(shared -> order.scaled(1, shared, record)));
        Optional<DraftOrder.Alternative> better = draft.flatMap(
                order -> aim.flatMap(shared -> suggestions.betterThan(order, shared, record, visit.populationId())));
        Stream.concat(drafted.stream(), better.stream()).forEach(one -> added.put(one.name(), one.treatment()));
        aim.ifPresent(shared -> added.putAll(shared.continuing(
                draft.isPresent() ? null : visit.standingOrder(remarks).orElse(null),
                visit.charted().runningInfusion().orElse(null),
                CurrentRegimen.of(
                                Subjects.of("in view", record.patient(), visit.model())
                                        .course(),
                                visit.axis())
                        .orElse(null),
                model,
                visit.axis())));
        remarks.addAll(course.remarks());

        RecordedPrediction prediction = predictions.predict(
                visit.populationId(),
                new PredictionRequest(null, record.patient(), null, added.isEmpty() ? null : added, null),
                storedId,
                course.warning(warnings).recordedWarnings());
        Card card = Card.of(
                prediction,
                Stream.concat(added.keySet().stream(), decision.treatments().stream())
                        .toList(),
                remarks,
                visit.baseUrl());
        return better.filter(best -> DoseSuggestions.mayBeOffered(prediction, course)
                        && DoseSuggestions.bearsOut(prediction, drafted.orElseThrow(), best))
                .map(best -> card.suggesting(best.regimen(), draft.orElseThrow().rewritten(best.factor())))
                .orElse(card);
    }
}
