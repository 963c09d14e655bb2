package dev.priory.testing;

import dev.priory.engine.methods.Method;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.numerics.StandardNormal;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A population of equally large normal groups, read once with an sd of 1. True success rates have a closed form. */
public record NormalGroups(List<Double> means, double sd) {
    public static final NormalGroups ONE = new NormalGroups(List.of(4.0), 1.5);
    public static final NormalGroups TWO = new NormalGroups(List.of(3.0, 5.5), 0.5);

    private static final Model MODEL = Models.of("""
            parameters: {a: {prior: {distribution: uniform, min: 0, max: 10}}}
            observables: {y: {value: a, error: {sd: 1}}}
            treatments: {high: {success: a > 5}}
            """);

    /** The share of true success rates within {@code low} to {@code high} of an early-stopped prior. */
    public double coverage(int cohorts, int size) {
        var held = new DoubleSummaryStatistics();
        for (int seed = 0; seed < cohorts; seed++) {
            SplittableRandom random = Streams.of(seed, "cohort of " + size);
            List<Subject> cohort = IntStream.range(0, size)
                    .mapToObj(i -> reading(
                            "p" + i,
                            means.get(random.nextInt(means.size())) + Math.hypot(sd, 1) * Streams.normal(random)))
                    .toList();
            var predictor = new Predictor(
                    MODEL,
                    Requests.prior(
                                    Requests.run(
                                            MODEL,
                                            cohort,
                                            Requests.settings(NodeStrategy.SOBOL, 128, Method.EARLY_STOPPED)),
                                    Method.EARLY_STOPPED)
                            .prior());
            for (double y : new double[] {4, 5, 6, 7}) {
                Prediction.SuccessRate rate = predictor
                        .predict(reading("new", y), MODEL.treatments(), List.of(), Workers.of(1))
                        .treatments()
                        .get("high");
                held.accept(rate.low() <= trueRate(y) && trueRate(y) <= rate.high() ? 1 : 0);
            }
        }
        return held.getAverage();
    }

    private double trueRate(double y) {
        double shrinkage = sd * sd / (sd * sd + 1);
        double successes = 0;
        double total = 0;
        for (double mean : means) {
            double weight = Math.exp(-0.5 * (y - mean) * (y - mean) * (1 - shrinkage));
            successes += weight * StandardNormal.cdf((mean + shrinkage * (y - mean) - 5) / Math.sqrt(shrinkage));
            total += weight;
        }
        return successes / total;
    }

    private static Subject reading(String id, double value) {
        return new Subject(id, null, Course.NONE, List.of(Measurement.of(0, "y", value)));
    }
}
