package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.weights.LikelihoodMatrix;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/**
 * The data of the doubly smoothed MLE (Seo and Lindsay): copies of each patient with kernel noise on the values, scored
 * with the error widened by the same kernel. Censored values are left as they are.
 */
public final class SmoothedData {
    public static final int MOST_COPIES = 32;
    public static final long USUAL_ENTRIES = 12_000_000;

    private static final int ENOUGH_ROWS = 3_000;

    final LikelihoodMatrix matrix;

    private final int copies;

    SmoothedData(Study study, Map<String, Double> bandwidth, Workers workers) {
        Cohort cohort = study.cohort();
        int nodes = study.nodeCount();
        copies = (int) Math.max(1, Math.min(MOST_COPIES, Math.min(ENOUGH_ROWS, USUAL_ENTRIES / nodes) / cohort.size()));
        matrix = LikelihoodMatrix.allocate(
                copies * cohort.size(), nodes, CohortForecasts.precision((long) copies * cohort.size(), nodes));
        study.forecasts().forRows(cohort.allRows(), workers, (row, forecasts) -> {
            Subject subject = cohort.subject(row);
            SplittableRandom random = Streams.of(study.seed(), "smoothing " + subject.id());
            PatientLikelihood likelihood = cohort.likelihood(row, study.error());
            double[][] logs = new double[copies][nodes];
            for (int i = 0; i < forecasts.size(); i++) {
                Measurement measurement = subject.measurements().get(i);
                double width =
                        measurement.censored() == null ? bandwidth.getOrDefault(measurement.observable(), 0.0) : 0;
                Evidence evidence = likelihood.evidence(i, forecasts.get(i), width);
                double[] noise = Streams.stratifiedNormals(copies, random);
                for (int copy = 0; copy < copies; copy++) {
                    evidence.addTo(logs[copy], width * noise[copy]);
                }
            }
            for (int copy = 0; copy < copies; copy++) {
                matrix.setLogRow(row * copies + copy, logs[copy]);
            }
        });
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
