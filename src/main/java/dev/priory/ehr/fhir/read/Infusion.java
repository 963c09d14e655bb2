package dev.priory.ehr.fhir.read;

import dev.priory.engine.model.spec.InputSpec;
import dev.priory.population.units.UnreadableException;
import org.jspecify.annotations.Nullable;

/** One dose in the model's units. A bolus has the length 0. */
record Infusion(double amount, double length) {
    static final String AS_BOLUS = "it does not say how long the infusion takes, and was taken as a bolus";

    /** How far a dose may be from rate times length, since charts round all three. */
    private static final double ROUNDING = 0.05;

    /** Any two of the three settle an infusion, and an amount alone is a bolus. */
    static Infusion of(@Nullable Double amount, @Nullable Double rate, @Nullable Double length, InputSpec input) {
        if (amount == null) {
            if (rate == null || length == null || length == 0) {
                throw new UnreadableException(
                        "it needs a dose, or a rate and a period; a rate in mL also needs the drug's strength");
            }
            return new Infusion(rate * length, length);
        }
        if (rate != null && length != null && Math.abs(rate * length - amount) > ROUNDING * amount) {
            throw new UnreadableException(
                    "the dose is " + amount + " " + input.unit() + ", but rate times period gives " + rate * length);
        }
        return new Infusion(amount, length != null ? length : rate != null ? amount / rate : 0);
    }
}
