package dev.priory.ehr.fhir.read;

import dev.priory.population.units.Moment;
import java.util.List;

/** What a resource says, in the model's names and before it has a place in a patient's time. */
public sealed interface Statement {
    /**
     * @param ofInterest whether it is, or may be, about something in the model
     * @param drugs the codes of a dose, where the model lists none of them
     */
    record Nothing(String reason, boolean ofInterest, List<String> drugs) implements Statement {
        Nothing(String reason, boolean ofInterest) {
            this(reason, ofInterest, List.of());
        }
    }

    record Unusable(String reason) implements Statement {}

    record TimeZero(Moment moment) implements Statement {}

    /** The facts' times are 0 until they are placed. */
    record Dated(Moment moment, List<Fact> facts) implements Statement {}
}
