package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.WeightFit.Ending;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(tries = 400, shrinking = ShrinkingMode.OFF)
class SolverPropertiesTest {
    private static final Workers WORKERS = Workers.of(1);
    private static final double TOLERANCE = 1e-8;
    private static final int ROUNDS = 200;

    /** A rough problem, made from a seed. Half of them have no penalty, and some leave rows and columns out. */
    private static final class Case {
        final SplittableRandom random;
        final double[][] logs;
        final Precision precision;
        final Mixture mixture;
        final Information information;
        final double gamma;

        Case(long seed) {
            random = new SplittableRandom(seed);
            int rows = 1 + random.nextInt(random.nextBoolean() ? 4 : 120);
            int columns = 1 + random.nextInt(random.nextBoolean() ? 4 : 150);
            logs = Problems.roughTable(rows, columns, random);
            precision = Precision.values()[random.nextInt(2)];
            boolean[] allowed = new boolean[columns];
            double share = random.nextBoolean() ? 1 : random.nextDouble();
            IntStream.range(0, columns).forEach(k -> allowed[k] = k == 0 || random.nextDouble() < share);
            mixture = new Mixture(Problems.matrix(logs, precision), someWeights(rows), allowed);
            information = Information.of(IntStream.rangeClosed(0, random.nextInt(3))
                    .mapToObj(c -> Channel.of(Problems.roughTable(1 + random.nextInt(60), columns, random), WORKERS))
                    .toList());
            gamma = random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-3, 4));
        }

        double[] someWeights(int length) {
            double share = new double[] {0, 0.3, 1}[random.nextInt(3)];
            double[] weights = new double[length];
            Arrays.setAll(weights, k -> random.nextDouble() < share ? Math.exp(2 * random.nextGaussian()) : 0);
            weights[random.nextInt(length)] = 1;
            return weights;
        }

        double[] someStart() {
            return someWeights(logs[0].length);
        }

        WeightFit solve(double[] start, int rounds) {
            return gamma == 0
                    ? Npmle.solve(mixture, start, TOLERANCE, rounds, WORKERS)
                    : Mple.solve(mixture, information, gamma, start, TOLERANCE, rounds, WORKERS);
        }

        /** The objective per unit of row weight, from its definition, over the rows that can be explained. */
        double objective(double[] weights) {
            double sum = gamma * information.value(weights, WORKERS);
            for (int m : Weights.support(mixture.rowWeights())) {
                double f = 0;
                boolean possible = false;
                for (int k = 0; k < weights.length; k++) {
                    double entry = mixture.matrix().get(m, k);
                    f += entry * weights[k];
                    possible |= entry > 0
                            && mixture.allowed()[k]
                            && (gamma == 0 || information.usable()[k]);
                }
                sum += possible ? mixture.rowWeights()[m] * Math.log(f) : 0;
            }
            return sum / Weights.sum(mixture.rowWeights());
        }

        double rounding() {
            return 1e-12 * (1 + gamma);
        }

        void assertSound(WeightFit fit) {
            assertThat(Weights.sum(fit.weights())).isCloseTo(1, within(1e-12));
            assertThat(IntStream.range(0, logs[0].length))
                    .allMatch(k -> mixture.allowed()[k] ? fit.weights()[k] >= 0 : fit.weights()[k] == 0);
            assertThat(fit.gap()).isNotNegative().isFinite();
            assertThat(fit.logLikelihood()).isNotNaN();
            assertThat(fit.logLikelihood() == Double.NEGATIVE_INFINITY).isEqualTo(fit.unexplainedRows() > 0);
        }
    }

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    @Property(seed = "1")
    void anyStartReachesTheSameOptimum(@ForAll("seeds") long seed) {
        var problem = new Case(seed);

        WeightFit first = problem.solve(problem.someStart(), ROUNDS);
        WeightFit second = problem.solve(problem.someStart(), ROUNDS);

        for (WeightFit fit : List.of(first, second)) {
            problem.assertSound(fit);
            assertThat(fit.ending()).as("gap %s", fit.gap()).isEqualTo(Ending.CONVERGED);
            assertThat(fit.gap()).isLessThanOrEqualTo(TOLERANCE);
        }
        assertThat(problem.objective(first.weights()))
                .isCloseTo(problem.objective(second.weights()), within(TOLERANCE + problem.rounding()));
    }

    @Property(seed = "2")
    void gapBoundsTheShortfallAndAShortBudgetIsReported(@ForAll("seeds") long seed) {
        var problem = new Case(seed);
        double[] start = problem.someStart();
        int rounds = problem.random.nextInt(3);

        WeightFit early = problem.solve(start, rounds);

        problem.assertSound(early);
        double reached = problem.objective(early.weights());
        double best = problem.objective(problem.solve(start, ROUNDS).weights());
        if (early.unexplainedRows() == 0) {
            assertThat(best - reached).isLessThanOrEqualTo(early.gap() + problem.rounding());
        }
        assertThat(reached + problem.rounding() + TOLERANCE)
                .isGreaterThanOrEqualTo(
                        problem.objective(problem.solve(start, 0).weights()));
        assertThat(early.iterations()).isLessThanOrEqualTo(rounds);
        assertThat(early.ending()).isEqualTo(early.gap() <= TOLERANCE ? Ending.CONVERGED : Ending.OUT_OF_BUDGET);
    }

    @Property(seed = "3")
    void fixedStepsNeverLowerTheObjective(@ForAll("seeds") long seed) {
        var problem = new Case(seed);
        double[] weights = problem.mixture.equalWeights();
        double before = Double.NEGATIVE_INFINITY;

        for (int step = 0; step < 8; step++) {
            WeightFit fit = Mple.steps(problem.mixture, problem.information, problem.gamma, weights, 1, WORKERS);
            problem.assertSound(fit);
            weights = fit.weights();
            double after = problem.objective(weights);
            assertThat(after + problem.rounding()).isGreaterThanOrEqualTo(before);
            before = after;
        }
    }

    @Property(seed = "4")
    void penalisedStepsTendToThePlainOnesAsGammaVanishes(@ForAll("seeds") long seed) {
        var problem = new Case(seed);
        var mixture = new Mixture(problem.mixture.matrix(), problem.mixture.rowWeights());
        double[][] flat = new double[1][problem.logs[0].length];
        Information everywhere = Information.of(List.of(Channel.of(flat, WORKERS)));

        WeightFit plain = EmIteration.run(mixture, mixture.equalWeights(), 5, WORKERS);

        assertThat(Mple.steps(mixture, problem.information, 0, 5, WORKERS).weights())
                .containsExactly(plain.weights(), within(1e-12));
        assertThat(Mple.steps(mixture, everywhere, 1e-10, 5, WORKERS).weights())
                .containsExactly(plain.weights(), within(1e-7));
    }

    @Property(seed = "5")
    void fixedPointStaysSoundFromAnyStart(@ForAll("seeds") long seed) {
        var problem = new Case(seed);
        double[] start = problem.someStart();

        WeightFit atOnce = EmIteration.run(problem.mixture, start, 5, WORKERS);
        EmIteration inParts = EmIteration.from(problem.mixture, start).advance(2, WORKERS);
        double early = inParts.fit(WORKERS).logLikelihood();

        problem.assertSound(atOnce);
        assertThat(atOnce.logLikelihood() + 1e-9).isGreaterThanOrEqualTo(early);
        assertThat(inParts.advance(3, WORKERS).fit(WORKERS))
                .usingRecursiveComparison()
                .isEqualTo(atOnce);
    }

    @Property(seed = "6")
    void rowOrderDoesNotMatter(@ForAll("seeds") long seed) {
        var problem = new Case(seed);
        List<Integer> order = IntStream.range(0, problem.logs.length).boxed().collect(Collectors.toList());
        Collections.shuffle(order, new Random(seed));
        var shuffled = new Mixture(
                Problems.matrix(order.stream().map(m -> problem.logs[m]).toArray(double[][]::new), problem.precision),
                order.stream().mapToDouble(m -> problem.mixture.rowWeights()[m]).toArray(),
                problem.mixture.allowed());
        double[] start = shuffled.equalWeights();

        WeightFit fit = Mple.solve(shuffled, problem.information, problem.gamma, start, TOLERANCE, ROUNDS, WORKERS);

        assertThat(problem.objective(fit.weights()))
                .isCloseTo(
                        problem.objective(problem.solve(start, ROUNDS).weights()),
                        within(TOLERANCE + problem.rounding()));
        assertThat(EmIteration.run(shuffled, start, 10, WORKERS).weights())
                .containsExactly(
                        EmIteration.run(problem.mixture, start, 10, WORKERS).weights(), within(1e-12));
    }

    @Property(seed = "7")
    void referencePriorBeatsAnyOtherWeights(@ForAll("seeds") long seed) {
        var problem = new Case(seed);

        WeightFit fit = ReferencePrior.solve(problem.information, problem.someStart(), TOLERANCE, ROUNDS, WORKERS);
        WeightFit stepped = ReferencePrior.steps(problem.information, 20, WORKERS);

        assertThat(fit.ending()).as("gap %s", fit.gap()).isEqualTo(Ending.CONVERGED);
        assertThat(fit.information())
                .isBetween(stepped.information() - TOLERANCE, stepped.information() + stepped.gap() + 1e-12);
    }
}
