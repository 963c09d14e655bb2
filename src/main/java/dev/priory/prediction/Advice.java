package dev.priory.prediction;

import dev.priory.engine.inference.MeasurementAdvisor;
import dev.priory.engine.inference.MeasurementRanking;
import dev.priory.engine.inference.RegimenRanking;
import dev.priory.engine.inference.RegimenSearch;
import dev.priory.engine.model.Subject;
import dev.priory.platform.audit.Visit;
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
        Case named = open(populationId, request);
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
        Case named = open(populationId, request);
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

    private Case open(String populationId, PatientRequest request) {
        Visit.current().ifPresent(visit -> visit.patient(request.patientId()));
        Case named = predictions.open(populationId, request);
        Visit.current()
                .ifPresent(visit -> visit.resource(named.prior().summary().id()));
        return named;
    }
}
