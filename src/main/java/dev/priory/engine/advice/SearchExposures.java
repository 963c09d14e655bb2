package dev.priory.engine.advice;

import dev.priory.engine.model.Measures;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.posterior.ConditionExposure;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.report.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the conditions of a search measure, for each regimen. Verdicts need few simulations, and measures one for each
 * regimen and node. So in a large search they rest on fewer nodes, which are evenly spread along one regimen's exposure.
 */
final class SearchExposures {
    /** The simulations to share among the regimens. */
    private static final int RUNS = 20_000;

    /** With so many nodes, a percentile along which they are spread is off by a quarter of a point at most. */
    private static final int FEWEST_NODES = 200;

    /** Nodes that together hold less of the posterior than this are not simulated. */
    private static final double NEGLIGIBLE = 1e-9;

    private final RegimenTrial trial;
    private final Course course;
    private final double[][] nodes;
    private final double[] weights;

    SearchExposures(RegimenTrial trial, Particles seen, RegimenSearch.Grid grid, Workers workers) {
        this.trial = trial;
        course = seen.patient().course();
        int[] carriers = seen.posterior().carriers(NEGLIGIBLE);
        double[][] all = Vectors.select(seen.nodes(), carriers);
        double[] shares = Vectors.select(seen.posterior().weights(), carriers);
        int most = Math.max(FEWEST_NODES, RUNS / (grid.schedules().size() * grid.amounts().length));
        if (carriers.length > most) {
            double amount = grid.amounts()[grid.amounts().length / 2];
            shares = Vectors.pickCounts(
                    shares,
                    order(trial.measure(course, grid.schedules().get(0), amount, all, workers), all.length),
                    most);
        }
        int[] kept = Vectors.positive(shares);
        nodes = Vectors.select(all, kept);
        weights = Vectors.normalised(Vectors.select(shares, kept));
    }

    Map<String, ConditionExposure> of(
            String name, Dose schedule, double amount, List<Warning> warnings, Workers workers) {
        return ConditionExposure.of(name, trial.measure(course, schedule, amount, nodes, workers), weights, warnings);
    }

    /** The nodes by their first measure, with those last that have none. */
    private static int[] order(Measures measures, int count) {
        double[] values = measures.byText().values().stream()
                .findFirst()
                .map(Measures.Measure::values)
                .orElseGet(() -> new double[count]);
        return IntStream.concat(
                        Arrays.stream(Vectors.order(values)),
                        IntStream.range(0, count).filter(k -> Double.isNaN(values[k])))
                .toArray();
    }
}
