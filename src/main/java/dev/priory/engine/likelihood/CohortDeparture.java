package dev.priory.engine.likelihood;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What readings add to the model on average, on the scale of the error. It is linear between its times, and 0 outside them. */
public record CohortDeparture(List<Double> times, List<Double> values) {
    public double at(double time) {
        int found = Collections.binarySearch(times, time + 0.0);
        int next = -found - 1;
        if (found >= 0 || next == 0 || next == times.size()) {
            return found >= 0 ? values.get(found) : 0;
        }
        double share = (time - times.get(next - 1)) / (times.get(next) - times.get(next - 1));
        return (1 - share) * values.get(next - 1) + share * values.get(next);
    }

    boolean usable() {
        return times.size() == values.size()
                && Stream.concat(times.stream(), values.stream()).allMatch(Double::isFinite)
                && IntStream.range(1, times.size()).allMatch(i -> times.get(i) > times.get(i - 1));
    }
}
