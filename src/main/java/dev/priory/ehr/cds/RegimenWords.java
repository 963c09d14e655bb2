package dev.priory.ehr.cds;

import dev.priory.ehr.Wording;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import java.util.Objects;

/** A card's name for a regimen. */
final class RegimenWords {
    private RegimenWords() {}

    /** Such as "1000 mg every 12 h". */
    static String of(ModelSpec model, String input, double amount, double duration, double interval) {
        InputSpec spec =
                Objects.requireNonNull(Objects.requireNonNull(model.inputs()).get(input));
        return Wording.number(amount) + (spec.unit() == null ? "" : " " + spec.unit()) + " every "
                + Wording.number(interval) + " " + model.timeUnit() + (duration >= interval ? ", continuously" : "");
    }
}
