package dev.priory.prediction;

import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.platform.web.TimeLimit;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** One parameter or observable under a prior, to be drawn. A patient without measurements gives the prior's own. */
@Service
public class PriorPlotData {
    private final ServedPriors servedPriors;
    private final TimeLimit timeLimit;

    PriorPlotData(ServedPriors servedPriors, TimeLimit timeLimit) {
        this.servedPriors = servedPriors;
        this.timeLimit = timeLimit;
    }

    /** As {@link Predictor#histogram}. */
    public double[] histogram(UUID priorId, Subject patient, int parameter, double[] edges) {
        return timeLimit.run(
                workers -> servedPriors.get(priorId).predictor().histogram(patient, parameter, edges, workers));
    }

    public PatientSketch sketch(UUID priorId, Subject patient) {
        return new PatientSketch(servedPriors.get(priorId), patient, timeLimit);
    }

    /** A prediction with one trajectory, and no treatment. */
    public Prediction course(UUID priorId, Subject patient, String observable, List<Double> times) {
        return timeLimit.run(workers ->
                servedPriors.get(priorId).predictor().predict(patient, Map.of(), List.of(observable), times, workers));
    }
}
