package dev.priory.testing;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Synthetic patients of an identifiable model: one bolus, three levels, and a population with two modes of elimination. */
public final class Boluses {
    public static final String YAML = """
            parameters:
              ke: {prior: {distribution: log-uniform, min: 0.01, max: 1}}
              v: {prior: {distribution: log-uniform, min: 5, max: 200}}
            states: {body: {initial: 0, rate: -ke * body}}
            inputs: {iv: {state: body}}
            observables: {level: {value: body / v, error: {sd: 0.15, scale: log}}}
            treatments:
              again:
                doses: [{time: 24, input: iv, amount: 500}]
                success: at(level, 36) >= 5
            """;
    public static final Model MODEL = Models.of(YAML);

    public static final double GOAL = 5;

    /** A patient with the truth behind them. */
    public record Drawn(Subject subject, double ke, double v) {
        public double level(double time) {
            return 500 / v * Math.exp(-ke * time);
        }

        public boolean responds() {
            return reaches(GOAL);
        }

        public boolean reaches(double goal) {
            return level(36) + level(12) >= goal;
        }
    }

    private Boluses() {}

    /** The model's treatment, with another level to reach. */
    public static Treatment aimingAt(double goal) {
        return MODEL.treatment(
                "aim",
                Models.of(YAML.replace(">= 5", ">= " + goal))
                        .spec()
                        .treatments()
                        .get("again"));
    }

    public static List<Drawn> draw(long seed, int count, double errorSd, double... times) {
        SplittableRandom random = Streams.of(seed, "boluses");
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    double ke = (random.nextDouble() < 0.7 ? 0.08 : 0.2) * Math.exp(0.2 * Streams.normal(random));
                    double v = 35 * Math.exp(0.3 * Streams.normal(random));
                    List<Measurement> levels = Arrays.stream(times)
                            .mapToObj(t -> Measurement.of(
                                    t, "level", 500 / v * Math.exp(-ke * t + errorSd * Streams.normal(random))))
                            .toList();
                    return new Drawn(
                            new Subject("p" + i, null, Course.of(List.of(Dose.bolus(0, "iv", 500))), levels), ke, v);
                })
                .toList();
    }

    public static List<Subject> cohort(long seed, int count) {
        return draw(seed, count, 0.15, 1, 6, 18).stream().map(Drawn::subject).toList();
    }
}
