package dev.priory.testing;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.CovariateEffect;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.SmoothPrior;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Adults on intermittent infusions, with four levels each from a closed form. */
public enum SyntheticVancomycin {
    LOG_NORMAL,
    /** Three in ten clear the drug a third as fast. */
    TWO_GROUPS,
    /** The clearance follows the creatinine clearance, which the model records and does not use. */
    COVARIATE;

    public static final String YAML = """
            parameters:
              cl: {prior: {distribution: log-normal, median: 3, logSd: 1}}
              v: {prior: {distribution: log-normal, median: 50, logSd: 1}}
              q: {prior: {distribution: log-normal, median: 5, logSd: 1}}
              vp: {prior: {distribution: log-normal, median: 50, logSd: 1}}
            covariates: {crcl: {}, age: {}}
            states:
              central: {initial: 0, rate: -(cl + q) / v * central + q / vp * peripheral}
              peripheral: {initial: 0, rate: q / v * central - q / vp * peripheral}
            inputs: {iv: {state: central}}
            observables: {level: {value: central / v, error: {sd: sqrt(1 + (0.12 * predicted)^2)}}}
            """;
    public static final Model MODEL = Models.of(YAML);

    /** A patient with the levels that lie behind their readings. */
    public record Drawn(Subject subject, List<Double> trueLevels) {}

    public List<Drawn> draw(long seed, int size) {
        SplittableRandom random = Streams.of(seed, "vancomycin " + name());
        return IntStream.range(0, size).mapToObj(i -> patient("p" + i, random)).toList();
    }

    /** The same patients, with a share of their levels drawn from the infusion line: 3 to 8 times too high. */
    public List<Drawn> draw(long seed, int size, double wild) {
        SplittableRandom random = Streams.of(seed, "wild");
        return draw(seed, size).stream()
                .map(drawn -> new Drawn(
                        new Subject(
                                drawn.subject().id(),
                                null,
                                drawn.subject().course(),
                                drawn.subject().measurements().stream()
                                        .map(level -> random.nextDouble() < wild
                                                ? Measurement.of(
                                                        level.time(),
                                                        "level",
                                                        level.value() * (3 + 5 * random.nextDouble()))
                                                : level)
                                        .toList()),
                        drawn.trueLevels()))
                .toList();
    }

    public List<Subject> cohort(long seed, int size) {
        return draw(seed, size).stream().map(Drawn::subject).toList();
    }

    /** The prior that the patients are drawn from. With a logSd of 1, a score is the logarithm over the median. */
    public SmoothPrior truePrior() {
        double[] typical = {Math.log(4 / 3.0), Math.log(45 / 50.0), Math.log(6 / 5.0), Math.log(40 / 50.0)};
        double[] slow = Vectors.plus(typical, -Math.log(3), new double[] {1, 0, 0, 0});
        double[][] covariance = {
            {clearanceSd() * clearanceSd(), 0, 0, 0}, {0, 0.0625, 0, 0}, {0, 0, 0.09, 0}, {0, 0, 0, 0.09}
        };
        return new SmoothPrior(
                List.of(new DensityPart(
                        new double[][] {typical, slow},
                        covariance,
                        this == TWO_GROUPS ? new double[] {0.7, 0.3} : new double[] {1, 0},
                        this == COVARIATE
                                ? List.of(new CovariateEffect(0, "crcl", true, Math.log(80), 1, 1, 1_000, 1))
                                : List.of(),
                        List.of())),
                0,
                ErrorLaw.STATED,
                List.of());
    }

    private double clearanceSd() {
        return this == LOG_NORMAL ? 0.35 : 0.2;
    }

    private Drawn patient(String id, SplittableRandom random) {
        double crcl = logNormal(80, 0.5, random);
        double typical = switch (this) {
            case LOG_NORMAL -> 4;
            case TWO_GROUPS -> random.nextDouble() < 0.3 ? 4.0 / 3 : 4;
            case COVARIATE -> 4 * crcl / 80;
        };
        double[] parameters = {
            logNormal(typical, clearanceSd(), random),
            logNormal(45, 0.25, random),
            logNormal(6, 0.3, random),
            logNormal(40, 0.3, random)
        };
        var dose = new Dose(0, "iv", 750 + 250 * random.nextInt(4), 1.5, 12, 12);
        List<Measurement> levels = IntStream.of(1, 3, 6, 10)
                .mapToObj(interval -> {
                    double time = 12 * interval
                            + (random.nextBoolean() ? 11 + 0.9 * random.nextDouble() : 2 + 2 * random.nextDouble());
                    double level = level(parameters, dose, time);
                    return Measurement.of(time, "level", level + Math.hypot(1, 0.12 * level) * Streams.normal(random));
                })
                .toList();
        var subject = new Subject(
                id,
                null,
                new Course(Map.of("crcl", crcl, "age", 20.0 + random.nextInt(70)), List.of(), List.of(dose)),
                levels);
        return new Drawn(
                subject,
                levels.stream()
                        .map(reading -> level(parameters, dose, reading.time()))
                        .toList());
    }

    /** The parameters are in the model's order. */
    public static double level(double[] parameters, Dose dose, double time) {
        double k10 = parameters[0] / parameters[1];
        double k21 = parameters[2] / parameters[3];
        double sum = k10 + parameters[2] / parameters[1] + k21;
        double root = Math.sqrt(sum * sum - 4 * k10 * k21);
        double level = 0;
        for (int sign : new int[] {1, -1}) {
            double rate = (sum + sign * root) / 2;
            for (int n = 0; n < dose.count() && dose.time() + n * dose.interval() < time; n++) {
                double since = time - dose.time() - n * dose.interval();
                level += sign
                        * (rate - k21)
                        / root
                        / rate
                        * (Math.exp(-rate * Math.max(0, since - dose.duration())) - Math.exp(-rate * since));
            }
        }
        return level * dose.amount() / dose.duration() / parameters[1];
    }

    private static double logNormal(double median, double logSd, SplittableRandom random) {
        return median * Math.exp(logSd * Streams.normal(random));
    }
}
