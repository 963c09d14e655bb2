package dev.priory.bench;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Shows a few of a held-out woman's sampling days, and predicts her other values: by a prior, by the others' daily mean, and by a Gaussian process. */
public final class LeaveOneOut {
    private static final int[] SHOWN_DAYS = {2, 4, 8};

    /** Squared errors in the model's sds. */
    private static final class Tally {
        double ours;
        double dailyMean;
        double process;
        final DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
    }

    private final Map<Integer, Tally> tallies = new TreeMap<>();

    /** The predictor's prior has seen the {@code others} alone. */
    public void add(Predictor predictor, List<Subject> heldOut, List<Subject> others) {
        var peer = new DailyMeanProcess(others);
        for (Subject woman : heldOut) {
            for (int shown : SHOWN_DAYS) {
                score(predictor, peer, woman, shown);
            }
        }
    }

    private void score(Predictor predictor, DailyMeanProcess peer, Subject woman, int count) {
        List<Double> days = woman.measurements().stream()
                .map(Measurement::time)
                .distinct()
                .sorted()
                .toList();
        Set<Double> shown = IntStream.range(0, count)
                .mapToObj(i -> days.get((int) ((i + 0.5) * days.size() / count)))
                .collect(Collectors.toSet());
        List<Measurement> seen = woman.measurements().stream()
                .filter(m -> shown.contains(m.time()))
                .toList();
        Prediction prediction = predictor.predict(
                new Subject(woman.id(), null, woman.course(), seen), Map.of(), days, Workers.allCores());
        Tally tally = tallies.computeIfAbsent(count, key -> new Tally());
        for (Measurement hidden : woman.measurements()) {
            if (!shown.contains(hidden.time()) && peer.knows(hidden)) {
                Prediction.Trajectory band = prediction.trajectories().get(hidden.observable());
                int day = days.indexOf(hidden.time());
                double sd = predictor.model().observable(hidden.observable()).sdOf(hidden.value());
                tally.ours += Math.pow((band.measuredMean().get(day) - hidden.value()) / sd, 2);
                tally.dailyMean += Math.pow((peer.dailyMean(hidden) - hidden.value()) / sd, 2);
                tally.process += Math.pow((peer.forecast(seen, hidden) - hidden.value()) / sd, 2);
                tally.covered.accept(
                        band.measuredP05().get(day) <= hidden.value()
                                        && hidden.value() <= band.measuredP95().get(day)
                                ? 1
                                : 0);
            }
        }
    }

    @Override
    public String toString() {
        return tallies.entrySet().stream()
                .map(entry -> {
                    Tally tally = entry.getValue();
                    return String.format(
                            Locale.ROOT,
                            "%d days shown, %d values hidden: error %.3f of the daily mean's, the Gaussian process's %.3f; bands cover %.3f",
                            entry.getKey(),
                            tally.covered.getCount(),
                            Math.sqrt(tally.ours / tally.dailyMean),
                            Math.sqrt(tally.process / tally.dailyMean),
                            tally.covered.getAverage());
                })
                .collect(Collectors.joining("\n"));
    }
}
