package dev.priory.dashboard;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.CovariateRanges;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import dev.priory.population.units.UsualUnits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A covariate as a form asks for it: a choice among its labels, or a number in one of the usual units. */
public record CovariateField(String name, CovariateSpec spec) {
    private static final int LONGEST_CAPTION = 30;
    private static final CovariateSpec BARE = new CovariateSpec(null, null, null, null, null, null, null, null, null);

    static List<CovariateField> allOf(ModelSpec model) {
        var fields = new ArrayList<CovariateField>();
        if (model.covariates() != null) {
            model.covariates().keySet().forEach(name -> fields.add(of(name, model)));
        }
        return fields;
    }

    static CovariateField of(String name, ModelSpec model) {
        CovariateSpec spec =
                model.covariates() == null ? null : model.covariates().get(name);
        return new CovariateField(name, Objects.requireNonNullElse(spec, BARE));
    }

    /** The form's name for the value. With ".unit" after it, that of the unit. */
    public String field() {
        return "covariates." + name;
    }

    /** The first label of each number, by that number as a form holds it. */
    public Map<String, String> choices() {
        var choices = new LinkedHashMap<String, String>();
        if (spec.labels() != null) {
            spec.labels().forEach((label, value) -> choices.putIfAbsent(FormFields.written(value), label));
        }
        return choices;
    }

    /** Each with its name in words. The model's comes first. */
    public Map<String, String> units() {
        var units = new LinkedHashMap<String, String>();
        if (spec.unit() != null && hasUnit()) {
            units.put(spec.unit(), UsualUnits.inWords(spec.unit()));
            UsualUnits.otherThan(spec).forEach(unit -> units.put(unit, UsualUnits.inWords(unit)));
        }
        return units;
    }

    /** UCUM writes 1 for a plain number, such as a score. */
    private boolean hasUnit() {
        return spec.unit() != null && !spec.unit().equals("1");
    }

    public String hint() {
        var hint = new StringJoiner(" ");
        if (spec.description() != null && spec.description().length() > LONGEST_CAPTION) {
            hint.add(Formats.sentence(spec.description()).replaceFirst("\\.?$", "."));
        }
        if (spec.range() != null && choices().isEmpty()) {
            hint.add("The model is for " + CovariateRanges.inWords(spec.range(), spec) + ".");
        }
        if (spec.defaultValue() != null) {
            hint.add("Left empty: " + text(spec.defaultValue()) + ".");
        }
        return hint.toString();
    }

    /** What a page calls it: its description where that is a few words, and else its name. */
    public String caption() {
        String description = spec.description();
        return description == null || description.length() > LONGEST_CAPTION ? name : Formats.sentence(description);
    }

    /** A value's label, or the value with its unit. A converted one has more decimals than were measured, so it is rounded. */
    public String text(double value) {
        BigDecimal digits = BigDecimal.valueOf(value);
        double shown = digits.scale() > 3 ? digits.round(new MathContext(4)).doubleValue() : value;
        return choices()
                .getOrDefault(
                        FormFields.written(value),
                        Formats.quantity(
                                shown, hasUnit() ? UsualUnits.inWords(Objects.requireNonNull(spec.unit())) : null));
    }

    /** In the model's unit. */
    @Nullable
    Double read(FormFields form) {
        Double value = form.number(field());
        try {
            return value == null
                    ? null
                    : Units.conversion(form.text(field() + ".unit"), spec).apply(value);
        } catch (UnreadableException e) {
            throw new InvalidInputException(field(), e.reason());
        }
    }
}
