package dev.priory.ehr.fhir.read;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Units;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fact in the model's units. Facts of one series differ in what they are about only by time. */
public record ConvertedFact(String series, double value, String manner) {

    public static ConvertedFact of(Fact fact, ModelSpec model) {
        if (fact instanceof Fact.Sample sample) {
            Patient.Measured m = sample.measured();
            return new ConvertedFact(
                    "sample of " + m.observable(),
                    convert(m.value(), m.unit(), model.observables(), m.observable()),
                    String.valueOf(m.censored()));
        }
        if (fact instanceof Fact.Dosing dosing) {
            Patient.Given d = dosing.given();
            return new ConvertedFact(
                    dosesOf(d.input()),
                    convert(d.amount(), d.unit(), model.inputs(), d.input()),
                    String.valueOf(Objects.requireNonNullElse(d.duration(), 0.0).floatValue()));
        }
        CovariateChange change = ((Fact.Change) fact).change();
        return ofCovariate(change.covariate(), change.value());
    }

    public static ConvertedFact ofCovariate(String name, double value) {
        return new ConvertedFact("value of " + name, value, "");
    }

    static String dosesOf(String input) {
        return "dose of " + input;
    }

    private static double convert(
            double value,
            @Nullable String unit,
            @Nullable Map<String, ? extends @Nullable QuantitySpec> specs,
            String name) {
        return Units.conversion(
                        unit,
                        Objects.requireNonNull(Objects.requireNonNull(specs).get(name)))
                .apply(value);
    }

    public boolean isSameAs(ConvertedFact other) {
        return series.equals(other.series) && manner.equals(other.manner) && close(value, other.value);
    }

    public static boolean close(double one, double other) {
        return Math.abs(one - other) <= 1e-9 * Math.max(Math.abs(one), Math.abs(other));
    }
}
