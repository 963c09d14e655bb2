package dev.priory.engine.selection;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The measurements of a held-out patient that are shown and those that are predicted, by their places. */
public record HeldOutTask(int[] shown, int[] hidden) {
    private static final int SHOW_EVERY = 3;
    private static final int MOST_HIDDEN = 100;

    /** Values of one sampling time stay together, unless there is only one time. */
    public static List<HeldOutTask> of(List<Measurement> measurements) {
        double[] times = measurements.stream()
                .mapToDouble(Measurement::time)
                .distinct()
                .sorted()
                .toArray();
        int[] visit = IntStream.range(0, measurements.size())
                .map(i -> times.length == 1
                        ? i
                        : Arrays.binarySearch(times, measurements.get(i).time()))
                .toArray();
        if (measurements.size() == 1) {
            return List.of(new HeldOutTask(new int[0], new int[] {0}));
        }
        return IntStream.range(0, Math.min(SHOW_EVERY, times.length == 1 ? visit.length : times.length))
                .mapToObj(offset -> {
                    int[] others = IntStream.range(0, visit.length)
                            .filter(i -> visit[i] % SHOW_EVERY != offset)
                            .toArray();
                    int[] hidden = Arrays.stream(Vectors.spread(others.length, MOST_HIDDEN))
                            .map(i -> others[i])
                            .toArray();
                    return new HeldOutTask(
                            IntStream.range(0, visit.length)
                                    .filter(i -> visit[i] % SHOW_EVERY == offset)
                                    .toArray(),
                            hidden);
                })
                .toList();
    }
}
