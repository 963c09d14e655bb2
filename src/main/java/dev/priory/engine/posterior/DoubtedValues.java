package dev.priory.engine.posterior;

import dev.priory.engine.patient.Measurement;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One patient's measurements, in the order of time, each with its probability of being wild. */
public record DoubtedValues(List<Measurement> measurements, double[] wildChances) {
    /** From this probability on, a value is in doubt. */
    static final double DOUBT = 0.25;

    /** The places of those in doubt. */
    public List<Integer> all() {
        return IntStream.range(0, wildChances.length)
                .filter(i -> wildChances[i] >= DOUBT)
                .boxed()
                .toList();
    }

    /** Those in doubt that no later sound value of the same observable follows. */
    Set<Measurement> latest() {
        List<Integer> doubted = all();
        return doubted.stream()
                .map(measurements::get)
                .filter(one -> IntStream.range(0, wildChances.length)
                        .noneMatch(i -> wildChances[i] < DOUBT
                                && measurements.get(i).observable().equals(one.observable())
                                && measurements.get(i).time() > one.time()))
                .collect(Collectors.toSet());
    }

    List<Prediction.ValueCheck> checks() {
        return IntStream.range(0, wildChances.length)
                .mapToObj(i -> new Prediction.ValueCheck(
                        measurements.get(i).time(),
                        measurements.get(i).observable(),
                        measurements.get(i).value(),
                        Math.max(0, Math.min(1, wildChances[i]))))
                .toList();
    }

    List<Warning> warnings() {
        Set<Measurement> latest = latest();
        return Warning.firstOfEachCode(all().stream()
                .map(i -> {
                    Measurement one = measurements.get(i);
                    String doubt = String.format(
                            Locale.ROOT,
                            "The %s of %s at time %s does not fit the rest of what is known, and is a faulty value with a chance of about %.0f%%.",
                            one.observable(),
                            one.value(),
                            one.time(),
                            Math.min(99, 100 * wildChances[i]));
                    return latest.contains(one)
                            ? new Warning(
                                    WarningCode.REPEAT_MEASUREMENT,
                                    doubt
                                            + " It may also be true, and no later value can tell. Repeat the measurement before you act on this prediction.")
                            : new Warning(
                                    WarningCode.VALUE_IN_DOUBT,
                                    doubt
                                            + " It counts for that much less. Check its time, its unit and how the sample was taken.");
                })
                .toList());
    }
}
