package dev.priory.engine.smooth;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.ObservableError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The M step for the size of normal, independent errors. A reading's variance is a sum of parts, and each part is multiplied by the mean
 * squared error, in sds, of the readings that it has a share in. At the maximum of the likelihood, that is 1.
 */
final class ErrorSizes {
    /** An {@link ObservableError}'s factor, additive and proportional part. */
    private static final int PARTS = 3;

    /** Keeps a part that vanishes finite on the logarithmic scale. */
    private static final double SMALLEST = 1e-150;

    /** The size of one observable's error, or with a null name the factor on all. */
    private record Part(@Nullable String observable, int place) {}

    private final ErrorLaw shape;
    private final List<Part> parts = new ArrayList<>();

    /** Learns the parts that are above 0 in {@code shape}; or, if {@code oneScale}, only the factor on all errors. */
    ErrorSizes(ErrorLaw shape, boolean oneScale) {
        this.shape = shape;
        if (oneScale) {
            parts.add(new Part(null, 0));
        }
        new TreeMap<>(shape.learned())
                .forEach((name, size) -> IntStream.range(0, PARTS)
                        .filter(place -> sizes(size)[place] > 0)
                        .forEach(place -> parts.add(new Part(name, place))));
    }

    int count() {
        return parts.size();
    }

    /** The logarithms of the parts that are learned. */
    double[] packed(ErrorLaw error) {
        return parts.stream()
                .mapToDouble(part -> Math.log(
                        part.observable() == null
                                ? error.scale()
                                : sizes(Objects.requireNonNull(error.learned().get(part.observable())))[part.place()]))
                .toArray();
    }

    ErrorLaw unpacked(double[] logs) {
        double scale = shape.scale();
        var sizes = new TreeMap<>(shape.learned());
        for (int p = 0; p < logs.length; p++) {
            String name = parts.get(p).observable();
            double value = Math.max(SMALLEST, Math.min(1 / SMALLEST, Math.exp(logs[p])));
            if (name == null) {
                scale = value;
            } else {
                double[] size = sizes(Objects.requireNonNull(sizes.get(name)));
                size[parts.get(p).place()] = value;
                sizes.put(name, Objects.requireNonNull(sizes.get(name)).sized(size[0], size[1], size[2]));
            }
        }
        return new ErrorLaw(scale, sizes);
    }

    /** One patient's sums under their posterior weights: for each part its shares, and then its shares of the squared errors. */
    double[] sums(ErrorLaw error, List<Evidence> evidence, double[] weights) {
        double[] sums = new double[2 * parts.size()];
        for (int p = 0; p < parts.size(); p++) {
            Part part = parts.get(p);
            for (Evidence one : evidence) {
                if (part.observable() == null
                        || (one.measurement().sd() == null
                                && one.measurement().observable().equals(part.observable()))) {
                    ObservableError size = error.learned().get(one.measurement().observable());
                    double[] centres = one.forecast().centres();
                    for (int k = 0; k < weights.length; k++) {
                        if (weights[k] > 0) {
                            double ratio = size == null || part.place() == 0
                                    ? 1
                                    : (part.place() == 1 ? size.additive() : size.proportional() * centres[k])
                                            / one.sd(k);
                            double share = weights[k] * ratio * ratio;
                            sums[p] += share;
                            sums[parts.size() + p] += share * one.squaredError(k);
                        }
                    }
                }
            }
        }
        return sums;
    }

    /** The next logarithms, from the cohort's sums. */
    double[] next(ErrorLaw error, double[] sums) {
        double[] logs = packed(error);
        Arrays.setAll(logs, p -> logs[p] + 0.5 * Math.log((sums[logs.length + p] + SMALLEST) / (sums[p] + SMALLEST)));
        return logs;
    }

    private static double[] sizes(ObservableError size) {
        return new double[] {size.factor(), size.additive(), size.proportional()};
    }
}
