package dev.priory.population.records;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.units.Units;
import dev.priory.population.units.UsualUnits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a patient's covariates against the model's {@code range}, outside which a value is warned of, and its {@code
 * possible}, outside which it is refused. Where the model gives only the range, what is possible is inferred from that.
 */
public final class CovariateRanges {
    /** No patient whom a model could be meant for lies this many times above its range. */
    private static final double ABSURD = 10;

    /** This many times beyond the range, a number that fits it in another unit was written in that unit. */
    private static final double FAR = 3;

    private static final RangeSpec ANY = new RangeSpec(null, null);

    private CovariateRanges() {}

    /** Why the value cannot be right, if it cannot. */
    static Optional<String> faultOf(String name, double value, @Nullable CovariateSpec spec) {
        if (spec == null || !Double.isFinite(value) || isPossible(value, spec)) {
            return Optional.empty();
        }
        return Optional.of(name + " cannot be " + quantity(value, spec) + ", as "
                + (spec.possible() == null
                        ? "the model is for " + inWords(rangeOf(spec), spec)
                        : "only " + inWords(spec.possible(), spec) + " is possible")
                + "; "
                + likelyUnit(value, spec)
                        .map(unit -> "it is probably in " + reading(value, unit, spec))
                        .orElse("check the value" + (spec.unit() == null ? "" : " and its unit")));
    }

    private static boolean isPossible(double value, CovariateSpec spec) {
        if (spec.possible() != null) {
            return spec.possible().holds(value);
        }
        RangeSpec range = rangeOf(spec);
        if (!(range.lower() >= 0 && range.max() != null)) {
            // A ratio says nothing of a difference or a score, and too many units fit a range that is open.
            return true;
        }
        boolean absurd = value < 0 || value > ABSURD * range.upper();
        boolean far = value > FAR * range.upper() || value < range.lower() / FAR;
        return !absurd && !(far && likelyUnit(value, spec).isPresent());
    }

    /** One warning for each covariate that leaves the model's range at any time. */
    public static List<Warning> warnings(Patient patient, ModelSpec model) {
        var warnings = new ArrayList<Warning>();
        for (String name : outside(patient, model)) {
            CovariateSpec spec = Objects.requireNonNull(specOf(name, model));
            double value = valuesOutside(name, patient, spec)
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
            warnings.add(new Warning(
                    WarningCode.COVARIATE_OUT_OF_RANGE,
                    "The patient's " + name + " of " + quantity(value, spec) + " lies outside the model's range, "
                            + inWords(rangeOf(spec), spec) + ", so the model may not hold for them."
                            + likelyUnit(value, spec)
                                    .map(unit -> " Check that it is not in " + reading(value, unit, spec) + ".")
                                    .orElse("")));
        }
        return warnings;
    }

    /** The names of the covariates that leave the model's range at any time. */
    public static List<String> outside(Patient patient, ModelSpec model) {
        return model.covariates() == null
                ? List.of()
                : model.covariates().entrySet().stream()
                        .filter(covariate -> covariate.getValue() != null
                                && covariate.getValue().range() != null
                                && valuesOutside(covariate.getKey(), patient, covariate.getValue())
                                        .findAny()
                                        .isPresent())
                        .map(covariate -> covariate.getKey())
                        .toList();
    }

    static @Nullable CovariateSpec specOf(String name, ModelSpec model) {
        return model.covariates() == null ? null : model.covariates().get(name);
    }

    private static DoubleStream valuesOutside(String name, Patient patient, CovariateSpec spec) {
        return Stream.concat(
                        Stream.ofNullable(patient.covariates().get(name)),
                        patient.covariateChanges().stream()
                                .filter(change -> change.covariate().equals(name))
                                .map(change -> change.value()))
                .mapToDouble(value -> value)
                .filter(value -> !rangeOf(spec).holds(value));
    }

    private static RangeSpec rangeOf(CovariateSpec spec) {
        return Objects.requireNonNullElse(spec.range(), ANY);
    }

    /** A unit in which the same number lies in the range, or else is at least possible. */
    private static Optional<String> likelyUnit(double value, CovariateSpec spec) {
        RangeSpec possible = spec.possible();
        return Stream.of(spec.range(), possible == null || possible.holds(value) ? null : possible)
                .filter(Objects::nonNull)
                .flatMap(range -> UsualUnits.otherThan(spec).stream()
                        .filter(unit -> range.holds(Units.conversion(unit, spec).apply(value))))
                .findFirst();
    }

    private static String reading(double value, String unit, CovariateSpec spec) {
        BigDecimal converted = BigDecimal.valueOf(Units.conversion(unit, spec).apply(value));
        return UsualUnits.inWords(unit) + ", which makes it "
                + quantity(converted.round(new MathContext(3)).doubleValue(), spec);
    }

    /** As in "40 to 160 kg". */
    public static String inWords(RangeSpec range, CovariateSpec spec) {
        if (range.min() == null) {
            return quantity(range.upper(), spec) + " or less";
        }
        return range.max() == null
                ? quantity(range.lower(), spec) + " or more"
                : number(range.lower()) + " to " + quantity(range.upper(), spec);
    }

    private static String quantity(double value, CovariateSpec spec) {
        return number(value) + (spec.unit() == null ? "" : " " + UsualUnits.inWords(spec.unit()));
    }

    private static String number(double value) {
        BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros();
        return Math.abs(digits.scale()) > 15 ? digits.toString() : digits.toPlainString();
    }
}
