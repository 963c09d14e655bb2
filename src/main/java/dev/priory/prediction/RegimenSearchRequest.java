package dev.priory.prediction;

import dev.priory.engine.advice.RegimenSearch;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.Patient;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A patient, the regimens to try, and what counts as success. */
public record RegimenSearchRequest(
        @Nullable String patientId,
        @Nullable Patient patient,
        @Nullable UUID priorId,
        @Nullable String input,
        @Nullable Double start,
        @Nullable List<Double> amounts,
        @Nullable Range amountRange,
        @Nullable List<Double> intervals,
        @Nullable Range intervalRange,
        @Nullable Integer count,
        @Nullable Double courseLength,
        @Nullable Double duration,
        @Nullable Double rate,
        @Nullable Boolean continuous,
        @Nullable Map<String, String> set,
        @Nullable String success,
        @Nullable String safety,
        @Nullable Double wantedRate,
        @Nullable String target,
        @Nullable LimitsSpec limits,
        @Nullable LimitsSpec safetyLimits,
        @Nullable OffsetDateTime startAt,
        @Nullable Double loadingDose,
        @Nullable Double pause)
        implements TargetRequest {
    private static final int MOST_REGIMENS = 500;
    private static final int MOST_INTERVALS = 50;
    private static final int MOST_DOSES = 1_000;
    private static final double LONGEST_INFUSION = 1e12;
    private static final double WANTED_RATE = 0.9;

    RegimenTrial.Goal goal() {
        return new RegimenTrial.Goal(
                Objects.requireNonNullElse(set, Map.of()), Objects.requireNonNull(success), safety);
    }

    double wanted() {
        double wanted = Objects.requireNonNullElse(wantedRate, WANTED_RATE);
        require(wanted > 0 && wanted <= 1, "wantedRate", "must be above 0 and at most 1, as in 0.9 for 90%");
        return wanted;
    }

    /** For a request with a target: by preferred interval, and then by rising amount. */
    List<RegimenSpec> regimens(TargetQuestion question) {
        String decided = "is decided by the target; leave it out, or search without a target";
        require(success == null, "success", decided);
        require(safety == null, "safety", decided);
        require(count == null, "count", decided);
        require(courseLength == null, "courseLength", decided);
        require(set == null || set.isEmpty(), "set", decided);
        require(input == null || input.equals(question.target().input()), "input", decided);
        List<Double> sizes = orUsual("amount", amounts, amountRange, question.usualAmounts(), MOST_REGIMENS);
        List<Double> gaps = orUsual("interval", intervals, intervalRange, question.usualIntervals(), MOST_INTERVALS);
        require(
                sizes.stream().allMatch(amount -> amount >= 0),
                Range.location("amount", amountRange),
                "an amount must be 0 or more");
        require(
                gaps.stream().allMatch(gap -> gap > 0),
                Range.location("interval", intervalRange),
                "an interval must be above 0");
        checkCount(sizes, gaps);
        checkPace(sizes);
        List<Double> preferred = Stream.concat(
                        question.usualIntervals().stream().filter(gaps::contains), gaps.stream())
                .distinct()
                .toList();
        return preferred.stream()
                .flatMap(gap -> sizes.stream()
                        .map(amount -> new RegimenSpec(amount, gap, durationOf(amount, gap), loadingDose, null, pause)))
                .map(regimen -> regimen.completed(question.target(), ""))
                .toList();
    }

    /** For a request without a target. */
    RegimenSearch.Grid grid(Model model) {
        TargetRequest.needsTarget("limits", limits);
        TargetRequest.needsTarget("safetyLimits", safetyLimits);
        TargetRequest.needsTarget("startAt", startAt);
        TargetRequest.needsTarget("loadingDose", loadingDose);
        TargetRequest.needsTarget("pause", pause);
        require(success != null, "success", "is required, unless the request names a target");
        require(start != null, "start", "is required, unless the request names a target");
        double first = Objects.requireNonNull(start);
        require(!model.inputs().isEmpty(), "input", "the model has no inputs, so there is no dose to choose");
        String route = Choices.one("input", "input", input, model.inputs().keySet());
        require((count == null) != (courseLength == null), "count", "give either count or courseLength, and not both");
        List<Double> sizes = Range.values("amount", amounts, amountRange, MOST_REGIMENS);
        require(
                sizes.stream().allMatch(amount -> amount >= 0 && Double.isFinite(amount)),
                Range.location("amount", amountRange),
                "an amount must be a finite number, 0 or more");
        boolean single =
                Objects.equals(count, 1) && intervalRange == null && (intervals == null || intervals.isEmpty());
        List<Double> gaps = single ? List.of(0.0) : Range.values("interval", intervals, intervalRange, MOST_INTERVALS);
        require(
                single || gaps.stream().allMatch(gap -> gap > 0 && Double.isFinite(gap)),
                Range.location("interval", intervalRange),
                "an interval must be a finite number above 0");
        checkCount(sizes, gaps);
        boolean unbroken = Boolean.TRUE.equals(continuous);
        checkPace(sizes);
        require(!(unbroken && single), "intervals", "are required, since a continuous infusion lasts one interval");
        return new RegimenSearch.Grid(
                gaps.stream()
                        .map(gap -> Dose.of(
                                first, route, 0, unbroken ? gap : duration, rate, doses(gap), gap, Dose.Past.NONE))
                        .toList(),
                sizes.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static List<Double> orUsual(
            String name, @Nullable List<Double> list, @Nullable Range range, List<Double> usual, int most) {
        if (range != null || (list != null && !list.isEmpty())) {
            return Range.values(name, list, range, most);
        }
        require(!usual.isEmpty(), name + "s", "are required, since the target has none of its own");
        return usual;
    }

    private @Nullable Double durationOf(double amount, double interval) {
        if (Boolean.TRUE.equals(continuous)) {
            return interval;
        }
        return rate == null ? duration : Double.valueOf(amount / rate);
    }

    private void checkCount(List<Double> sizes, List<Double> gaps) {
        require(
                sizes.size() * gaps.size() <= MOST_REGIMENS,
                Range.location("amount", amountRange),
                sizes.size() + " amounts at " + gaps.size() + " intervals are more than the " + MOST_REGIMENS
                        + " regimens that a search takes");
    }

    private void checkPace(List<Double> sizes) {
        boolean unbroken = Boolean.TRUE.equals(continuous);
        require(
                (duration == null ? 0 : 1) + (rate == null ? 0 : 1) + (unbroken ? 1 : 0) <= 1,
                rate == null ? "continuous" : "rate",
                "give only one of duration, rate and continuous");
        require(rate == null || (rate > 0 && Double.isFinite(rate)), "rate", "must be a finite number above 0");
        require(
                rate == null || sizes.stream().allMatch(amount -> amount / rate <= LONGEST_INFUSION),
                "rate",
                "is so low that an infusion would last longer than 1e12");
    }

    private int doses(double interval) {
        if (count != null) {
            require(count >= 1 && count <= MOST_DOSES, "count", "must lie between 1 and " + MOST_DOSES);
            return count;
        }
        double length = Objects.requireNonNull(courseLength);
        require(length > 0 && Double.isFinite(length), "courseLength", "must be a finite number above 0");
        double doses = BigDecimal.valueOf(length)
                .divide(BigDecimal.valueOf(interval), 0, RoundingMode.CEILING)
                .doubleValue();
        require(
                doses <= MOST_DOSES,
                "courseLength",
                "at the interval " + interval + ", this is more than the " + MOST_DOSES
                        + " doses that a regimen may have");
        return (int) doses;
    }

    private static void require(boolean holds, String location, String message) {
        if (!holds) {
            throw new InvalidInputException(location, message);
        }
    }
}
