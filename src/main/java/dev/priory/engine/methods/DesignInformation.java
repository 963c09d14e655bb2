package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.model.RunOutcomes;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.weights.Channel;
import dev.priory.engine.weights.GaussianRows;
import dev.priory.engine.weights.Information;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The information that the cohort's measurements carry about the parameters. A design is a patient's doses, covariates
 * and sampling times; the information is averaged over a few designs drawn from the cohort. Each gets pseudo-measurements,
 * drawn once from the equal-weight mixture of the nodes.
 */
public final class DesignInformation {
    private static final int MOST_DESIGNS = 4;
    private static final long USUAL_ENTRIES = 12_000_000;

    private record Design(Course course, List<Site> sites, List<Optional<Double>> ownSds) {}

    private DesignInformation() {}

    public static int pseudoMeasurements(long nodeCount) {
        return (int) Math.max(400, Math.min(1_000, USUAL_ENTRIES / nodeCount));
    }

    public static Information of(CohortForecasts outputs, ErrorLaw error, long seed, Workers workers) {
        return of(outputs, error, pseudoMeasurements(outputs.nodes().length), UnaryOperator.identity(), seed, workers);
    }

    /** The information about other columns. {@code toColumns} turns rows of log densities at the nodes into rows for those. */
    public static Information of(
            CohortForecasts outputs,
            ErrorLaw error,
            int pseudoMeasurements,
            UnaryOperator<double[][]> toColumns,
            long seed,
            Workers workers) {
        Cohort cohort = outputs.cohort();

        var rowsOf = new LinkedHashMap<Design, List<Integer>>();
        for (int row = 0; row < cohort.size(); row++) {
            List<Measurement> measurements = cohort.subject(row).measurements();
            var design = new Design(
                    cohort.batches().get(cohort.rows().get(row).batch()).course(),
                    measurements.stream().map(Site::of).toList(),
                    measurements.stream().map(m -> Optional.ofNullable(m.sd())).toList());
            rowsOf.computeIfAbsent(design, d -> new ArrayList<>()).add(row);
        }
        List<List<Integer>> groups = List.copyOf(rowsOf.values());
        double[] shares = groups.stream().mapToDouble(List::size).toArray();
        if (groups.size() > MOST_DESIGNS) {
            int[] drawn = Vectors.systematic(
                    shares, MOST_DESIGNS, Streams.of(seed, "designs").nextDouble());
            Arrays.fill(shares, 0);
            Arrays.stream(drawn).forEach(group -> shares[group]++);
        }
        int[] chosen = Vectors.positive(shares);
        int[] rows =
                Arrays.stream(chosen).map(group -> groups.get(group).get(0)).toArray();
        var channels = new ConcurrentHashMap<Integer, Channel>();
        outputs.forRows(rows, workers, (row, forecasts) -> {
            List<Evidence> evidence = cohort.likelihood(row, error).evidence(forecasts);
            channels.put(
                    row,
                    Channel.of(
                            toColumns.apply(table(
                                    evidence,
                                    pseudoMeasurements / rows.length,
                                    Streams.of(seed, "pseudo-measurements " + row),
                                    workers)),
                            workers));
        });
        return Information.of(
                Arrays.stream(rows)
                        .mapToObj(row -> Objects.requireNonNull(channels.get(row)))
                        .toList(),
                Vectors.select(shares, chosen));
    }

    /** The log density of each pseudo-measurement at each node, with independent normal errors. */
    private static double[][] table(List<Evidence> design, int count, SplittableRandom random, Workers workers) {
        int nodes = design.get(0).forecast().values().length;
        double[] logs = Evidence.logLikelihoods(design, nodes);
        // Levels without a bound differ only by where their runs were cut off, which is no information.
        RunOutcomes runs = design.get(0).forecast().runs();
        double[] usable = IntStream.range(0, nodes)
                .mapToDouble(k -> logs[k] > Double.NEGATIVE_INFINITY && !runs.unbounded(k) ? 1 : 0)
                .toArray();
        if (Vectors.max(usable) == 0) {
            return new double[count][nodes];
        }
        int[] sources = Vectors.systematic(usable, count, random.nextDouble());
        double[][] table = new double[count][];
        Arrays.setAll(table, j -> Arrays.stream(usable).map(Math::log).toArray());
        for (Evidence evidence : design) {
            double[] centres = evidence.forecast().centres();
            double[] sds = evidence.sdsOfNewReading();
            double[] noise = Streams.stratifiedNormals(count, random);
            // A site without a finite centre, as before a lagged dose on the log scale, is left out.
            if (IntStream.range(0, nodes).allMatch(k -> usable[k] == 0 || Double.isFinite(centres[k]))) {
                double[] inverseSds = Arrays.stream(sds).map(sd -> 1 / sd).toArray();
                double[] logNormalisers =
                        Arrays.stream(inverseSds).map(Math::log).toArray();
                workers.forEach(
                        count,
                        j -> GaussianRows.add(
                                table[j],
                                centres[sources[j]] + sds[sources[j]] * noise[j],
                                centres,
                                inverseSds,
                                logNormalisers));
            }
        }
        return table;
    }
}
