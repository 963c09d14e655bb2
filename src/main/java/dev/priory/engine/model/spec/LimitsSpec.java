package dev.priory.engine.model.spec;

import org.jspecify.annotations.Nullable;

/**
 * Limits on the exposure within one dosing interval.
 *
 * @param auc24 24 hours times the interval's mean level
 * @param trough the level just before the next dose
 * @param peak the highest level
 */
public record LimitsSpec(
        @Nullable RangeSpec auc24,
        @Nullable RangeSpec trough,
        @Nullable RangeSpec peak) {
    public static final LimitsSpec NONE = new LimitsSpec(null, null, null);

    /** Each end that {@code changes} gives replaces this one's. The other ends stay. */
    public LimitsSpec changedBy(@Nullable LimitsSpec changes) {
        return changes == null
                ? this
                : new LimitsSpec(
                        changed(auc24, changes.auc24), changed(trough, changes.trough), changed(peak, changes.peak));
    }

    private static @Nullable RangeSpec changed(@Nullable RangeSpec range, @Nullable RangeSpec change) {
        if (range == null || change == null) {
            return range == null ? change : range;
        }
        return new RangeSpec(
                change.min() == null ? range.min() : change.min(), change.max() == null ? range.max() : change.max());
    }
}
