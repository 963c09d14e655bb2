package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.Wording;
import dev.priory.engine.advice.MeasurementRanking;
import dev.priory.engine.advice.RegimenSearch;
import dev.priory.engine.model.Input;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.posterior.ConditionExposure;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.smooth.NormalReport;
import dev.priory.platform.Timestamps;
import dev.priory.population.Population;
import dev.priory.population.records.Patient;
import dev.priory.population.units.TimeAxis;
import dev.priory.prediction.MeasurementAdvice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts numbers, times and names into words. Templates know this as {@code formats}. */
public final class Formats {
    private static final String NOTHING = "–";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    Formats() {}

    /** An estimate, to three digits, or to the unit where it has more. */
    public static String number(@Nullable Double value) {
        if (value == null || !Double.isFinite(value)) {
            return NOTHING;
        }
        double size = Math.abs(value);
        if (size != 0 && (size < 1e-4 || size >= 1e9)) {
            return minus(String.format(Locale.ROOT, "%.2e", value).replaceFirst("e\\+?(-?)0*", "e$1"));
        }
        return size >= 999.5 ? fixed(value, 0) : size == 0 ? "0" : minus(String.format(Locale.ROOT, "%.3g", value));
    }

    public static String fixed(@Nullable Double value, int decimals) {
        return value == null ? NOTHING : minus(String.format(Locale.ROOT, "%,." + decimals + "f", value));
    }

    /** A recorded value, with all its digits but the noise of binary fractions. */
    public static String exact(@Nullable Double value) {
        if (value == null) {
            return NOTHING;
        }
        BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros();
        return minus(Math.abs(digits.scale()) > 15 ? digits.toString() : digits.toPlainString());
    }

    private static String minus(String number) {
        return number.replaceFirst("^-(?=[0.]*$)", "").replace('-', '−');
    }

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** A chance, which is never said to be 0% or 100%. */
    public static String chance(double rate) {
        return Wording.percent(rate);
    }

    /** A chance that falls short of the wanted one is not rounded up to it. */
    public static String chance(double rate, double wanted) {
        String text = chance(rate);
        return rate < wanted - RegimenSearch.SAME_RATE
                        && text.matches("\\d+%")
                        && Math.round(100 * rate) / 100.0 >= wanted
                ? "just under " + exact(100 * wanted) + "%"
                : text;
    }

    public static boolean isInterval(@Nullable Double low, @Nullable Double high) {
        return Wording.hasWidth(low, high);
    }

    public static String interval(@Nullable Double low, @Nullable Double high) {
        return low == null || high == null || !Wording.hasWidth(low, high)
                ? "not known for this prior"
                : (chance(low) + " to " + chance(high)).replaceFirst("^(\\D.*) to \\1$", "$1");
    }

    /** To follow a chance. Empty where its interval has no width, which would pass for certainty. */
    public static String bracket(@Nullable Double low, @Nullable Double high) {
        return isInterval(low, high) ? " (90% interval: " + interval(low, high) + ")" : "";
    }

    /** A share of something that was counted, which is 0% only for none and 100% only for all. */
    public static String share(double fraction) {
        return fraction <= 0 ? "0%" : fraction >= 1 ? "100%" : chance(fraction);
    }

    /** A reading's information, as a share of all that there is to learn about the success. */
    public static double doubtRemoved(MeasurementRanking.RankedReading reading, MeasurementAdvice advice) {
        double doubt = Objects.requireNonNullElse(advice.entropy(), 0.0);
        return doubt > 0 ? Math.min(1, reading.information() / doubt) : 0;
    }

    /** As in "250 (153 to 409)". */
    public static String exposure(@Nullable ConditionExposure measure) {
        return measure == null || measure.p50() == null
                ? "not known"
                : number(measure.p50()) + " (" + number(measure.p05()) + " to " + number(measure.p95()) + ")";
    }

    /** When a measure is taken. The length of its window stands first, since an area grows with it. */
    public static String window(@Nullable ConditionExposure measure, @Nullable String timeUnit) {
        Double from = measure == null ? null : measure.from();
        Double to = measure == null ? null : measure.to();
        if (from == null || to == null) {
            return "";
        }
        return to > from
                ? "over " + span(to - from, timeUnit) + ", from " + exact(from) + " to " + quantity(to, timeUnit)
                : "at " + quantity(to, timeUnit);
    }

    public static String disclaimer() {
        return Wording.DISCLAIMER;
    }

    public static String time(Instant time) {
        return TIME.format(time);
    }

    /** In UTC, to the second. */
    public static String stamp(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString().replace('T', ' ').replace("Z", "");
    }

    public static String age(Instant time) {
        Duration age = Duration.between(time, Timestamps.now());
        return age.toMinutes() < 1 ? "just now" : length(age) + " ago";
    }

