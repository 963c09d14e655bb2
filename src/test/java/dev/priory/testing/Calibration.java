package dev.priory.testing;

import dev.priory.engine.model.Treatment;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.PopulationPrior;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sets the predictions of served priors against the truth, for new patients of {@link Boluses} with one level each. */
public final class Calibration {
    private static final int BINS = 5;

    /** The levels that three treatments aim at. Each splits the population elsewhere. */
    private static final Map<String, Double> GOALS = Map.of("low", 2.0, "again", Boluses.GOAL, "high", 8.0);

    /** The share of true parameters, of later readings and of true success rates inside their 90% intervals. */
    public final DoubleSummaryStatistics parameters = new DoubleSummaryStatistics();

    public final DoubleSummaryStatistics readings = new DoubleSummaryStatistics();
    public final DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
    public final DoubleSummaryStatistics widths = new DoubleSummaryStatistics();

    /** Predicted rates, those under the true prior, and outcomes, by fifths of the predicted rate. */
    public final List<DoubleSummaryStatistics> predicted =
            Stream.generate(DoubleSummaryStatistics::new).limit(BINS).toList();

    public final List<DoubleSummaryStatistics> ideal =
            Stream.generate(DoubleSummaryStatistics::new).limit(BINS).toList();

    public final List<DoubleSummaryStatistics> happened =
            Stream.generate(DoubleSummaryStatistics::new).limit(BINS).toList();

    private final List<Boluses.Drawn> population = Boluses.draw(-1, 40_000, 0);

    private final Map<String, Treatment> treatments =
            GOALS.keySet().stream().collect(Collectors.toMap(name -> name, name -> Boluses.aimingAt(GOALS.get(name))));

    public void add(PopulationPrior prior, long seed, int patients) {
        var predictor = new Predictor(Boluses.MODEL, prior);
        for (Boluses.Drawn patient : Boluses.draw(seed, patients, 0.15, 6, 18)) {
            List<Measurement> levels = patient.subject().measurements();
            var shown = new Subject("new", null, patient.subject().course(), levels.subList(0, 1));
            Prediction prediction = predictor.predict(shown, treatments, List.of(18.0), Workers.of(1));
            count(
                    parameters,
                    prediction.parameters().get("ke").p05(),
                    patient.ke(),
                    prediction.parameters().get("ke").p95());
            count(
                    parameters,
                    prediction.parameters().get("v").p05(),
                    patient.v(),
                    prediction.parameters().get("v").p95());
            Prediction.Trajectory level = prediction.trajectories().get("level");
            count(
                    readings,
                    level.measuredP05().get(0),
                    levels.get(1).value(),
                    level.measuredP95().get(0));
            Prediction.SuccessRate rate = prediction.treatments().get("again");
            int bin = Math.min(BINS - 1, (int) (BINS * rate.successRate()));
            predicted.get(bin).accept(rate.successRate());
            happened.get(bin).accept(patient.responds() ? 1 : 0);
            double truth = trueRate(levels.get(0), Boluses.GOAL);
            ideal.get(bin).accept(truth);
            GOALS.forEach((name, goal) -> {
                double known = trueRate(levels.get(0), goal);
                // Near 0 and 1 an interval has no width to speak of.
                if (known > 0.05 && known < 0.95) {
                    Prediction.SuccessRate given = prediction.treatments().get(name);
                    count(rates, given.low(), known, given.high());
                    widths.accept(given.high() - given.low());
                }
            });
        }
    }

    private double trueRate(Measurement shown, double goal) {
        double successes = 0;
        double total = 0;
        for (Boluses.Drawn other : population) {
            double z = Math.log(shown.value() / other.level(shown.time())) / 0.15;
            double likelihood = Math.abs(z) < 6 ? Math.exp(-z * z / 2) : 0;
            successes += likelihood > 0 && other.reaches(goal) ? likelihood : 0;
            total += likelihood;
        }
        return successes / total;
    }

    private static void count(DoubleSummaryStatistics inside, double low, double value, double high) {
        inside.accept(low <= value && value <= high ? 1 : 0);
    }
}
