package dev.priory.prediction;

import org.jspecify.annotations.Nullable;

/**
 * The regimen that somebody chose. Its prediction holds the target, the warnings and the patient's record of that moment.
 *
 * @param chosenBy the caller's id, as the audit trail shows it
 */
public record Decision(
        JudgedRegimen chosen,
        String chosenBy,
        String chosenByName,
        @Nullable String note) {}
