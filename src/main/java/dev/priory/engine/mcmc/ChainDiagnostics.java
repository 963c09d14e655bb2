package dev.priory.engine.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Optional;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * How far one patient's chains can be trusted. A figure that cannot be computed is null, and counts as failed.
 *
 * @param steps of each chain; the first half is discarded
 * @param chiSquarePerValue the median over the draws; about 1 or less where the model fits the patient
 * @param outputs the predictions at the patient's own measurements
 * @param converged whether every R-hat is at most 1.05 and every effective sample size at least 100
 */
public record ChainDiagnostics(
        int chains,
        int steps,
        double acceptance,
        double chiSquarePerValue,
        Quantities parameters,
        Quantities outputs,
        boolean converged) {
    private static final double LARGEST_R_HAT = 1.05;
    private static final double FEWEST_EFFECTIVE = 100;

    /** {@code rafteryLewisSteps} is the longest run, of all chains together, that any of the quantities asks for. */
    public record Quantities(
            @Nullable Double medianRHat,
            @Nullable Double worstRHat,
            double medianEffectiveSampleSize,
            double smallestEffectiveSampleSize,
            @Nullable Double rafteryLewisSteps) {
        boolean converged() {
            return worstRHat != null && worstRHat <= LARGEST_R_HAT && smallestEffectiveSampleSize >= FEWEST_EFFECTIVE;
        }
    }

    public static ChainDiagnostics of(Chains state, double chiSquarePerValue) {
        double[][][] points = state.points();
        Quantities parameters = quantities(points, state.thinning()).orElse(new Quantities(null, null, 0, 0, null));
        // Outputs that no parameter moves, such as a level before the first dose, have nothing to converge.
        Quantities outputs = quantities(state.outputs(), state.thinning()).orElse(parameters);
        return new ChainDiagnostics(
                points.length,
                state.steps(),
                state.acceptance(),
                chiSquarePerValue,
                parameters,
                outputs,
                parameters.converged() && outputs.converged());
    }

    private static Optional<Quantities> quantities(double[][][] draws, int thinning) {
        var mixings = new ArrayList<Mixing>();
        double runLength = 0;
        for (int q = 0; q < draws[0][0].length; q++) {
            int quantity = q;
            double[][] series = Arrays.stream(draws)
                    .map(chain -> Arrays.stream(chain)
                            .mapToDouble(draw -> Math.max(draw[quantity], -1e300))
                            .toArray())
                    .toArray(double[][]::new);
            Optional<Mixing> mixing = Mixing.of(series);
            if (mixing.isPresent()) {
                mixings.add(mixing.get());
                runLength = Math.max(runLength, thinning * RafteryLewis.runLength(series));
            }
        }
        if (mixings.isEmpty()) {
            return Optional.empty();
        }
        double[] rHats = mixings.stream().mapToDouble(Mixing::rHat).sorted().toArray();
        double[] sizes =
                mixings.stream().mapToDouble(Mixing::effectiveSampleSize).toArray();
        return Optional.of(new Quantities(
                finite(rHats[rHats.length / 2]),
                finite(rHats[rHats.length - 1]),
                StatUtils.percentile(sizes, 50),
                StatUtils.min(sizes),
                finite(runLength)));
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
