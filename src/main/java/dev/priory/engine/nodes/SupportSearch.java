package dev.priory.engine.nodes;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Npmle;
import dev.priory.engine.weights.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the NPMLE's support in continuous space, by the constrained Newton method (Wang 2007, JRSS B 69): climb to the
 * places where a new node would raise the likelihood most, solve for the weights, drop the nodes without weight, repeat.
 * Climbs start from the support and from draws of the patients' posteriors on the base nodes.
 */
final class SupportSearch {
    /** A patient with fewer effective base nodes than this is also fitted alone, to seed the search. */
    private static final double NARROW = 5;

    private static final int MOST_FITTED_ALONE = 1_000;

    private static final int FRESH_STARTS = 24;
    private static final int STEPS_PER_CLIMB = 6;

    /** How hard to try. A round that gains less than {@code gain} per patient is quiet. */
    record Effort(double gain, int quietRounds, long work) {
        static final Effort FINAL = new Effort(2e-5, 4, 150_000_000);
        static final Effort FOLD = new Effort(2e-3, 1, 15_000_000);
    }

    /**
     * Points of the unit cube.
     *
     * @param settled false if the work ran out first
     */
    record Support(double[][] points, boolean settled) {}

    private final Cohort cohort;
    private final double[][] base;
    private final LikelihoodMatrix baseMatrix;
    private final ErrorLaw error;
    private final long seed;
    private final Workers workers;
    private final ConcurrentLinkedQueue<SupportPointAscent> idle = new ConcurrentLinkedQueue<>();
    private final double[] effectiveNodes;

    /** Each depends on its own patient alone, so any split that learns from the patient may use it. */
    private final Map<Integer, double[]> fittedAlone = new ConcurrentHashMap<>();

    SupportSearch(
            Cohort cohort, double[][] base, LikelihoodMatrix baseMatrix, ErrorLaw error, long seed, Workers workers) {
        this.cohort = cohort;
        this.base = base;
        this.baseMatrix = baseMatrix;
        this.error = error;
        this.seed = seed;
        this.workers = workers;
        effectiveNodes = new double[cohort.size()];
        workers.forEach(cohort.size(), row -> {
            double[] posterior = Vectors.normalised(baseRow(row));
            effectiveNodes[row] = 1 / Vectors.dot(posterior, posterior);
        });
        int[] narrow = IntStream.range(0, cohort.size())
                .filter(row -> effectiveNodes[row] < NARROW)
                .limit(MOST_FITTED_ALONE)
                .toArray();
        workers.forEach(narrow.length, i -> fittedAlone.put(narrow[i], fitAlone(narrow[i])));
    }

    /** How many base nodes carry the median patient's posterior. */
    double typicalEffectiveNodes() {
        return effectiveNodes[Vectors.order(effectiveNodes)[effectiveNodes.length / 2]];
    }

