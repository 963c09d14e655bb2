package dev.priory.population.records;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.CovariateChange;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A patient's record, with values and units as they were sent. Times are in the model's unit, counted from
 * {@code timeZero}. A list or map that was left out reads as empty.
 */
public record Patient(
        @Nullable String diagnosis,
        @Nullable OffsetDateTime timeZero,
        @Nullable Map<String, Double> covariates,
        @Nullable List<CovariateChange> covariateChanges,
        @Nullable List<Measured> measurements,
        @Nullable List<Given> doses,

        @Schema(
                description =
                        "Times at which the states return to their initial values, after the measurements and before the doses of that time")
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        @Nullable
        List<Double> resets) {

    private static final int MOST_LISTED = 200;

    public static final Patient EMPTY = new Patient(null, null, null, null, null, null, null);

    public Patient {
        resets = resets == null ? List.of() : resets;
    }

    @Schema(name = "Measurement")
    public record Measured(
            double time,
            String observable,

            @Schema(description = "The reading, or the limit where it is censored")
            double value,

            @Nullable String unit,

            @Schema(
                    description =
                            "Replaces the model's error sd: in the value's unit, or of the logarithm where the model's error is")
            @Nullable
            Double sd,

            @Nullable Censoring censored) {

        public Measured at(double otherTime) {
            return new Measured(otherTime, observable, value, unit, sd, censored);
        }
    }

    @Schema(name = "Dose", description = "count doses, interval apart. With a duration, each is an infusion")
    public record Given(
            double time,
            String input,
            double amount,
            @Nullable String unit,
            @Nullable Double duration,
            @Nullable Integer count,
            @Nullable Double interval,

            @Schema(
                    description =
                            "The first dose follows endlessly many like it, interval apart, in place of all that came before")
            @Nullable
            Boolean steadyState,

            @Schema(
                    description =
                            "In place of a duration: the amount per unit of time. The input's fraction then shortens the infusion, and leaves its rate")
            @Nullable
            Double rate,

            @Schema(
                    description =
                            "With steadyState: the endless series comes on top of the other doses, and replaces none")
            @Nullable
            Boolean adds) {

        public Given(
                double time,
                String input,
                double amount,
                @Nullable String unit,
                @Nullable Double duration,
                @Nullable Integer count,
                @Nullable Double interval,
                @Nullable Boolean steadyState,
                @Nullable Double rate) {
            this(time, input, amount, unit, duration, count, interval, steadyState, rate, null);
        }

        public Given(
                double time,
                String input,
                double amount,
                @Nullable String unit,
                @Nullable Double duration,
                @Nullable Integer count,
                @Nullable Double interval,
                @Nullable Boolean steadyState) {
            this(time, input, amount, unit, duration, count, interval, steadyState, null);
        }

        public Given {
            steadyState = Boolean.TRUE.equals(steadyState) ? true : null;
            adds = Boolean.TRUE.equals(adds) ? true : null;
        }

        public Given adding(boolean onTop) {
            return new Given(time, input, amount, unit, duration, count, interval, steadyState, rate, onTop);
        }

        /** When the last of its doses starts. */
        public double lastTime() {
            return count == null || interval == null ? time : time + (count - 1) * interval;
        }

        /** Whether it is a series that can be {@linkplain #oneByOne listed} without a change of meaning, and is short enough. */
        public boolean canBeListed() {
            return count != null && count > 1 && count <= MOST_LISTED && interval != null && steadyState == null;
        }

        public List<Given> oneByOne() {
            double apart = Objects.requireNonNull(interval);
            return IntStream.range(0, Objects.requireNonNull(count))
                    .mapToObj(i -> new Given(time + i * apart, input, amount, unit, duration, null, null, null, rate))
                    .toList();
        }

        public Given at(double otherTime) {
            return new Given(otherTime, input, amount, unit, duration, count, interval, steadyState, rate, adds);
        }
    }

    @Override
    public Map<String, Double> covariates() {
        return covariates == null ? Map.of() : covariates;
    }

    @Override
    public List<CovariateChange> covariateChanges() {
        return covariateChanges == null ? List.of() : covariateChanges;
    }

    @Override
    public List<Measured> measurements() {
        return measurements == null ? List.of() : measurements;
    }

    @Override
    public List<Given> doses() {
        return doses == null ? List.of() : doses;
    }

    @Override
    public List<Double> resets() {
        return resets == null ? List.of() : resets;
    }

    public Patient withCovariates(Map<String, Double> values) {
        return new Patient(diagnosis, timeZero, values, covariateChanges, measurements, doses, resets);
    }

    public Patient withDetails(
            @Nullable String otherDiagnosis, @Nullable OffsetDateTime zero, Map<String, Double> values) {
        return new Patient(otherDiagnosis, zero, values, covariateChanges, measurements, doses, resets);
    }

    /** Whether anything in the record has a time. */
    public boolean hasTimes() {
        return Stream.of(covariateChanges(), measurements(), doses(), resets()).anyMatch(list -> !list.isEmpty());
    }

    /** With every time later by so much. */
    public Patient shifted(double by) {
        return new Patient(
                diagnosis,
                timeZero,
                covariates,
                covariateChanges().stream()
                        .map(c -> new CovariateChange(c.time() + by, c.covariate(), c.value()))
                        .toList(),
                measurements().stream().map(m -> m.at(m.time() + by)).toList(),
                doses().stream().map(d -> d.at(d.time() + by)).toList(),
                resets().stream().map(time -> time + by).toList());
    }

    /** The form in which a patient is stored: in order of time, and otherwise as sent. */
    public Patient sorted() {
        return new Patient(
                diagnosis,
                timeZero,
                new TreeMap<>(covariates()),
                byTime(covariateChanges(), CovariateChange::time),
                byTime(measurements(), Measured::time),
                byTime(doses(), Given::time),
                byTime(resets(), time -> time));
    }

    private static <T> List<T> byTime(List<T> events, ToDoubleFunction<T> time) {
        return events.stream().sorted(Comparator.comparingDouble(time)).toList();
    }
}
