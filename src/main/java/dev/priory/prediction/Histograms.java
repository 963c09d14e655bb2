package dev.priory.prediction;

import dev.priory.engine.inference.Predictor;
import dev.priory.engine.model.Subject;
import dev.priory.platform.web.TimeLimit;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** One parameter's marginal under a prior, before or after a patient's measurements. */
@Service
public class Histograms {
    private final ServedPriors servedPriors;
    private final TimeLimit timeLimit;

    Histograms(ServedPriors servedPriors, TimeLimit timeLimit) {
        this.servedPriors = servedPriors;
        this.timeLimit = timeLimit;
    }

    /** As {@link Predictor#histogram}. */
    public double[] of(UUID priorId, Subject patient, int parameter, double[] edges) {
        return timeLimit.run(workers -> servedPriors.get(priorId).histogram(patient, parameter, edges, workers));
    }
}
