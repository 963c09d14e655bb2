package dev.priory.engine.posterior;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.Trials;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Spares most of the simulations for a patient whose doses are their own. The nodes that carry the posterior are all simulated.
 * The others matter only to the rate before any measurement, so an even sample of them stands in for its neighbours.
 *
 * @param simulated the places of the nodes to simulate
 * @param sources for each node, whose results it takes: a place in {@code simulated}
 */
record StandIns(int[] simulated, int[] sources) {
    /** The most of the posterior, and of each refit's, that may go by a neighbour's result. */
    static final double NEGLIGIBLE = 1e-3;

    private static final int SAMPLE = 1_000;

    static StandIns of(double[] priorWeights, int[] carriers) {
        int[] standIns = IntStream.range(0, priorWeights.length).toArray();
        double[] rest = priorWeights.clone();
        Arrays.stream(carriers).forEach(k -> rest[k] = 0);
        int[] others = Vectors.positive(rest);
        if (others.length > SAMPLE) {
            int[] picks = Vectors.systematic(rest, SAMPLE, 0.5);
            double stratum = Vectors.sum(rest) / SAMPLE;
            double before = 0;
            for (int k : others) {
                standIns[k] = picks[Math.min(SAMPLE - 1, (int) ((before + rest[k] / 2) / stratum))];
                before += rest[k];
            }
        }
        int[] simulated = Arrays.stream(standIns).sorted().distinct().toArray();
        return new StandIns(
                simulated,
                Arrays.stream(standIns)
                        .map(k -> Arrays.binarySearch(simulated, k))
                        .toArray());
    }

    /** What a treatment gives at each node. The function is for one thread. */
    Function<Treatment, Trials.Results> trials(Model model, Course course, double[][] nodes, Workers workers) {
        Trials trials = model.trials(course, Vectors.select(nodes, simulated), workers);
        return treatment -> trials.measure(treatment).select(sources);
    }
}