    /** {@code known} are further points to start from, which must owe nothing to the held-out patients. */
    Support refine(Split split, List<double[]> known, Effort effort) {
        int[] rows = Vectors.positive(split.counts());
        var mixture = new Mixture(baseMatrix, split.counts());
        var first = new ArrayList<>(known);
        first.addAll(List.of(Vectors.select(
                base,
                Vectors.positive(Npmle.solve(mixture, mixture.equalWeights(), 1e-4, 100, workers)
                        .weights()))));
        Arrays.stream(rows).filter(fittedAlone::containsKey).forEach(row -> first.add(fittedAlone.get(row)));
        var work = new AtomicLong();
        var pool = new Pool(
                workers.map(first.size(), i -> withClimber(work, climber -> climber.at(first.get(i), rows))),
                new double[0]);
        long workPerClimb = 1 + work.get() / first.size() * STEPS_PER_CLIMB * 3;
        int mostStarts = (int) Math.max(2, Math.min(10_000, effort.work() / 8 / workPerClimb));

        SplittableRandom random = Streams.of(seed, "refining " + split.fold());
        int quiet = 0;
        for (int round = 0;
                quiet < effort.quietRounds() && (round == 0 || work.get() < effort.work()) && round < 200;
                round++) {
            List<SupportPointAscent.Spot> support = pool.spots;
            double[] logFactors =
                    Arrays.stream(pool.logMarginals).map(log -> -log).toArray();
            int fresh = Math.min(FRESH_STARTS, mostStarts / 2);
            int[] kept = Arrays.stream(
                            Vectors.order(random.doubles(support.size()).toArray()))
                    .limit(mostStarts - fresh)
                    .toArray();
            List<double[]> drawn = Stream.generate(() -> base[
                            Vectors.systematic(baseRow(rows[random.nextInt(rows.length)]), 1, random.nextDouble())[0]])
                    .limit(fresh)
                    .toList();
            var spots = new ArrayList<>(support);
            spots.addAll(workers.map(
                    kept.length + fresh,
                    i -> withClimber(
                            work,
                            climber -> i < kept.length
                                    ? climber.climb(support.get(kept[i]), rows, logFactors, STEPS_PER_CLIMB)
                                    : climber.climb(
                                            climber.at(drawn.get(i - kept.length), rows),
                                            rows,
                                            logFactors,
                                            2 * STEPS_PER_CLIMB))));
            var next = new Pool(spots, pool.weights);
            quiet = Vectors.sum(next.logMarginals) - Vectors.sum(pool.logMarginals) < effort.gain() * rows.length
                    ? quiet + 1
                    : 0;
            pool = next;
        }
        double[][] points =
                pool.spots.stream().map(SupportPointAscent.Spot::point).toArray(double[][]::new);
        return new Support(points, quiet >= effort.quietRounds());
    }

    /** The NPMLE on a few spots, with those that got no weight dropped. */
    private final class Pool {
        private final List<SupportPointAscent.Spot> spots;
        private final double[] weights;
        private final double[] logMarginals;

        /** {@code known} are the weights of the first spots, if any. */
        Pool(List<SupportPointAscent.Spot> candidates, double[] known) {
            int rows = candidates.get(0).logLikelihoods().length;
            var matrix = LikelihoodMatrix.allocate(rows, candidates.size(), Precision.DOUBLE);
            for (int r = 0; r < rows; r++) {
                int row = r;
                matrix.setLogRow(
                        r,
                        candidates.stream()
                                .mapToDouble(spot -> spot.logLikelihoods()[row])
                                .toArray());
            }
            var mixture = Mixture.of(matrix);
            double[] all = Npmle.solve(
                            mixture,
                            known.length == 0 ? mixture.equalWeights() : Arrays.copyOf(known, candidates.size()),
                            1e-7,
                            200,
                            workers)
                    .weights();
            int[] kept = Vectors.positive(all);
            spots = Arrays.stream(kept).mapToObj(candidates::get).toList();
            weights = Vectors.select(all, kept);
            logMarginals = matrix.logMarginals(all, workers);
        }
    }

    private double[] fitAlone(int row) {
        int[] rows = {row};
        int[] ascending = Vectors.order(baseRow(row));
        return withClimber(
                        new AtomicLong(),
                        climber -> IntStream.rangeClosed(1, Math.min(3, ascending.length))
                                .mapToObj(rank -> climber.climb(
                                        climber.at(base[ascending[ascending.length - rank]], rows),
                                        rows,
                                        new double[1],
                                        100))
                                .max(Comparator.comparingDouble(spot -> spot.logLikelihoods()[0]))
                                .orElseThrow())
                .point();
    }

    private double[] baseRow(int row) {
        double[] likelihoods = new double[base.length];
        Arrays.setAll(likelihoods, k -> baseMatrix.get(row, k));
        return likelihoods;
    }

    private SupportPointAscent.Spot withClimber(
            AtomicLong work, Function<SupportPointAscent, SupportPointAscent.Spot> task) {
        SupportPointAscent climber =
                Objects.requireNonNullElseGet(idle.poll(), () -> new SupportPointAscent(cohort, error));
        SupportPointAscent.Spot spot = task.apply(climber);
        work.addAndGet(climber.takeWork());
        idle.add(climber);
        return spot;
    }
}
