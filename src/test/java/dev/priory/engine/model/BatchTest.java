package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.priory.engine.ode.StepPath;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import org.junit.jupiter.api.Test;

@Slow
class BatchTest {
    /** Each node has its own dose times, window and landmarks. Some blow up, and some have no valid lag. */
    private static final String AWKWARD = """
            tolerance: 1e-5
            parameters:
              k: {prior: {distribution: log-uniform, min: 0.05, max: 500}}
              lag: {prior: {distribution: uniform, min: -0.2, max: 3}}
              burst: {prior: {distribution: uniform, min: -1, max: 0.2}}
            covariates:
              wt: {default: 70}
            states:
              gut: {initial: 0, rate: -k * gut}
              body:
                initial: 1
                rate: k * gut - 70 / wt * body^1.3 / (2 + sqrt(body)) + exp(-((t - 5 - lag) / 0.1)^2) + if(body > 4, -1, 0)
              wild: {initial: 1, rate: 'burst * wild^2 + 0.01 * min(body, 2) * abs(sin(t))'}
            inputs:
              oral: {state: gut, lag: lag}
            observables:
              level: {value: body + wild, error: {sd: 0.1 * predicted + k}}
            treatments:
              more:
                doses: [{time: 6, input: oral, amount: 5, duration: 2}]
                success: peak(level, 6, 9 + lag) + auc(level, 1, 8) + timeAbove(level, 3, 0, 12) - trough(level, 2, 7) > 30
            """;

    private static final Model MODEL = Models.of(AWKWARD);
    private static final Course COURSE = new Course(
            Map.of(),
            List.of(new CovariateChange(3, "wt", 50)),
            List.of(new Dose(1, "oral", 4, 0, 3, 2.5)),
            List.of(11.0));
    private static final List<Site> SITES = DoubleStream.of(0, 0.5, 3, 7, 12)
            .mapToObj(t -> new Site("level", t))
            .toList();

    private static double[][] draws(Model model, int count) {
        var random = new Random(4);
        return Stream.generate(() -> model.space()
                        .fromUnitCube(random.doubles(model.space().dimension()).toArray()))
                .limit(count)
                .toArray(double[][]::new);
    }

    private static void assumeVectors() {
        assumeTrue(DoubleVector.SPECIES_PREFERRED.length() >= 4, "this processor's vectors are too short");
    }

    private static long laneSteps() {
        return StepPath.LANES.steps() + StepPath.SMALL_PIECES.steps();
    }

    /** Repeats {@code batches} if HotSpot took optimised code back meanwhile, and fails if lanes never ran. */
    private static void inLanes(Runners runners, Runnable batches) {
        assumeVectors();
        long before = laneSteps();
        for (int tries = 0; tries < 3 && laneSteps() == before; tries++) {
            assertThat(runners.batch.awaitLanes()).isTrue();
            batches.run();
        }
        assertThat(laneSteps()).isGreaterThan(before);
    }

    private static void assertSameBits(BatchSimulator batch, Simulator scalar, double[][] nodes, int count, int sites) {
        batch.run(nodes, count);
        for (int k = 0; k < count; k++) {
            int node = k;
            assertThat(batch.completed(node)).isEqualTo(scalar.run(nodes[node]));
            assertThat(bits(sites, site -> batch.value(node, site))).isEqualTo(bits(sites, scalar::value));
            assertThat(bits(sites, site -> batch.sd(node, site, 2))).isEqualTo(bits(sites, site -> scalar.sd(site, 2)));
        }
    }

