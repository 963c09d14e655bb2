package dev.priory.prediction;

import dev.priory.engine.advice.RegimenSearch;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.Patient;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A patient, the regimens to try, and what counts as success. */
public record RegimenSearchRequest(
        @Nullable String patientId,
        @Nullable Patient patient,
        @Nullable UUID priorId,
        @Nullable String input,
        double start,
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
        String success,
        @Nullable String safety,
        @Nullable Double wantedRate)
        implements PatientRequest {
    private static final int MOST_REGIMENS = 500;
    private static final int MOST_INTERVALS = 50;
    private static final int MOST_DOSES = 1_000;
    private static final double LONGEST_INFUSION = 1e12;
    private static final double WANTED_RATE = 0.9;

    RegimenTrial.Goal goal() {
        return new RegimenTrial.Goal(Objects.requireNonNullElse(set, Map.of()), success, safety);
    }

    double wanted() {
        double wanted = Objects.requireNonNullElse(wantedRate, WANTED_RATE);
        require(wanted > 0 && wanted <= 1, "wantedRate", "must be above 0 and at most 1, as in 0.9 for 90%");
        return wanted;
    }

    RegimenSearch.Grid grid(Model model) {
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
        require(
                sizes.size() * gaps.size() <= MOST_REGIMENS,
                Range.location("amount", amountRange),
                sizes.size() + " amounts at " + gaps.size() + " intervals are more than the " + MOST_REGIMENS
                        + " regimens that a search takes");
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
        require(!(unbroken && single), "intervals", "are required, since a continuous infusion lasts one interval");
        return new RegimenSearch.Grid(
                gaps.stream()
                        .map(gap -> Dose.of(
                                start, route, 0, unbroken ? gap : duration, rate, doses(gap), gap, Dose.Past.NONE))
                        .toList(),
                sizes.stream().mapToDouble(Double::doubleValue).toArray());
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
