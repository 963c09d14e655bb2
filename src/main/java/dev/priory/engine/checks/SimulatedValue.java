package dev.priory.engine.checks;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.model.Departure;
import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.SplittableRandom;

/** A measured value beside those of simulated patients with the same doses and times. All are on the scale of the error. */
record SimulatedValue(Observable observable, double time, double observed, double[] replicates) {
    static final int REPLICATES = 400;
    /** The npde needs several replicates for each value. */
    private static final int MOST_VALUES = 80;

    private static final double LARGEST = 1e100;

    /** {@code prior} is informed by no measurement. Replicates have departures, and no wild values. */
    static List<SimulatedValue> of(Informed prior, ErrorLaw law, SplittableRandom random) {
        List<Evidence> read = prior.evidence().stream()
                .filter(one -> one.measurement().censored() == null)
                .toList();
        // In a random order, so that the patients of one replicate are independent.
        int[] picks = Vectors.systematic(prior.posterior().weights(), REPLICATES, random.nextDouble());
        for (int r = REPLICATES - 1; r > 0; r--) {
            int other = random.nextInt(r + 1);
            int pick = picks[other];
            picks[other] = picks[r];
            picks[r] = pick;
        }
        var unseen = new NewReadings(law, List.of(), new double[0]);
        var departures = new HashMap<String, double[]>();
        var times = new HashMap<String, Double>();
        var values = new ArrayList<SimulatedValue>();
        for (int place : Vectors.spread(read.size(), MOST_VALUES)) {
            Evidence one = read.get(place);
            Observable observable = one.forecast().observable();
            double time = one.measurement().time();
            NewReadings.Spread spread =
                    unseen.at(time, one.forecast().select(picks), Vectors.select(one.sdsOfNewReading(), picks), picks);
            Departure departure = law.of(observable).departure();
            double share = departure == null ? 0 : departure.share();
            Double before = times.put(observable.name(), time);
            double kept = departure == null || before == null ? 0 : departure.correlation(time - before) / share;
            double[] lasting = departures.computeIfAbsent(observable.name(), name -> new double[REPLICATES]);
            double[] replicates = new double[REPLICATES];
            for (int r = 0; r < REPLICATES; r++) {
                lasting[r] = share == 0
                        ? 0
                        : kept * lasting[r] + Math.sqrt(share * (1 - kept * kept)) * Streams.normal(random);
                double error = lasting[r] + Math.sqrt(1 - share) * Streams.normal(random);
                replicates[r] = one.forecast().runs().unbounded(picks[r])
                        ? Double.NaN
                        : spread.centres()[r] + spread.sds()[r] * error;
            }
            values.add(new SimulatedValue(
                    observable, time, observable.toErrorScale(one.measurement().value()), replicates));
        }
        // A value is left out where a simulation fails, has no bound or has no logarithm.
        return values.stream()
                .filter(value -> Arrays.stream(value.replicates).allMatch(replicate -> Math.abs(replicate) < LARGEST))
                .toList();
    }
}
