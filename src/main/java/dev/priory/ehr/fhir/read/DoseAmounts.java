package dev.priory.ehr.fhir.read;

import dev.priory.ehr.Wording;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Ratio;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Turns a charted dose or rate into the unit of the model's input. It may be an amount of the drug, an amount for each
 * kilogram of body weight, or a volume or a count of a product whose strength is known.
 *
 * @param assumptions takes what had to be assumed
 */
record DoseAmounts(InputSpec input, Drug drug, TimeAxis axis, DoubleSupplier weightKg, List<String> assumptions) {
    double amount(Quantity dose) {
        return convert(dose, "");
    }

    /** Whether the dose is plainly an amount of the drug. */
    boolean isOfTheDrug(Quantity dose) {
        return !drug.mixture() && converts(Hapi.unit(dose), input.unit());
    }

    /** For each unit of the model's time. Null for a pump's rate of a solution whose strength is not known. */
    @Nullable
    Double rate(Type rate) {
        Quantity flow = rate instanceof Ratio ratio
                ? ratio.getNumerator()
                : rate instanceof Quantity quantity ? quantity : null;
        if (flow == null) {
            throw new UnreadableException("its rate is a range");
        }
        String per = rate instanceof Ratio ? "" : "/" + axis.timeUnit();
        Drug.Strength strength = drug.strength();
        if (converts(Hapi.unit(flow), "mL" + per)
                && !converts("mL", input.unit())
                && (strength == null || !converts("mL", strength.per()))) {
            return null;
        }
        double perTime = convert(flow, per)
                / (rate instanceof Ratio ratio ? Hapi.valueIn(ratio.getDenominator(), axis.timeUnit()) : 1);
        if (!(perTime > 0 && Double.isFinite(perTime))) {
            throw new UnreadableException("its rate must be above 0");
        }
        return perTime;
    }

    private double convert(Quantity quantity, String per) {
        String unit = Hapi.unit(quantity);
        double value = Hapi.exactValue(quantity);
        Drug.Strength strength = drug.strength();
        if (strength != null && !converts(unit, input.unit() + per) && converts(unit, strength.per() + per)) {
            return Hapi.valueIn(quantity, strength.per() + per)
                    * Units.conversion(strength.unit(), input).apply(strength.amount());
        }
        if (drug.mixture()) {
            throw new UnreadableException(
                    "the model's drug is one ingredient of its Medication, so the dose may not be that drug's; chart a volume, and give the ingredient's strength");
        }
        if (converts(unit, input.unit() + "/kg" + per)) {
            double kg = weightKg.getAsDouble();
            assumptions.add("it is charted for each kilogram, and was multiplied by " + Wording.number(kg) + " kg");
            return kg
                    * Units.conversion(unit, input.unit() + "/kg" + per, input.molarMass())
                            .apply(value);
        }
        return Units.conversion(unit, per.isEmpty() ? input.unit() : input.unit() + per, input.molarMass())
                .apply(value);
    }

    private boolean converts(String sent, @Nullable String wanted) {
        try {
            Units.conversion(sent, wanted, input.molarMass());
            return true;
        } catch (UnreadableException e) {
            return false;
        }
    }
}