    public static String length(Duration time) {
        if (time.toMinutes() < 1) {
            return count(Math.max(1, time.toSeconds()), "second");
        }
        if (time.toHours() < 2) {
            return count(time.toMinutes(), "minute");
        }
        return time.toDays() < 2 ? count(time.toHours(), "hour") : count(time.toDays(), "day");
    }

    /** A constant such as {@code OUT_OF_BUDGET}, as "Out of budget". */
    public static String words(Object constant) {
        return sentence(constant.toString().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    /** Messages start in lower case. One that starts with a name, which its case is part of, stays as it is. */
    public static String sentence(String text) {
        return text.matches("(?s)[a-z-]+([ ,].*|$)") ? Character.toUpperCase(text.charAt(0)) + text.substring(1) : text;
    }

    /** An estimate with its standard error. */
    public static String estimate(NormalReport.Estimate estimate) {
        return number(estimate.value()) + " ± " + number(estimate.standardError());
    }

    /** Why no number about a patient should be used, if there is a reason. */
    public static @Nullable String unusable(List<Warning> warnings) {

        if (has(warnings, WarningCode.RECORD_REFUSED)) {
            return "this patient's record is in doubt";
        }
        if (has(warnings, WarningCode.REPEAT_MEASUREMENT)) {
            return "the latest value is in doubt, and must be measured again";
        }
        return has(warnings, WarningCode.NO_NODE_FITS) ? "the model does not fit this patient" : null;
    }

    public static boolean isHighAtFirst(List<Warning> warnings) {
        return has(warnings, WarningCode.HIGH_AT_FIRST);
    }

    private static boolean has(List<Warning> warnings, WarningCode code) {
        return warnings.stream().anyMatch(warning -> warning.is(code));
    }

    /** A treatment's doses, as in "600 mg oral at 144 h, 5 times, every 24 h". */
    public static String doses(TreatmentSpec treatment, Model model) {
        return Objects.requireNonNull(treatment.doses()).stream()
                .map(dose -> dose(Objects.requireNonNull(dose), model))
                .collect(Collectors.joining("; "));
    }

    private static String dose(DoseSpec dose, Model model) {
        String time = model.spec().timeUnit();
        Input input = Objects.requireNonNull(model.inputs().get(dose.input()));
        return quantity(dose.amount(), input.unit()) + " " + input.name() + " at " + quantity(dose.time(), time)
                + (dose.duration() == null || dose.duration() == 0 ? "" : ", over " + quantity(dose.duration(), time))
                + (dose.count() == null || dose.count() == 1
                        ? ""
                        : ", " + dose.count() + " times, every " + quantity(dose.interval(), time));
    }

    public static String quantity(@Nullable Double value, @Nullable String unit) {
        return exact(value) + (unit == null ? "" : " " + unit);
    }

    /** A length of time to four digits, as in "1.5 h". Less than an hour is given in minutes. */
    public static String span(double length, @Nullable String unit) {
        boolean minutes = "h".equals(unit) && length < 1;
        return quantity(
                BigDecimal.valueOf(minutes ? 60 * length : length)
                        .round(new MathContext(4))
                        .doubleValue(),
                minutes ? "min" : unit);
    }

    public static History history(Patient patient, CatalogModel model, PatientClock clock) {
        return History.of(patient, model, clock);
    }

    public static List<ClinicalWarnings.Plain> plain(List<Warning> warnings, CatalogModel model, PatientClock clock) {
        return ClinicalWarnings.of(warnings, model.spec(), clock);
    }

    /** Each covariate as it stands at the end of the record. */
    public static Map<String, String> latestCovariates(Patient patient, CatalogModel model, PatientClock clock) {
        var latest = new LinkedHashMap<String, String>();
        for (CovariateField field : CovariateField.allOf(model.spec())) {
            patient.covariateChanges().stream()
                    .filter(change -> change.covariate().equals(field.name()))
                    .max(Comparator.comparingDouble(CovariateChange::time))
                    .map(change -> field.text(change.value()) + " since " + clock.phrase(change.time()))
                    .or(() -> Optional.ofNullable(patient.covariates().get(field.name()))
                            .map(field::text))
                    .ifPresent(text -> latest.put(field.name(), text));
        }
        return latest;
    }

    public static PatientClock clock(Patient patient, CatalogModel model, Population population) {
        return PatientClock.of(patient, model, TimeAxis.of(model.spec().timeUnit(), population.timeZone()));
    }

    public static CovariateField covariate(CatalogModel model, String name) {
        return CovariateField.of(name, model.spec());
    }

    public static String signed(double value, int decimals) {
        String text = fixed(value, decimals);
        return text.matches("[0.]*|−.*") ? text : "+" + text;
    }

    public static String withUnit(String name, @Nullable String unit) {
        return unit == null || unit.isEmpty() ? name : name + " (" + unit + ")";
    }
}
