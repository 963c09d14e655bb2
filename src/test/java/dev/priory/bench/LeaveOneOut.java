package dev.priory.bench;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.fit.FittedPrior;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.report.Progress;
import dev.priory.testing.Requests;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Leaves each woman out in turn, estimates with {@code {}} from the others' samples, shows four of her sampling days and
 * predicts her other values.
 */
final class LeaveOneOut {
    private static final int SHOWN_DAYS = 4;

    private double squares;
    private double dailyMeanSquares;
    private int covered;
    private int values;
    private final Map<String, Integer> served = new TreeMap<>();

    LeaveOneOut(Model model, List<Subject> women, Map<String, PatientSamples> samples, EstimationSettings settings) {
        for (Subject woman : women) {
            List<Subject> others = women.stream()
                    .filter(other -> !other.id().equals(woman.id()))
                    .toList();
            FittedPrior fitted = Estimator.estimateFromSamples(
                            model, others, samples, settings, null, Workers.allCores(), Progress.NONE)
                    .recommended();
            served.merge(
                    fitted.method() + " (" + fitted.iterations() + " steps, temperature "
                            + fitted.prior().temperature() + ")",
                    1,
                    Integer::sum);
            score(model, woman, others, Requests.nodes(fitted));
        }
    }

    private void score(Model model, Subject woman, List<Subject> others, DiscretePrior prior) {
        List<Double> days = woman.measurements().stream()
                .map(Measurement::time)
                .distinct()
                .sorted()
                .toList();
        Set<Double> shown = IntStream.range(0, SHOWN_DAYS)
                .mapToObj(i -> days.get((int) ((i + 0.5) * days.size() / SHOWN_DAYS)))
                .collect(Collectors.toSet());
        var seen = new Subject(
                woman.id(),
                null,
                woman.course(),
                woman.measurements().stream()
                        .filter(m -> shown.contains(m.time()))
                        .toList());
        Prediction prediction = new Predictor(model, prior).predict(seen, Map.of(), days, Workers.allCores());
        for (Measurement hidden : woman.measurements()) {
            OptionalDouble dailyMean = others.stream()
                    .flatMap(other -> other.measurements().stream())
                    .filter(m -> Site.of(m).equals(Site.of(hidden)))
                    .mapToDouble(Measurement::value)
                    .average();
            if (!shown.contains(hidden.time()) && dailyMean.isPresent()) {
                Prediction.Trajectory band = prediction.trajectories().get(hidden.observable());
                int day = days.indexOf(hidden.time());
                double sd = model.observable(hidden.observable()).sdOf(hidden.value());
                squares += Math.pow((band.mean().get(day) - hidden.value()) / sd, 2);
                dailyMeanSquares += Math.pow((dailyMean.getAsDouble() - hidden.value()) / sd, 2);
                covered += band.measuredP05().get(day) <= hidden.value()
                                && hidden.value() <= band.measuredP95().get(day)
                        ? 1
                        : 0;
                values++;
            }
        }
    }

    double errorRatio() {
        return Math.sqrt(squares / dailyMeanSquares);
    }

    double coverage() {
        return (double) covered / values;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d hidden values: error %.3f sds, the others' daily mean %.3f, ratio %.3f, coverage %.3f; served %s",
                values,
                Math.sqrt(squares / values),
                Math.sqrt(dailyMeanSquares / values),
                errorRatio(),
                coverage(),
                served);
    }
}
