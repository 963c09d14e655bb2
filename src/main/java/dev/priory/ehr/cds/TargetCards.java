package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.Target;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.units.TimeAxis;
import dev.priory.prediction.Advice;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.prediction.RegimenSearchBuilder;
import dev.priory.prediction.RegimenSearchResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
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

    /**
     * By the model's first target.
     *
     * @param storedId the patient's id if they are stored
     */
    Card card(Visit visit, CurrentCourse course, Optional<DraftOrder> draft, @Nullable String storedId) {
        Map.Entry<String, Target> target =
                visit.model().model().targets().entrySet().iterator().next();
        DatedRecord record = course.record();
        Patient patient = record.patient()
                .withDetails(
                        record.patient().diagnosis(),
                        record.zero(),
                        record.patient().covariates());
        var doubts = new ArrayList<>(course.recordedWarnings());
        RegimenSpec drafted = draft.flatMap(order -> regimenOf(order, target.getValue(), visit.axis(), doubts))
                .orElse(null);
        Double from = visit.start(draft.filter(order -> drafted != null))
                .map(record::timeOf)
                .orElse(null);
        RegimenSearchResult search = search(visit.populationId(), drafted, patient, target, from);
        search.warnings().stream()
                .filter(warning -> OF_THE_SEARCH.stream().anyMatch(warning::is))
                .map(warning -> byTheClock(warning, record))
                .forEach(doubts::add);

        double start = Objects.requireNonNull(search.target()).start();
        var remarks = new ArrayList<>(List.of("Each regimen starts at " + record.clock(start) + "."));
        RegimenSpec running = visit.charted()
                .runningInfusion()
                .flatMap(series -> regimenOf(series, target.getValue(), visit.axis()))
                .orElse(null);
        RegimenSpec before = running != null || search.current() == null
                ? running
                : search.current().regimen();
        RegimenSpec ordered = drafted != null
                ? drafted
                : visit.standingOrder(remarks)
                        .flatMap(series -> regimenOf(series, target.getValue(), visit.axis()))
                        .filter(regimen -> before == null || !isLike(regimen, before))
                        .orElse(null);
        remarks.addAll(course.remarks());
        JudgedRegimen best = search.recommended();
        List<RegimenSpec> alternatives = Stream.of(ordered, running, best == null ? null : best.regimen())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        RecordedPrediction prediction = predictions.predict(
                visit.populationId(),
                PredictionRequest.byTarget(patient, search.priorId(), target.getKey(), start, alternatives),
                storedId,
                doubts);

        var compared = ComparedRegimens.of(prediction, ordered, running, best);
        var text = new TargetText(visit.model().spec(), Objects.requireNonNull(prediction.target()));
        Map<String, JudgedRegimen> rows = compared.rows(drafted == null ? "as ordered" : "this order");
        Card card = Card.of(prediction, text.chances(rows), text.table(rows), remarks, visit.baseUrl());
        RegimenSpec change = compared.change().orElse(null);
        if (change == null) {
            return card;
        }
        Duration interval =
                Duration.ofSeconds(Math.round(change.interval() * visit.axis().unitSeconds()));
        return drafted != null
                        && draft.orElseThrow().canBeRewritten(interval)
                        && DoseSuggestions.mayBeOffered(prediction, course)
                ? card.suggesting(
                        text.describe(change),
                        draft.orElseThrow().rewritten(change.amount() / drafted.amount(), interval))
                : card.asWarning();
    }

    /** A card's reader knows the dates, and not the model's time. */
    private static Warning byTheClock(Warning warning, DatedRecord record) {
        return warning.is(WarningCode.DOSES_OVERDUE)
                ? new Warning(
                        WarningCode.DOSES_OVERDUE,
                        OpenDecision.overdue(
                                record,
                                record.patient().doses().stream()
                                        .mapToDouble(Patient.Given::lastTime)
                                        .max()
                                        .orElseThrow()))
                : warning;
    }

    /** A loading dose beside the repeated one leaves the steady state as it is. */
    private static Optional<RegimenSpec> regimenOf(
            DraftOrder draft, Target target, TimeAxis axis, List<Warning> doubts) {
        boolean loaded = draft.order().series().size() > 1;
        Optional<RegimenSpec> regimen = draft.maintenance()
                .filter(series -> !loaded || target.spec().after() == null)
                .flatMap(series -> regimenOf(series, target, axis));
        if (regimen.isEmpty() || loaded) {
            doubts.add(
                    new Warning(
                            WarningCode.CHECK_THE_RECORD,
                            regimen.isEmpty()
                                    ? "The draft order was not judged, as it is not one dose at even intervals by the target's route."
                                    : "Only the repeated dose of the draft was judged. A single dose beside it was not, as it does not change the steady state."));
        }
        return regimen;
    }

    /** The series as if it had no end. */
    private static Optional<RegimenSpec> regimenOf(Orders.Series series, Target target, TimeAxis axis) {
        Double duration = series.duration() > 0 ? (Double) series.duration() : null;
        return series.input().equals(target.input())
                ? Optional.of(new RegimenSpec(
                                series.amount(), axis.lengthOf(series.timing().interval()), duration, null, null, null)
                        .completed(target, ""))
                : Optional.empty();
    }

    private static boolean isLike(RegimenSpec one, RegimenSpec other) {
        return ConvertedFact.close(one.amount(), other.amount())
                && ConvertedFact.close(one.interval(), other.interval());
    }

    /** A draft keeps its infusion time. It also keeps its interval, unless no amount works there and it has pauses. */
    private RegimenSearchResult search(
            String populationId,
            @Nullable RegimenSpec drafted,
            Patient patient,
            Map.Entry<String, Target> target,
            @Nullable Double start) {
        Function<List<Double>, RegimenSearchResult> at = intervals -> advice.searchRegimens(
                populationId,
                new RegimenSearchBuilder(patient, start)
                        .every(intervals, drafted == null ? null : drafted.duration())
                        .byTarget(target.getKey()));
        List<Double> usual = Objects.requireNonNullElse(target.getValue().spec().intervals(), List.of());
        RegimenSearchResult first = at.apply(drafted == null ? usual : List.of(drafted.interval()));
        return drafted != null
                        && Objects.requireNonNullElse(drafted.duration(), 0.0) < drafted.interval()
                        && !usual.isEmpty()
                        && first.warnings().stream().anyMatch(warning -> warning.is(WarningCode.TARGET_NOT_REACHED))
                ? at.apply(usual)
                : first;
    }
}
