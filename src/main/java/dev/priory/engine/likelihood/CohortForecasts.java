package dev.priory.engine.likelihood;

import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Progress;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Precision;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** What a set of nodes predicts for a cohort. Forecasts are kept while they fit, and simulated again when not. */
public final class CohortForecasts {
    public static final long KEPT_DOUBLES = 16_000_000;

    /** Larger matrices are stored in single precision. The rule uses sizes alone, so all machines agree. */
    private static final long MOST_DOUBLE_ENTRIES = 25_000_000;

    public interface RowTask {
        /** {@code forecasts} has one entry for each of the row's measurements. */
        void run(int row, List<Forecast> forecasts);
    }

    private final Cohort cohort;
    private final double[][] nodes;

    /** Each patient's chi-square at their likeliest node, as of the latest matrix. */
    private final double[] bestChiSquares;

    private final Map<Integer, List<Forecast>> kept = new ConcurrentHashMap<>();
    private final AtomicLong keptDoubles = new AtomicLong();
    private final BitSet failed = new BitSet();

    public CohortForecasts(Cohort cohort, double[][] nodes) {
        this.cohort = cohort;
        this.nodes = nodes;
        bestChiSquares = new double[cohort.size()];
    }

    public Cohort cohort() {
        return cohort;
    }

    public double[] bestChiSquares() {
        return bestChiSquares;
    }

    public double[][] nodes() {
        return nodes;
    }

    public static Precision precision(long rows, long columns) {
        return rows * columns <= MOST_DOUBLE_ENTRIES ? Precision.DOUBLE : Precision.SINGLE;
    }

    /** The most that a matrix of up to so many entries takes. */
    public static long mostBytes(long entries) {
        return Math.max(8 * Math.min(entries, MOST_DOUBLE_ENTRIES), 4 * entries);
    }

    /** Runs the task for the given rows, in parallel. */
    public void forRows(int[] rows, Workers workers, RowTask task) {
        List<List<Integer>> groups = List.copyOf(Arrays.stream(rows)
                .boxed()
                .collect(
                        Collectors.groupingBy(row -> cohort.rows().get(row).batch(), TreeMap::new, Collectors.toList()))
                .values());
        workers.forEach(groups.size(), g -> {
            List<Integer> group = groups.get(g);
            List<Forecast> forecasts = batch(cohort.rows().get(group.get(0)).batch(), workers);
            workers.forEach(
                    group.size(),
                    i -> task.run(
                            group.get(i),
                            Arrays.stream(cohort.rows().get(group.get(i)).sites())
                                    .mapToObj(forecasts::get)
                                    .toList()));
        });
    }

    /** Throws {@link InvalidInputException} if a patient is impossible at every node. */
    public LikelihoodMatrix matrix(ErrorLaw error, Workers workers, Progress progress) {
        var matrix = LikelihoodMatrix.allocate(cohort.size(), nodes.length, precision(cohort.size(), nodes.length));
        int[] done = {0};
        forRows(cohort.allRows(), workers, (row, forecasts) -> {
            List<Evidence> evidence = cohort.likelihood(row, error).evidence(forecasts);
            double[] logs = Evidence.logLikelihoods(evidence, nodes.length);
            if (Vectors.max(logs) == Double.NEGATIVE_INFINITY) {
                throw InvalidInputException.ofPatient("", cohort.subject(row).id(), Evidence.whyImpossible(evidence));
            }
            matrix.setLogRow(row, logs);
            bestChiSquares[row] = Evidence.chiSquare(evidence, Vectors.largest(logs));
            synchronized (done) {
                progress.report("likelihoods", ++done[0] / (double) cohort.size());
            }
        });
        return matrix;
    }

    /** The exact log-likelihood of the cohort under weights on these nodes, without a matrix. */
    public double logLikelihood(double[] weights, ErrorLaw error, Workers workers) {
        double[] logWeights = Arrays.stream(weights).map(Math::log).toArray();
        double[] perPatient = new double[cohort.size()];
        forRows(cohort.allRows(), workers, (row, forecasts) -> {
            perPatient[row] = Vectors.softmax(
                    Vectors.plus(logWeights, 1, cohort.likelihood(row, error).logLikelihoods(forecasts, nodes.length)));
        });
        return Vectors.sum(perPatient);
    }

    /** How many of the given nodes failed for some patient, among the forecasts made so far. */
    public int failures(int[] among) {
        synchronized (failed) {
            return (int) Arrays.stream(among).filter(failed::get).count();
        }
    }

    private List<Forecast> batch(int index, Workers workers) {
        List<Forecast> forecasts = kept.get(index);
        if (forecasts != null) {
            return forecasts;
        }
        Cohort.Batch batch = cohort.batches().get(index);
        forecasts = cohort.model().forecast(batch.course(), batch.sites(), nodes, workers);
        var failedHere = new BitSet();
        for (Forecast forecast : forecasts) {
            double[] values = forecast.values();
            for (int k = 0; k < values.length; k++) {
                if (Double.isNaN(values[k])) {
                    failedHere.set(k);
                }
            }
        }
        synchronized (failed) {
            failed.or(failedHere);
        }
        if (keptDoubles.addAndGet(forecasts.stream().mapToLong(Forecast::size).sum()) <= KEPT_DOUBLES) {
            kept.put(index, forecasts);
        }
        return forecasts;
    }
}
