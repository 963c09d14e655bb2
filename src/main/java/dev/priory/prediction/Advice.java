package dev.priory.prediction;

import dev.priory.engine.advice.MeasurementAdvisor;
import dev.priory.engine.advice.MeasurementRanking;
import dev.priory.engine.advice.RegimenRanking;
import dev.priory.engine.advice.RegimenSearch;
import dev.priory.engine.patient.Subject;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.TimeLimit;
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
                named.warningsWith(ranking.warnings()));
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