    private static long[] bits(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count)
                .mapToDouble(value)
                .mapToLong(Double::doubleToLongBits)
                .toArray();
    }

    @Test
    void lanesGiveTheScalarBitsForAnyCountAndThroughFailures() {
        double[][] nodes = draws(MODEL, 100);
        BatchSimulator batch = MODEL.batchSimulator(COURSE, SITES);
        Simulator scalar = MODEL.simulator(COURSE, SITES);

        inLanes(
                batch.runners,
                () -> IntStream.concat(IntStream.rangeClosed(0, 2 * batch.lanes() + 1), IntStream.of(100))
                        .forEach(count -> assertSameBits(batch, scalar, nodes, count, SITES.size())));

        assertThat(IntStream.range(0, 100).filter(batch::completed).count()).isBetween(50L, 95L);
    }

    @Test
    void forecastsDoNotDependOnLanesOrThreads() {
        double[][] nodes = draws(MODEL, 300);
        Simulator scalar = MODEL.simulator(COURSE, SITES);
        MODEL.batchSimulator(COURSE, SITES).awaitLanes();

        List<Forecast> forecasts = MODEL.forecast(COURSE, SITES, nodes, Workers.of(3));

        for (int k = 0; k < nodes.length; k++) {
            int node = k;
            scalar.run(nodes[node]);
            assertThat(bits(SITES.size(), site -> forecasts.get(site).values()[node]))
                    .isEqualTo(bits(SITES.size(), scalar::value));
        }
    }

    @Test
    void windowsGiveTheScalarBits() {
        double[][] nodes = draws(MODEL, 60);
        Treatment treatment = MODEL.treatments().get("more");
        var timeline = new Timeline(treatment.trial.model, treatment.appliedTo(COURSE));
        var runners = new Runners(treatment.trial, timeline, new double[0], Workers.of(1));
        var scalar = new Runner(treatment.trial, timeline, new double[0]);
        double[] verdicts = new double[nodes.length];

        inLanes(
                runners,
                () -> runners.run(nodes, 0, nodes.length, (runner, node) -> {
                    scalar.run(nodes[node]);
                    verdicts[node] = scalar.verdict();
                    assertThat(bits(4, i -> runner.measures[i])).isEqualTo(bits(4, i -> scalar.measures[i]));
                }));

        assertThat(MODEL.judge(COURSE, treatment, nodes, Workers.of(2)))
                .isEqualTo(verdicts)
                .contains(0, 1);
    }

    @Test
    void gynCycleGivesTheScalarBitsAcrossItsPriorAndUnderABudget() {
        Model model = Models.bundled("gyncycle");
        Course course = Course.of(model.treatments().get("cetrorelix-250").doses());
        List<Site> sites = model.observables().keySet().stream()
                .flatMap(hormone -> IntStream.of(3, 12, 30).mapToObj(day -> new Site(hormone, day)))
                .toList();
        double[][] nodes = draws(model, 200);
        BatchSimulator batch = model.batchSimulator(course, sites);
        Simulator scalar = model.simulator(course, sites);
        batch.limitSteps(200);
        scalar.runner.limitSteps(200);

        inLanes(batch.runners, () -> assertSameBits(batch, scalar, nodes, nodes.length, sites.size()));

        assertThat(IntStream.range(0, 200).filter(batch::completed).count()).isBetween(10L, 190L);
    }

    @Test
    void aVirtualMachineWithoutVectorsGivesTheSameResults() throws IOException, InterruptedException {
        assertThat(inFreshJvm()).contains("lanes false " + Child.results());
    }

    /** The option puts HotSpot into the state that a long-running process can reach by itself. */
    @Test
    void smallerPiecesServeWhereHotSpotCannotOptimiseLargeOnes() throws IOException, InterruptedException {
        assumeVectors();

        assertThat(inFreshJvm("--add-modules=jdk.incubator.vector", "-XX:PerMethodTrapLimit=0"))
                .contains("lanes true " + Child.results(), "small pieces true");
    }

    private static String inFreshJvm(String... options) throws IOException, InterruptedException {
        var command = new ArrayList<>(List.of(ServiceProcess.java()));
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
        Process java = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor()).isZero();
        return output;
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            System.out.println("lanes " + MODEL.batchSimulator(COURSE, SITES).awaitLanes() + " " + results());
            System.out.println("small pieces " + (StepPath.SMALL_PIECES.steps() > 0));
        }

        static String results() {
            return Arrays.toString(MODEL.forecast(COURSE, SITES, draws(MODEL, 20), Workers.of(1))
                    .get(4)
                    .values());
        }
    }
}
