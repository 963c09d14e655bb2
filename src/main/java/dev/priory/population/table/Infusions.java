package dev.priory.population.table;

import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.report.WarningCode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads how long a dose runs from the columns RATE and DUR. */
final class Infusions {
    /** A rate is often written with few digits, so it may differ from amount / duration by this share. */
    private static final double ROUNDING = 0.01;

    /** At most one of the two. Neither is a bolus. */
    record Length(@Nullable Double duration, @Nullable Double rate) {}

    private Infusions() {}

    static Length of(Row row, double amount, @Nullable String input) {
        String column = row.column(Role.RATE);
        Double stated = row.number(column);
        double rate = Objects.requireNonNullElse(stated, 0.0);
        double duration = Objects.requireNonNullElse(row.number(row.column(Role.DURATION)), 0.0);
        if (rate < 0) {
            row.problem(
                    column,
                    "RATE = " + Cells.format(rate)
                            + " is not supported: the model cannot estimate an infusion's rate (-1) or duration (-2); give the rate itself"
                            + (duration > 0
                                    ? ", or add ?ignore=" + row.session().header.written(column)
                                            + " to use the duration in this row"
                                    : ""));
        } else if (rate > 0 && amount == 0) {
            row.problem(
                    column,
                    "a constant infusion without an amount is not supported; give AMT, and for steady state an II of AMT / RATE");
        } else if (stated != null && duration != 0 && !(Math.abs(rate * duration - amount) <= ROUNDING * amount)) {
            row.problem(
                    column,
                    "the rate times the duration is not the amount; leave one of the two unread, as with ?ignore="
                            + row.session().header.written(row.column(Role.DURATION)));
        }
        if (rate <= 0) {
            return new Length(duration == 0 ? null : duration, null);
        }
        ImportOptions.FractionScales scales = row.session().options.fractionScales();
        if (!hasFraction(row, input)) {
            return new Length(amount / rate, null);
        }
        if (scales == null) {
            row.warn(
                    WarningCode.RATE_WITH_FRACTION,
                    "the input " + input
                            + " has a fraction, which was taken to lower RATE and keep the duration. NONMEM keeps RATE and shortens the infusion; add ?fractionScales=DURATION for that, or ?fractionScales=RATE to keep this reading");
        }
        return scales == ImportOptions.FractionScales.DURATION
                ? new Length(null, rate)
                : new Length(amount / rate, null);
    }

    private static boolean hasFraction(Row row, @Nullable String input) {
        var inputs = row.session().model().inputs();
        InputSpec spec = input == null || inputs == null ? null : inputs.get(input);
        return spec != null
                && spec.fraction() != null
                && !spec.fraction().strip().matches("1(\\.0*+)?");
    }
}
