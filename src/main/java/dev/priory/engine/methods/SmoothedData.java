package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/**
 * The data of the doubly smoothed MLE (Seo and Lindsay): copies of each patient with kernel noise on the values, scored
 * with the error widened by the same kernel. Censored values are left as they are.
 */
public final class SmoothedData {
    public static final int MOST_COPIES = 32;
    public static final long USUAL_ENTRIES = 12_000_000;

    private static final int ENOUGH_ROWS = 3_000;

    /** With fewer copies, their own noise shows in the prior. */
    public static final int FEW_COPIES = 4;

    final LikelihoodMatrix matrix;
    private final Cohort cohort;
    private final int copies;

    /** Every patient must be {@linkplain #set set} before a fit. */
    public SmoothedData(Cohort cohort, int columns, int copies) {
        this.cohort = cohort;
        this.copies = copies;
        matrix = LikelihoodMatrix.allocate(
                copies * cohort.size(), columns, CohortForecasts.precision((long) copies * cohort.size(), columns));
    }

    /** How many copies of each patient a problem of this size can afford. */
    public static int copies(int patients, int columns) {
        return (int) Math.max(1, Math.min(MOST_COPIES, Math.min(ENOUGH_ROWS, USUAL_ENTRIES / columns) / patients));
    }

    /** Each copy's log-likelihood at the points of the forecasts. */
    public double[][] logLikelihoods(
            int row, List<Forecast> forecasts, ErrorLaw error, Map<String, Double> bandwidth, long seed) {
        Subject subject = cohort.subject(row);
        SplittableRandom random = Streams.of(seed, "smoothing " + subject.id());
        PatientLikelihood likelihood = cohort.likelihood(row, error);
        List<List<Evidence>> noisy =
                Stream.<List<Evidence>>generate(ArrayList::new).limit(copies).toList();
        for (int i = 0; i < forecasts.size(); i++) {
            Measurement measurement = subject.measurements().get(i);
            double width = measurement.censored() == null ? bandwidth.getOrDefault(measurement.observable(), 0.0) : 0;
            Evidence evidence = likelihood.evidence(i, forecasts.get(i), width);
            double[] noise = Streams.stratifiedNormals(copies, random);
            for (int copy = 0; copy < copies; copy++) {
                noisy.get(copy).add(evidence.withNoise(width * noise[copy]));
            }
        }
        return noisy.stream()
                .map(copy -> Evidence.logLikelihoods(copy, forecasts.get(0).values().length))
                .toArray(double[][]::new);
    }

    /** Takes one patient's log-likelihoods, by copy and then column. */
    public void set(int row, double[][] logs) {
        for (int copy = 0; copy < copies; copy++) {
            matrix.setLogRow(row * copies + copy, logs[copy]);
        }
    }

    /** Silverman's rule for each measured observable, on the scale of its error, with the patients as the sample size. */
    public static Map<String, Double> silverman(Cohort cohort) {
        var values = new TreeMap<String, DescriptiveStatistics>();
        cohort.measurements()
                .forEach(m -> values.computeIfAbsent(m.observable(), name -> new DescriptiveStatistics())
                        .addValue(cohort.model().observable(m.observable()).toErrorScale(m.value())));
        var bandwidth = new TreeMap<String, Double>();
        values.forEach((name, statistics) -> {
            double sd = statistics.getStandardDeviation();
            double quartiles = (statistics.getPercentile(75) - statistics.getPercentile(25)) / 1.34;
            bandwidth.put(name, 0.9 * (quartiles > 0 ? Math.min(sd, quartiles) : sd) * Math.pow(cohort.size(), -0.2));
        });
        return bandwidth;
    }

    double[] rowWeights(Split split) {
        return IntStream.range(0, matrix.rows())
                .mapToDouble(row -> split.counts()[row / copies] / copies)
                .toArray();
    }
}
