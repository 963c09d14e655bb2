package dev.priory.ehr.fhir.read;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a dose or an order is of, as far as the model is concerned.
 *
 * @param inputs the model's inputs that have its code; none for another drug
 * @param mixture whether it has other ingredients that a mass could mean
 * @param label its names and codes, for a message
 */
record Drug(Match match, List<String> inputs, @Nullable Strength strength, boolean mixture, String label) {
    enum Match {
        /** It has a code that the model lists. */
        LISTED,
        /** It bears the name of the model's drug, and none of its codes. */
        NAMED,
        /** Neither a code nor a name is at hand. */
        UNKNOWN,
        /** It has no code that could be compared, or a name that may be a brand of the drug's. */
        UNCODED,
        /** It has no code that could be compared, and a name that is nothing like the drug's. */
        OTHER_NAME,
        /** It has another code, in a system that the model uses. */
        OTHER
    }

    /** So much of the drug, in {@code unit}, is in one {@code per} of the product: 4 mg in one mL. */
    record Strength(double amount, String unit, String per) {}

    boolean isTheModels() {
        return match == Match.LISTED || match == Match.NAMED;
    }
}
