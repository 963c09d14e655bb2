package dev.priory.dashboard;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.population.records.EntryList;
import dev.priory.population.records.Patient;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The form for one kind of entry in a record, without its time.
 *
 * @param fields what the form holds for an entry
 * @param read the entry that a form describes, for any time
 */
record EntryForm<T>(
        EntryList<T> list,
        String noun,
        Function<T, Map<String, String>> fields,
        BiFunction<FormFields, ModelSpec, DoubleFunction<T>> read) {
    static final EntryForm<Patient.Given> DOSE =
            new EntryForm<>(EntryList.DOSES, "dose", EntryForm::ofDose, EntryForm::dose);
    static final EntryForm<Patient.Measured> MEASUREMENT =
            new EntryForm<>(EntryList.MEASUREMENTS, "measurement", EntryForm::ofMeasurement, EntryForm::measurement);
    static final EntryForm<CovariateChange> CHANGE =
            new EntryForm<>(EntryList.COVARIATE_CHANGES, "new value", EntryForm::ofChange, EntryForm::change);

    static EntryForm<?> of(String list) {
        return List.of(DOSE, MEASUREMENT, CHANGE).stream()
                .filter(form -> form.list().field().equals(list))
                .findFirst()
                .orElseThrow(() -> ApiException.notFound("list", list));
    }

    private static Map<String, String> ofDose(Patient.Given dose) {
        return Map.of(
                "input",
                dose.input(),
                "amount",
                FormFields.written(dose.amount()),
                "unit",
                Objects.requireNonNullElse(dose.unit(), ""),
                "duration",
                FormFields.written(dose.duration()),
                "count",
                FormFields.written(dose.count()),
                "interval",
                FormFields.written(dose.interval()),
                "steadyState",
                dose.steadyState() == null ? "" : "true",
                "adds",
                dose.adds() == null ? "" : "true",
                "rate",
                FormFields.written(dose.rate()));
    }

    private static DoubleFunction<Patient.Given> dose(FormFields form, ModelSpec model) {
        String input = form.requiredText("input");
        Double duration = form.length("duration", model.timeUnit());
        Double interval = form.length("interval", model.timeUnit());
        if (duration != null && interval != null && interval > 0 && duration > interval) {
            throw new InvalidInputException(
                    "duration", "each infusion would run on into the next; write minutes like 90 min");
        }
        return new Patient.Given(
                0,
                input,
                form.requiredNumber("amount"),
                otherUnit(form, model.inputs(), input),
                duration,
                form.count("count"),
                interval,
                form.text("steadyState") != null,
                form.number("rate"),
                form.text("adds") != null)::at;
    }

    private static Map<String, String> ofMeasurement(Patient.Measured measured) {
        String side = measured.censored() == null ? "" : measured.censored() == Censoring.BELOW ? "<" : ">";
        return Map.of(
                "observable", measured.observable(),
                "value", side + FormFields.written(measured.value()),
                "unit", Objects.requireNonNullElse(measured.unit(), ""),
                "sd", FormFields.written(measured.sd()));
    }

    private static DoubleFunction<Patient.Measured> measurement(FormFields form, ModelSpec model) {
        String observable = form.requiredText("observable");
        String value = form.requiredText("value");
        Censoring side = value.startsWith("<") ? Censoring.BELOW : value.startsWith(">") ? Censoring.ABOVE : null;
        return new Patient.Measured(
                0,
                observable,
                FormFields.parse("value", side == null ? value : value.substring(1)),
                otherUnit(form, model.observables(), observable),
                form.number("sd"),
                side)::at;
    }

    private static Map<String, String> ofChange(CovariateChange change) {
        return Map.of(
                "covariate",
                change.covariate(),
                "covariates." + change.covariate(),
                FormFields.written(change.value()));
    }

    private static DoubleFunction<CovariateChange> change(FormFields form, ModelSpec model) {
        CovariateField covariate = CovariateField.of(form.requiredText("covariate"), model);
        Double value = covariate.read(form);
        if (value == null) {
            throw new InvalidInputException(covariate.field(), "fill this in");
        }
        return time -> new CovariateChange(time, covariate.name(), value);
    }

    /** Null where it is the model's. */
    private static @Nullable String otherUnit(
            FormFields form, @Nullable Map<String, ? extends @Nullable QuantitySpec> specs, String name) {
        QuantitySpec spec = specs == null ? null : specs.get(name);
        String unit = form.text("unit");
        return spec != null && Objects.equals(unit, spec.unit()) ? null : unit;
    }
}
