package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.advice.RegimenRanking;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.prediction.Advice;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.prediction.RegimenSearchBuilder;
import dev.priory.prediction.RegimenSearchResult;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Looks for an amount that would serve better than a draft order's, at the same interval. */
@Service
class DoseSuggestions {
    /** Another amount is offered where its chance is higher by this much, so that a card does not quibble. */
    static final double WORTH_A_CHANGE = 0.1;

    /** Under these, the chances rest on a guess, and no dose is put one click away. */
    private static final Set<String> DOUBTS = Stream.of(
                    WarningCode.NO_NODE_FITS,
                    WarningCode.REPEAT_MEASUREMENT,
                    WarningCode.COVARIATE_CHANGE_IGNORED,
                    WarningCode.COVARIATE_DEFAULTED,
                    WarningCode.COVARIATE_OUT_OF_RANGE)
            .map(WarningCode::name)
            .collect(Collectors.toUnmodifiableSet());

    private final Advice advice;

    DoseSuggestions(Advice advice) {
        this.advice = advice;
    }

    /** More drug is proposed only where still more does worse, since a condition without an upper limit says nothing of safety. */
    Optional<DraftOrder.Alternative> betterThan(DraftOrder draft, Aim aim, DatedRecord record, String populationId) {
        List<Double> factors =
                Stream.concat(Stream.of(1.0), draft.roundFactors().stream()).toList();
        int count = Objects.requireNonNull(
                        draft.scaled(1, aim, record).treatment().doses())
                .size();
        if (factors.size() == 1 || count == 0) {
            return Optional.empty();
        }
        Orders.Series series = draft.order().series().get(0);
        List<Double> amounts =
                factors.stream().map(factor -> factor * series.amount()).toList();
        var request = new RegimenSearchBuilder(record.patient(), aim.start())
                .amounts(series.input(), amounts)
                .every(
                        List.of(record.axis().lengthOf(series.timing().interval())),
                        series.duration() > 0 ? (Double) series.duration() : null)
                .lasting(count, null)
                .byFormula(aim.success());
        RegimenSearchResult search = advice.searchRegimens(populationId, request);
        Map<Double, Double> byAmount = search.regimens().stream()
                .collect(Collectors.toMap(RegimenRanking.Regimen::amount, RegimenRanking.Regimen::successRate));
        if (!byAmount.keySet().containsAll(amounts)) {
            return Optional.empty();
        }
        double[] rates = amounts.stream()
                .mapToDouble(amount -> Objects.requireNonNull(byAmount.get(amount)))
                .toArray();
        return best(factors, rates, search.warnings()).map(factor -> draft.scaled(factor, aim, record));
    }

    /** The first factor is the draft's, and the last the greatest. Runs that fail lower a rate, but show no upper limit. */
    static Optional<Double> best(List<Double> factors, double[] rates, List<Warning> warnings) {
        int best = Vectors.largest(rates);
        boolean limited = rates[rates.length - 1] <= rates[best] - WORTH_A_CHANGE
                && warnings.stream().noneMatch(warning -> warning.is(WarningCode.FAILED_SIMULATIONS));
        return (factors.get(best) < 1 || limited) && rates[best] >= rates[0] + WORTH_A_CHANGE
                ? Optional.of(factors.get(best))
                : Optional.empty();
    }

    /** The search spaces doses evenly. The recorded prediction has the order's own times, and so the last word. */
    static boolean bearsOut(
            RecordedPrediction prediction, DraftOrder.Alternative draft, DraftOrder.Alternative better) {
        Prediction.SuccessRate drafted = prediction.treatments().get(draft.name());
        Prediction.SuccessRate proposed = prediction.treatments().get(better.name());
        return drafted != null && proposed != null && proposed.successRate() > drafted.successRate();
    }

    static boolean mayBeOffered(RecordedPrediction prediction, CurrentCourse course) {
        return !course.unsound()
                && prediction.warnings().stream().map(Warning::code).noneMatch(DOUBTS::contains);
    }
}
