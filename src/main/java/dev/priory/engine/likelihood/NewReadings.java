package dev.priory.engine.likelihood;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.model.Departure;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Where a patient's next readings will lie at each node, given the errors of those that they have. Wild ones are left aside. */
public final class NewReadings {
    /** Readings farther away in time add next to nothing to these. */
    private static final int NEAREST = 24;

    /** By node, on the scale of the error. */
    public record Spread(double[] centres, double[] sds, boolean departs) {}

    private final ErrorLaw error;
    private final List<Evidence> telling;

    /** {@code posterior} has the weights of the nodes. */
    public NewReadings(ErrorLaw error, List<Evidence> seen, double[] posterior) {
        this.error = error;
        double[] wild = Evidence.wildChances(seen, posterior);
        telling = IntStream.range(0, wild.length)
                .filter(i -> wild[i] < 0.5)
                .mapToObj(seen::get)
                .filter(one -> one.measurement().censored() == null)
                .toList();
    }

    /** Whether readings of it lie anywhere but around the model. */
    public boolean departs(Observable observable) {
        return error.of(observable).departure() != null || error.of(observable).cohortDeparture() != null;
    }

    /** The forecast and the sds of a reading in itself are those of the nodes at the given places. */
    public Spread at(double time, Forecast forecast, double[] sds, int[] places) {
        ObservableError own = error.of(forecast.observable());
        double[] centres = PatientLikelihood.centres(own, forecast, time);
        Departure departure = own.departure();
        if (departure == null) {
            return new Spread(centres, sds, own.cohortDeparture() != null);
        }
        List<Evidence> near = telling.stream()
                .filter(one -> one.measurement()
                        .observable()
                        .equals(forecast.observable().name()))
                .sorted(Comparator.comparingDouble(
                        one -> Math.abs(one.measurement().time() - time)))
                .limit(NEAREST)
                .toList();
        double[] times =
                near.stream().mapToDouble(one -> one.measurement().time()).toArray();
        double[][] among = new double[times.length][];
        Arrays.setAll(
                among,
                i -> IntStream.range(0, times.length)
                        .mapToDouble(j -> i == j ? 1 : departure.correlation(times[i] - times[j]))
                        .toArray());
        double[] with = Arrays.stream(times)
                .map(other -> departure.correlation(other - time))
                .toArray();
        double[] slopes = Matrices.times(new Gaussian(with, among).precision(), with);
        double[] moved = centres.clone();
        for (int i = 0; i < slopes.length; i++) {
            for (int k = 0; k < moved.length; k++) {
                moved[k] += Vectors.finite(sds[k] * slopes[i] * near.get(i).z(places[k]));
            }
        }
        return new Spread(moved, Vectors.scaled(Math.sqrt(1 - Vectors.dot(slopes, with)), sds), true);
    }
}
