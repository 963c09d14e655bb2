package dev.priory.testing;

import dev.priory.engine.inference.Prediction;
import dev.priory.engine.inference.Predictor;
import dev.priory.engine.inference.Prior;
import dev.priory.engine.model.Measurement;
import dev.priory.engine.model.Subject;
import dev.priory.engine.parallel.Workers;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Sets the predictions of served priors against the truth, for new patients of {@link Boluses} with one level each. */
public final class Calibration {
    private static final int BINS = 5;

    /** The share of true parameters, of later readings and of true success rates inside their 90% intervals. */
    public final DoubleSummaryStatistics parameters = new DoubleSummaryStatistics();

    public final DoubleSummaryStatistics readings = new DoubleSummaryStatistics();
    public final DoubleSummaryStatistics rates = new DoubleSummaryStatistics();

    /** Predicted rates, those under the true prior, and outcomes, by fifths of the predicted rate. */
    public final List<DoubleSummaryStatistics> predicted =
            Stream.generate(DoubleSummaryStatistics::new).limit(BINS).toList();

    public final List<DoubleSummaryStatistics> ideal =
            Stream.generate(DoubleSummaryStatistics::new).limit(BINS).toList();

    public final List<DoubleSummaryStatistics> happened =
            Stream.generate(DoubleSummaryStatistics::new).limit(BINS).toList();

    private final List<Boluses.Drawn> population = Boluses.draw(-1, 40_000, 0);

    public void add(Prior prior, long seed, int patients) {
        var predictor = new Predictor(Boluses.MODEL, prior);
        for (Boluses.Drawn patient : Boluses.draw(seed, patients, 0.15, 6, 18)) {
            List<Measurement> levels = patient.subject().measurements();
            var shown = new Subject("new", null, patient.subject().course(), levels.subList(0, 1));
            Prediction prediction = predictor.predict(shown, Boluses.MODEL.treatments(), List.of(18.0), Workers.of(1));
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
            double truth = trueRate(levels.get(0));
            ideal.get(bin).accept(truth);
            // Near 0 and 1 an interval has no width to speak of.
            if (truth > 0.05 && truth < 0.95) {
                count(rates, rate.low(), truth, rate.high());
            }
        }
    }

    private double trueRate(Measurement shown) {
        double successes = 0;
        double total = 0;
        for (Boluses.Drawn other : population) {
            double z = Math.log(shown.value() / other.level(shown.time())) / 0.15;
            double likelihood = Math.abs(z) < 6 ? Math.exp(-z * z / 2) : 0;
            successes += likelihood > 0 && other.responds() ? likelihood : 0;
            total += likelihood;
        }
        return successes / total;
    }

    private static void count(DoubleSummaryStatistics inside, double low, double value, double high) {
        inside.accept(low <= value && value <= high ? 1 : 0);
    }
}
