package dev.priory.engine.errors;

import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/** Points that stand for a prior around one patient, with a forecast for each of their measurements. */
public record PatientPoints(List<Forecast> forecasts, double[] logWeights) {
    /** Those with the most posterior weight. */
    public PatientPoints likeliest(PatientLikelihood likelihood, int most) {
        int[] order =
                Vectors.order(Vectors.plus(logWeights, 1, likelihood.logLikelihoods(forecasts, logWeights.length)));
        int[] kept = Arrays.copyOfRange(order, Math.max(0, order.length - most), order.length);
        return new PatientPoints(
                forecasts.stream().map(forecast -> forecast.select(kept)).toList(), Vectors.select(logWeights, kept));
    }
}
