package dev.priory.engine.model;

import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The measures of one dosing interval that a target can limit. */
public enum ExposureKind {
    AUC24,
    TROUGH,
    PEAK;

    /** Its name in a model and in a request. */
    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String inWords() {
        return this == AUC24 ? "AUC over 24 h" : field();
    }

    public @Nullable RangeSpec rangeIn(LimitsSpec limits) {
        return switch (this) {
            case AUC24 -> limits.auc24();
            case TROUGH -> limits.trough();
            case PEAK -> limits.peak();
        };
    }
}
