package dev.priory.prediction;

import dev.priory.engine.report.InvalidInputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evenly spaced values. They are counted in decimals, so steps of 0.1 reach 0.3 exactly. */
public record Range(double from, double to, double step) {
    /**
     * The distinct values, ascending, of a list in the field {@code <name>s} or a range in {@code <name>Range}. An empty
     * list counts as left out.
     */
    static List<Double> values(String name, @Nullable List<Double> list, @Nullable Range range, int most) {
        boolean listed = list != null && !list.isEmpty();
        if (listed == (range != null)) {
            String field = name.substring(name.lastIndexOf('.') + 1);
            throw new InvalidInputException(
                    name + "s", "give either " + field + "s or " + field + "Range, and not both");
        }
        List<Double> values = range != null ? range.values(name + "Range", most) : list == null ? List.of() : list;
        if (values.size() > most) {
            throw new InvalidInputException(name + "s", "has at most " + most + " values");
        }
        return values.stream().map(value -> value + 0.0).distinct().sorted().toList();
    }

    /** Where a mistake in the values of {@code name} lies. */
    static String location(String name, @Nullable Range range) {
        return name + (range == null ? "s" : "Range");
    }

    private List<Double> values(String location, int most) {
        if (!(step > 0 && Double.isFinite(step))) {
            throw new InvalidInputException(location + ".step", "must be above 0");
        }
        if (!(from <= to && Double.isFinite(to - from))) {
            throw new InvalidInputException(location + ".to", "must be finite, and no less than from");
        }
        BigDecimal first = BigDecimal.valueOf(from);
        BigDecimal stride = BigDecimal.valueOf(step);
        BigDecimal steps = BigDecimal.valueOf(to).subtract(first).divideToIntegralValue(stride);
        if (steps.compareTo(BigDecimal.valueOf(most)) >= 0) {
            throw new InvalidInputException(location, "has at most " + most + " values; take a longer step");
        }
        return IntStream.rangeClosed(0, steps.intValue())
                .mapToObj(i -> first.add(stride.multiply(BigDecimal.valueOf(i))).doubleValue())
                .toList();
    }
}
