package dev.priory.dashboard;

import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Target;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.RegimenSearchBuilder;
import dev.priory.prediction.RegimenSearchRequest;
import java.time.OffsetDateTime;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the dosing panel is asked, as its form has it. Whatever is left empty is the model's. Its template knows this as {@code question}.
 *
 * @param fields those that were filled in
 */
public record DosingQuestion(Map<String, String> fields) {
    private static final Pattern FIELD = Pattern.compile(
            "target|amount|interval|duration|loadingDose|pause|date|clock|pass|time|(limits|safetyLimits)\\.(auc24|trough|peak)\\.(min|max)");

    static DosingQuestion of(Map<String, String> typed) {
        var fields = new TreeMap<>(typed);
        fields.entrySet()
                .removeIf(field -> field.getValue().isBlank()
                        || !FIELD.matcher(field.getKey()).matches());
        return new DosingQuestion(fields);
    }

    /** With the target and the limits that an earlier prediction was asked for. */
    static DosingQuestion like(PredictionRequest earlier) {
        var fields = new TreeMap<String, String>();
        fields.put("target", Objects.requireNonNullElse(earlier.target(), ""));
        Map.of(
                        "limits",
                        LimitsSpec.NONE.changedBy(earlier.limits()),
                        "safetyLimits",
                        LimitsSpec.NONE.changedBy(earlier.safetyLimits()))
                .forEach((group, limits) -> {
                    for (ExposureKind kind : ExposureKind.values()) {
                        RangeSpec range = kind.rangeIn(limits);
                        if (range != null) {
                            fields.put(group + "." + kind.field() + ".min", FormFields.written(range.min()));
                            fields.put(group + "." + kind.field() + ".max", FormFields.written(range.max()));
                        }
                    }
                });
        return of(fields);
    }

    /** Whether it asks for more than a target. */
    public boolean isSpecial() {
        return fields.keySet().stream().anyMatch(name -> !name.equals("target") && !name.contains("."));
    }

    String target(Model model) {
        return fields.getOrDefault(
                "target", model.targets().keySet().stream().findFirst().orElse(""));
    }

    RegimenSearchRequest search(String patientId, Model model, PatientClock clock) {
        return new RegimenSearchBuilder(patientId, start(clock))
                .limits(limits("limits"), limits("safetyLimits"))
                .beginning(
                        form().number("loadingDose"),
                        form().length("pause", model.spec().timeUnit()))
                .byTarget(target(model));
    }

    /** The regimen that the user has typed in, with the target's usual infusion time unless it has its own. */
    Optional<RegimenSpec> own(Target target, @Nullable String timeUnit) {
        if (Stream.of("amount", "interval", "duration").noneMatch(fields::containsKey)) {
            return Optional.empty();
        }
        FormFields form = form();
        Double interval = form.length("interval", timeUnit);
        if (interval == null) {
            throw new InvalidInputException("interval", "fill this in");
        }
        RegimenSpec own = new RegimenSpec(
                        form.requiredNumber("amount"),
                        interval,
                        form.length("duration", timeUnit),
                        form.number("loadingDose"),
                        null,
                        form.length("pause", timeUnit))
                .completed(target, "");
        if (own.duration() != null && own.duration() > interval) {
            throw new InvalidInputException(
                    "duration", "each infusion would run on into the next; write minutes like 90 min");
        }
        return Optional.of(own);
    }

    /** Null for the patient's next dose. */
    @Nullable
    Double start(PatientClock clock) {
        OffsetDateTime zero = clock.zero();
        if (zero == null) {
            return form().number("time");
        }
        return fields.containsKey("date") || fields.containsKey("clock")
                ? (Double) clock.axis().timeOf(clock.moment(form()), zero)
                : null;
    }

    @Nullable
    LimitsSpec limits(String group) {
        var limits = new LimitsSpec(
                range(group, ExposureKind.AUC24), range(group, ExposureKind.TROUGH), range(group, ExposureKind.PEAK));
        return limits.equals(LimitsSpec.NONE) ? null : limits;
    }

    private @Nullable RangeSpec range(String group, ExposureKind kind) {
        Double min = form().number(group + "." + kind.field() + ".min");
        Double max = form().number(group + "." + kind.field() + ".max");
        return min == null && max == null ? null : new RangeSpec(min, max);
    }

    private FormFields form() {
        return new FormFields(fields);
    }
}
