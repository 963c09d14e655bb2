package dev.priory.ehr.cds;

import dev.priory.engine.advice.RegimenSpec;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.RecordedPrediction;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The regimens on the card of a model with a target. Each may be missing.
 *
 * @param order the draft, or else the active order
 * @param before going on as before
 */
record ComparedRegimens(
        @Nullable JudgedRegimen order,
        @Nullable JudgedRegimen before,
        @Nullable JudgedRegimen recommended) {
    /**
     * The search knows neither the order nor a running infusion, so its {@code best} has to beat them here.
     *
     * @param prediction has {@code ordered} and {@code running} among its alternatives
     */
    static ComparedRegimens of(
            RecordedPrediction prediction,
            @Nullable RegimenSpec ordered,
            @Nullable RegimenSpec running,
            @Nullable JudgedRegimen best) {
        JudgedRegimen order = judged(prediction, ordered);
        JudgedRegimen pump = judged(prediction, running);
        JudgedRegimen rival = order != null ? order : pump;
        boolean beats = best != null
                && (rival == null || best.successRate() >= rival.successRate() + DoseSuggestions.WORTH_A_CHANGE);
        return new ComparedRegimens(order, pump != null ? pump : prediction.current(), beats ? best : null);
    }

    private static @Nullable JudgedRegimen judged(RecordedPrediction prediction, @Nullable RegimenSpec regimen) {
        return Objects.requireNonNull(prediction.alternatives()).stream()
                .filter(one -> one.regimen().equals(regimen))
                .findFirst()
                .orElse(null);
    }

    /** By their names, in the card's order. */
    Map<String, JudgedRegimen> rows(String orderName) {
        var rows = new LinkedHashMap<String, JudgedRegimen>();
        boolean goOn =
                recommended != null && before != null && recommended.regimen().equals(before.regimen());
        if (order != null) {
            rows.put(orderName, order);
        }
        if (recommended != null) {
            rows.put(goOn ? "recommended, as before" : "recommended", recommended);
        }
        if (before != null && !goOn) {
            rows.put("as before", before);
        }
        return rows;
    }

    /** The recommended regimen, if it would take the place of another. */
    Optional<RegimenSpec> change() {
        JudgedRegimen inForce = order != null ? order : before;
        return Optional.ofNullable(recommended)
                .map(JudgedRegimen::regimen)
                .filter(regimen -> inForce != null && !regimen.equals(inForce.regimen()));
    }
}
