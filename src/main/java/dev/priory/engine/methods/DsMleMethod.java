package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Split;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The doubly smoothed maximum likelihood estimate: the NPMLE of data that a kernel has smoothed, under an error that the
 * same kernel has widened. {@link SmoothedData} stands for the smoothed data by noisy copies of each patient.
 *
 * <p>The paper takes one bandwidth by a rule of thumb. Here held-out patients choose among multiples of Silverman's.
 *
 * @param bandwidth the kernel's sd for each observable; null lets held-out patients choose
 */
public record DsMleMethod(
        Basis basis,
        @Nullable Map<String, Double> bandwidth,
        @Nullable Integer iterations) implements PriorMethod {
    /** Times Silverman's rule. */
    private static final double[] BANDWIDTHS = {2, 1, 0.5, 0.25};

    @Override
    public List<Tuning> tunings() {
        return (bandwidth != null ? Stream.of(bandwidth) : bandwidths())
                .map(widths -> new Tuning(Method.DS_MLE, null, widths, () -> solver(widths)))
                .toList();
    }

    @Override
    public Tuning.Solver unsmoothed() {
        return NpmleMethod.converged(basis, basis::start);
    }

    private Stream<Map<String, Double>> bandwidths() {
        Map<String, Double> rule = SmoothedData.silverman(basis.cohort());
        return Arrays.stream(BANDWIDTHS)
                .<Map<String, Double>>mapToObj(factor -> {
                    var scaled = new TreeMap<>(rule);
                    scaled.replaceAll((name, width) -> factor * width);
                    return scaled;
                })
                .distinct();
    }

    private Tuning.Solver solver(Map<String, Double> widths) {
        Function<Split, SmoothedData> smoothed = basis.smoothed(widths);
        return (split, near, tolerance, workers) -> {
            SmoothedData data = smoothed.apply(split);
            return NpmleMethod.fit(
                    data.matrix, data.rowWeights(split), basis.start(split), iterations, near, tolerance, workers);
        };
    }
}
