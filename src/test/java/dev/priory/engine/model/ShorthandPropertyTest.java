package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.model.WrittenOut.Kinetics;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.testing.Models;
import dev.priory.testing.Slow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random mixes of every shorthand for doses, against the same doses {@link WrittenOut}. */
@Slow
class ShorthandPropertyTest {
    private static final int COURSES = 40;
    private static final List<String> INPUTS = List.of("oral", "iv", "slow", "pump", "chain");
    private static final List<Double> INTERVALS = List.of(6.0, 8.0, 12.0, 24.0);

    private static final String MODEL = """
            parameters:
              ka: {prior: {distribution: uniform, min: 0.3, max: 2}}
              ke: {prior: {distribution: uniform, min: 0.2, max: 0.6}}
              lag: {prior: {distribution: uniform, min: 0, max: 15}}
              n: {prior: {distribution: uniform, min: 1, max: 6}}
            covariates: {kidney: {interpolate: SMOOTH}, f: {}}
            states:
              gut: {initial: 0, rate: -ka * gut}
              body: {initial: 0, rate: ka * gut - ke * kidney * body - VMAX * body / (20 + body) - 0.3 * body + 0.5 * deep}
              deep: {initial: 0, rate: 0.3 * body - 0.5 * deep}
              area: {initial: 0, rate: body}
            inputs:
              oral: {state: gut, lag: lag, fraction: f * 200 / (200 + amount)}
              iv: {state: body, fraction: f}
              slow: {state: gut, lag: lag / 2, duration: 3 * n}
              pump: {state: body, fraction: f, rate: 10 * n}
              chain: {state: gut, lag: lag / 4, fraction: f, transit: {compartments: n, meanTime: 3}}
            observables: {body: {value: body}, area: {value: AREA}}
            """;

    @ParameterizedTest
    @CsvSource({"0, false, true", "0, false, false", "0, true, false", "8, false, false", "8, true, false"})
    void everyShorthandEqualsItsDosesWrittenOut(int vmax, boolean smooth, boolean closedForm) {
        // The closed form takes no transit, and no steady state beside a state that only accumulates.
        List<String> inputs = closedForm ? INPUTS.subList(0, 4) : INPUTS;
        Model model = Models.of(MODEL.replace("VMAX", "" + vmax)
                .replace("SMOOTH", "" + smooth)
                .replace("AREA", closedForm ? "0" : "area"));
        for (int seed = 0; seed < COURSES; seed++) {
            var random = new SplittableRandom(1000L * vmax + (smooth ? 100 : 0) + seed);
            double[] node = {
                random.nextDouble(0.3, 2),
                random.nextDouble(0.2, 0.6),
                random.nextBoolean() ? 12 : random.nextDouble(15),
                random.nextDouble(1, 6)
            };
            List<WrittenOut.Episode> episodes = episodes(random, inputs);
            Course course = course(episodes, random);
            double[] times = DoubleStream.concat(
                            random.doubles(8, 0, 300), episodes.stream().mapToDouble(WrittenOut.Episode::start))
                    .sorted()
                    .toArray();
            assertThat(model.check(new Subject("p", null, course, List.of()))).isEmpty();

            BatchSimulator simulator = model.batchSimulator(
                    course,
                    DoubleStream.of(times)
                            .boxed()
                            .flatMap(time -> Stream.of(new Site("body", time), new Site("area", time)))
                            .toList());
            simulator.run(new double[][] {node}, 1);

            double[][] expected = new WrittenOut(
                            new Kinetics(node[0], node[1], node[2], node[3], vmax, smooth), episodes, course)
                    .at(times);
            for (int i = 0; i < 2 * times.length; i++) {
                // The model's tolerance is 1e-7 a step, and the other integrator's is absolute below 1e-10.
                double value = closedForm && i % 2 == 1 ? 0 : expected[i / 2][i % 2];
                assertThat(simulator.value(0, i))
                        .as("seed %d, time %s", seed, times[i / 2])
                        .isCloseTo(value, within(1e-8 + 5e-6 * value));
            }
        }
    }

    /** Times are whole hours, so that doses, changes, resets and observations often coincide. */
    private static List<WrittenOut.Episode> episodes(SplittableRandom random, List<String> inputs) {
        var episodes = new ArrayList<WrittenOut.Episode>();
        for (int i = 0; i < 3; i++) {
            double start = 100 * i + random.nextInt(4);
            var doses = new ArrayList<Dose>();
            int series = random.nextInt(4);
            for (int s = 0; s < series; s++) {
                double time = s == 0 ? start : start + random.nextInt(20);
                Dose.Past past = s == 0 ? Dose.Past.STEADY : Dose.Past.ADDED;
                doses.add(
                        random.nextInt(6) == 0
                                ? Dose.of(time, "iv", 0, null, random.nextDouble(1, 10), null, null, past)
                                : dose(random, inputs, time, 3, past));
            }
            for (int d = random.nextInt(4); d > 0; d--) {
                doses.add(dose(random, inputs, start + random.nextInt(90), 8, Dose.Past.NONE));
            }
            episodes.add(new WrittenOut.Episode(start, random.nextInt(3) == 0, doses));
        }
        return episodes;
    }

    private static Dose dose(SplittableRandom random, List<String> inputs, double time, int mostCount, Dose.Past past) {
        String input = inputs.get(random.nextInt(inputs.size()));
        int pace = input.equals("chain") ? 0 : random.nextInt(5);
        return Dose.of(
                time,
                input,
                random.nextDouble(20, 200),
                pace == 1 ? Double.valueOf(random.nextInt(14)) : null,
                pace == 2 ? Double.valueOf(random.nextDouble(10, 100)) : null,
                1 + random.nextInt(mostCount),
                INTERVALS.get(random.nextInt(INTERVALS.size())),
                past);
    }

    private static Course course(List<WrittenOut.Episode> episodes, SplittableRandom random) {
        var changes = new ArrayList<CovariateChange>();
        for (String covariate : List.of("kidney", "f")) {
            for (int time = 1 + random.nextInt(100); time < 300; time += 1 + random.nextInt(100)) {
                changes.add(new CovariateChange(time, covariate, random.nextDouble(0.6, 1.2)));
            }
        }
        return new Course(
                Map.of("kidney", 1.0, "f", 0.9),
                changes,
                episodes.stream().flatMap(episode -> episode.doses().stream()).toList(),
                episodes.stream()
                        .filter(WrittenOut.Episode::reset)
                        .map(WrittenOut.Episode::start)
                        .toList());
    }
}
