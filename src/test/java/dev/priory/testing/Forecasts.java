package dev.priory.testing;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The errors of a prior's forecasts for patients whom it never saw, and the coverage of their 90% bands. */
public final class Forecasts {
    /** Of a patient with more levels, so many are forecast. */
    private static final int MOST_FORECASTS = 6;

    private final DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics inside = new DoubleSummaryStatistics();

    /** Forecasts each level after the first from those before it. */
    public Forecasts nextLevels(Predictor predictor, List<Subject> patients) {
        return nextTrueLevels(
                predictor,
                patients.stream()
                        .map(patient -> new SyntheticVancomycin.Drawn(
                                patient,
                                patient.measurements().stream()
                                        .map(Measurement::value)
                                        .toList()))
                        .toList());
    }

    /** The same, with the error taken from the true level. The bands are still those of the reading. */
    public Forecasts nextTrueLevels(Predictor predictor, List<SyntheticVancomycin.Drawn> patients) {
        Workers.allCores().forEach(patients.size(), p -> {
            List<Measurement> levels = patients.get(p).subject().measurements();
            for (int last : Vectors.spread(levels.size() - 1, MOST_FORECASTS)) {
                add(
                        predictor,
                        patients.get(p).subject(),
                        levels.subList(0, last + 1),
                        List.of(levels.get(last + 1)),
                        List.of(patients.get(p).trueLevels().get(last + 1)));
            }
        });
        return this;
    }

    /** Shows so many evenly spread levels, and predicts all the others. */
    public Forecasts fromFew(Predictor predictor, List<Subject> patients, int shown) {
        Workers.allCores().forEach(patients.size(), p -> {
            List<Measurement> levels = patients.get(p).measurements();
            List<Measurement> few = IntStream.range(0, shown)
                    .mapToObj(i -> levels.get((2 * i + 1) * levels.size() / (2 * shown)))
                    .toList();
            List<Measurement> others =
                    levels.stream().filter(level -> !few.contains(level)).toList();
            add(
                    predictor,
                    patients.get(p),
                    few,
                    others,
                    others.stream().map(Measurement::value).toList());
        });
        return this;
    }

    private void add(
            Predictor predictor,
            Subject patient,
            List<Measurement> shown,
            List<Measurement> hidden,
            List<Double> truths) {
        Map<String, Prediction.Trajectory> trajectories = predictor
                .predict(
                        new Subject(patient.id(), null, patient.course(), shown),
                        Map.of(),
                        hidden.stream().map(Measurement::time).toList(),
                        Workers.of(1))
                .trajectories();
        synchronized (this) {
            for (int i = 0; i < hidden.size(); i++) {
                Prediction.Trajectory forecast = trajectories.get(hidden.get(i).observable());
                double value = hidden.get(i).value();
                squares.accept(Math.pow(forecast.mean().get(i) - truths.get(i), 2));
                if (forecast.measuredP05() != null) {
                    inside.accept(
                            forecast.measuredP05().get(i) <= value
                                            && value <= forecast.measuredP95().get(i)
                                    ? 1
                                    : 0);
                }
            }
        }
    }

    /** The root mean square. */
    public double error() {
        return Math.sqrt(squares.getAverage());
    }

    public double coverage() {
        return inside.getAverage();
    }
}
