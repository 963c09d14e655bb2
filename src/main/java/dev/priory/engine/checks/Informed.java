package dev.priory.engine.checks;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.posterior.ReadingBand;
import java.util.Arrays;
import java.util.List;

/** A held-out patient's posterior given some of their measurements, on points at which all their measurements have a forecast. */
public record Informed(List<Evidence> evidence, Posterior posterior, double[][] nodes) {
    /** The band of the measurement at {@code hidden}, where those at {@code shown} gave this posterior. */
    public ReadingBand band(ErrorLaw error, int[] shown, int hidden) {
        int[] places = posterior.carriers(1e-6);
        Evidence one = evidence.get(hidden);
        Forecast forecast = one.forecast().select(places);
        NewReadings.Spread spread = new NewReadings(
                        error, Arrays.stream(shown).mapToObj(evidence::get).toList(), posterior.weights())
                .at(one.measurement().time(), forecast, Vectors.select(one.sdsOfNewReading(), places), places);
        return new ReadingBand(
                forecast.observable(),
                spread,
                new WeightedSample(spread.centres()),
                Vectors.select(posterior.weights(), places));
    }
}
