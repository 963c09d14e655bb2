package dev.priory.prediction;

import dev.priory.engine.advice.Assessment;
import dev.priory.engine.advice.MeasurementAdvisor;
import dev.priory.engine.advice.MeasurementRanking;
import dev.priory.engine.advice.Recommendation;
import dev.priory.engine.advice.RegimenRanking;
import dev.priory.engine.advice.RegimenSearch;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.advice.TargetAssessor;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.Predictor;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.TimeLimit;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Service;

/** Which dose, and which measurement next. No answer is stored; the audit trail gets the patient's id and the prior's. */
@Service
public class Advice {
    private final Predictions predictions;
    private final TimeLimit timeLimit;

    Advice(Predictions predictions, TimeLimit timeLimit) {
        this.predictions = predictions;
        this.timeLimit = timeLimit;
    }

    public RegimenSearchResult searchRegimens(String populationId, RegimenSearchRequest request) {
        ResolvedRequest named = open(populationId, request);
        if (request.target() != null) {
            return searchByTarget(populationId, request, named);
        }
        ServedPrior prior = named.prior();
        RegimenSearch.Grid grid = request.grid(prior.model());
        double wanted = request.wanted();
        Subject subject = prior.subject(request.patientId(), named.patient());
        RegimenRanking ranking = timeLimit.run(workers ->
                RegimenSearch.run(prior.predictor(), subject, prior.trial(request.goal()), grid, wanted, workers));
        return new RegimenSearchResult(
                populationId,
                request.patientId(),
                prior.summary().id(),
                ranking.effectiveSampleSize(),
                wanted,
                ranking.smallest() != null,
                ranking.smallest(),
                ranking.regimens(),
                null,
                null,
                null,
                null,
                named.warningsWith(ranking.warnings()));
    }

    private RegimenSearchResult searchByTarget(
            String populationId, RegimenSearchRequest request, ResolvedRequest named) {
        TargetQuestion question = predictions.question(populationId, request, named);
        List<RegimenSpec> regimens = request.regimens(question);
        double wanted = request.wanted();
        Predictor predictor = named.prior().predictor();
        return timeLimit.run(workers -> {
            Particles seen = predictor.posterior(question.subject(), workers);
            TargetAssessor assessor = question.assessor(seen, workers);
            Assessment current = question.current().flatMap(assessor::assess).orElse(null);
            List<Assessment> tried = regimens.stream()
                    .flatMap(one -> assessor.assess(one).stream())
                    .toList();
            var warnings = new ArrayList<>(named.warningsWith(predictor.warnings(seen, List.of())));
            warnings.addAll(assessor.warnings());
            // Going on as before is no answer to who asks for a loading dose or a pause.
            boolean mayGoOn = request.loadingDose() == null && request.pause() == null;
            Assessment best = Recommendation.of(mayGoOn ? current : null, tried, question.target(), wanted, warnings)
                    .orElse(null);
            warnings.addAll(predictor.prior().caveats());
            return new RegimenSearchResult(
                    populationId,
                    request.patientId(),
                    named.prior().summary().id(),
                    seen.effectiveSampleSize(),
                    wanted,
                    best != null && best.success().successRate() >= wanted - RegimenSearch.SAME_RATE,
                    null,
                    List.of(),
                    question.applied(),
                    best == null ? null : question.answer(best, null),
                    current == null ? null : question.answer(current, null),
                    Recommendation.ranked(tried, question.target()).stream()
                            .map(one -> question.answer(one, null))
                            .toList(),
                    List.copyOf(warnings));
        });
    }

    public MeasurementAdvice adviseMeasurement(String populationId, MeasurementAdviceRequest request) {
        ResolvedRequest named = open(populationId, request);
        ServedPrior prior = named.prior();
        Subject subject = prior.subject(request.patientId(), named.patient());
        return timeLimit.run(workers -> {
            MeasurementAdvisor.Question question = request.question(prior);
            MeasurementRanking ranking = MeasurementAdvisor.rank(prior.predictor(), subject, question, workers);
            return new MeasurementAdvice(
                    populationId,
                    request.patientId(),
                    prior.summary().id(),
                    ranking.effectiveSampleSize(),
                    question.name(),
                    question.underTreatment(),
                    ranking.rate(),
                    ranking.entropy(),
                    ranking.readings(),
                    named.warningsWith(ranking.warnings()));
        });
    }

    private ResolvedRequest open(String populationId, PatientRequest request) {
        AuditContext.current().ifPresent(visit -> visit.patient(request.patientId()));
        ResolvedRequest named = predictions.open(populationId, request);
        AuditContext.current()
                .ifPresent(visit -> visit.resource(named.prior().summary().id()));
        return named;
    }
}
