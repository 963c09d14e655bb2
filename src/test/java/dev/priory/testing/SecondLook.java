package dev.priory.testing;

import dev.priory.engine.advice.MeasurementAdvisor;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.PopulationPrior;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** New springs that are measured at 1 s, and once more at the advised time or at a random one, from 0.1 s to 2 s. */
public final class SecondLook {
    private static final Treatment PULSES = Springs.MODEL.treatments().get("pulses");
    private static final List<MeasurementAdvisor.Candidate> CANDIDATES = IntStream.rangeClosed(1, 20)
            .mapToObj(i -> new MeasurementAdvisor.Candidate(new Site("position", i / 10.0), null, null, null))
            .toList();

    /** One spring's squared errors of the success rate, whose means are Brier scores. */
    public record Errors(double once, double advised, double random) {
        public double gain() {
            return random - advised;
        }
    }

    private SecondLook() {}

    public static List<Errors> of(PopulationPrior prior, long seed) {
        var predictor = new Predictor(Springs.MODEL, prior);
        return Workers.allCores().map(300, i -> errors(predictor, i, Streams.of(seed, "second look " + i)));
    }

    public static SummaryStatistics statistics(List<Errors> springs, ToDoubleFunction<Errors> part) {
        var statistics = new SummaryStatistics();
        springs.stream().mapToDouble(part).forEach(statistics::addValue);
        return statistics;
    }

    public static double standardError(SummaryStatistics statistics) {
        return statistics.getStandardDeviation() / Math.sqrt((double) statistics.getN());
    }

    private static Errors errors(Predictor predictor, int spring, SplittableRandom random) {
        double stiffness = Springs.stiffness(spring, random);
        double outcome = Springs.MODEL.judge(Course.NONE, PULSES, new double[][] {{stiffness}}, Workers.of(1))[0];
        Measurement first = reading(stiffness, 1, Streams.normal(random));
        double advised = MeasurementAdvisor.rank(
                        predictor,
                        new Subject("s", null, Course.NONE, List.of(first)),
                        new MeasurementAdvisor.Question("pulses", PULSES, false, CANDIDATES),
                        Workers.of(1))
                .readings()
                .get(0)
                .time();
        double any = CANDIDATES.get(random.nextInt(CANDIDATES.size())).site().time();
        double noise = Streams.normal(random);
        return new Errors(
                error(predictor, outcome, first),
                error(predictor, outcome, first, reading(stiffness, advised, noise)),
                error(predictor, outcome, first, reading(stiffness, any, noise)));
    }

    private static Measurement reading(double stiffness, double time, double noise) {
        return Measurement.of(time, "position", Springs.position(stiffness, time) + noise);
    }

    private static double error(Predictor predictor, double outcome, Measurement... readings) {
        var spring = new Subject("s", null, Course.NONE, List.of(readings));
        double rate = predictor
                .predict(spring, Map.of("pulses", PULSES), List.of(), Workers.of(1))
                .treatments()
                .get("pulses")
                .successRate();
        return (rate - outcome) * (rate - outcome);
    }
}
