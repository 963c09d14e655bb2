package dev.priory.engine.advice;

import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.Target;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks one regimen for a target. A regimen is good if its median exposures keep all limits, and its chance is near the best
 * of those. Of the good ones, the current regimen comes first, and then the best at the preferred interval.
 */
public final class Recommendation {
    /** A chance that is higher by less than this is no reason to change a regimen, or to take a less usual interval. */
    private static final double AS_GOOD = 0.1;

    private static final List<WarningCode> DO_NOT_USE =
            List.of(WarningCode.NO_NODE_FITS, WarningCode.REPEAT_MEASUREMENT, WarningCode.RECORD_REFUSED);

    private Recommendation() {}

    /** By falling chance. Of equal chances, which are mostly 0, the nearest to the target comes first. Ties keep their order. */
    public static List<Assessment> ranked(List<Assessment> tried, Target target) {
        return tried.stream()
                .sorted(Comparator.comparingLong((Assessment one) -> -Math.round(rate(one) / RegimenSearch.SAME_RATE))
                        .thenComparingLong(one -> Math.round(miss(one, target) / RegimenSearch.SAME_RATE)))
                .toList();
    }

    /**
     * Empty where one of the {@code warnings} says not to use the result, or no regimen is good. Adds to the warnings.
     *
     * @param tried by preferred interval
     */
    public static Optional<Assessment> of(
            @Nullable Assessment current,
            List<Assessment> tried,
            Target target,
            double wantedRate,
            List<Warning> warnings) {
        if (warnings.stream().anyMatch(warning -> DO_NOT_USE.stream().anyMatch(warning::is))) {
            return Optional.empty();
        }
        List<Assessment> onTarget = Stream.concat(Stream.ofNullable(current), tried.stream())
                .filter(one -> miss(one, target) == 0)
                .toList();
        double best = onTarget.stream().mapToDouble(Recommendation::rate).max().orElse(0);
        List<Assessment> good =
                onTarget.stream().filter(one -> rate(one) >= best - AS_GOOD).toList();
        Optional<Assessment> chosen = good.stream()
                .findFirst()
                .map(first ->
                        first.equals(current) ? first : bestAt(first.regimen().interval(), good, wantedRate));
        if (chosen.isEmpty()) {
            warnings.add(
                    new Warning(
                            WarningCode.TARGET_NOT_REACHED,
                            "None of the regimens that were tried is expected to reach the target. Check the patient's record, or try other amounts and intervals."));
        }
        chosen.flatMap(one -> highAtFirst(one, target)).ifPresent(warnings::add);
        return chosen;
    }

    /** A target judges a later interval, which says nothing of what is in the patient now, or of a loading dose. */
    public static Optional<Warning> highAtFirst(Assessment assessment, Target target) {
        Exposures first = assessment.firstInterval();
        if (first == null) {
            return Optional.empty();
        }
        return Arrays.stream(ExposureKind.values())
                .filter(kind -> first.get(kind).p50() > ceiling(kind, target))
                .findFirst()
                .map(kind -> Warning.of(
                        WarningCode.HIGH_AT_FIRST,
                        "After the first dose of this regimen, the %s is expected at %.4g, above the limit of %s. Consider a pause, or a smaller first dose.",
                        kind.inWords(),
                        first.get(kind).p50(),
                        ceiling(kind, target)));
    }

    /** More drug buys nothing once the wanted rate is reached, which matters for a target without an upper limit. */
    private static Assessment bestAt(double interval, List<Assessment> good, double wantedRate) {
        return good.stream()
                .filter(one -> one.regimen().interval() == interval)
                .min(Comparator.comparingDouble((Assessment one) -> -Math.min(wantedRate, rate(one)))
                        .thenComparingDouble(one -> one.regimen().amount()))
                .orElseThrow();
    }

    private static double ceiling(ExposureKind kind, Target target) {
        return Stream.of(target.limits(), target.safetyLimits())
                .map(kind::rangeIn)
                .filter(Objects::nonNull)
                .mapToDouble(RangeSpec::upper)
                .reduce(Double.POSITIVE_INFINITY, Math::min);
    }

    private static double rate(Assessment assessment) {
        return assessment.success().successRate();
    }

    private static double miss(Assessment assessment, Target target) {
        return assessment.exposures().miss(target.limits())
                + assessment.exposures().miss(target.safetyLimits());
    }
}
