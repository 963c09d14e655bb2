package dev.priory.population.table;

import dev.priory.engine.model.Input;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.report.WarningCode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads how long a dose runs from the columns RATE and DUR. */
final class Infusions {
    /** A rate is often written with few digits, so it may differ from amount / duration by this share. */
    private static final double ROUNDING = 0.01;

    /** At most one of the two. With neither, the dose enters as its input says. */
    record Length(@Nullable Double duration, @Nullable Double rate) {}

    private Infusions() {}

    static Length of(Row row, double amount, @Nullable String input, boolean constant) {
        String column = row.column(Role.RATE);
        Double stated = row.number(column);
        double rate = Objects.requireNonNullElse(stated, 0.0);
        double duration = Objects.requireNonNullElse(row.number(row.column(Role.DURATION)), 0.0);
        Input known = input == null
                ? null
                : row.session().destination.model().model().inputs().get(input);
        Input.Pace pace = known == null ? Input.Pace.AT_ONCE : known.pace();
        if (rate < 0) {
            requireModelled(row, rate, pace, duration);
            return new Length(null, null);
        } else if (constant) {
            if (hasFraction(row, input)
                    && row.session().options.fractionScales() != ImportOptions.FractionScales.DURATION) {
                row.warn(
                        WarningCode.RATE_WITH_FRACTION,
                        "the fraction of the input " + input
                                + " does not lower the RATE of an infusion that has always run, here as in NONMEM; add ?fractionScales=DURATION if that is meant");
            }
            return new Length(null, rate);
        } else if (rate > 0 && amount == 0) {
            row.problem(
                    column, "a rate needs an amount AMT, or else SS = 1 and no II for an infusion that has always run");
        } else if (stated != null && duration != 0 && !(Math.abs(rate * duration - amount) <= ROUNDING * amount)) {
            row.problem(
                    column,
                    "the rate times the duration is not the amount; leave one of the two unread, as with ?ignore="
                            + row.session().header.written(row.column(Role.DURATION)));
        }
        if (stated != null && rate == 0 && duration == 0 && (pace == Input.Pace.DURATION || pace == Input.Pace.RATE)) {
            row.warn(
                    WarningCode.RATE_ZERO,
                    "RATE = 0 was read as a bolus, as NONMEM does, although the input " + input
                            + " has a duration or rate of its own; leave the cell empty to use that");
            return new Length(0.0, null);
        }
        if (rate == 0) {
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

    /** Whether the row says that an infusion has always run: with SS and RATE, and with neither AMT nor II. */
    static boolean isConstant(Row row, String amountColumn) {
        return isSet(row, row.column(Role.STEADY_STATE))
                && isSet(row, row.column(Role.RATE))
                && !isSet(row, amountColumn)
                && !isSet(row, "ii");
    }

    /** A number other than 0, however that is written. */
    private static boolean isSet(Row row, String column) {
        return row.has(column) && row.cell(column).matches("[^eE1-9]*+[1-9].*");
    }

    /** RATE = -1 leaves the rate to the model, and -2 the duration. */
    private static void requireModelled(Row row, double rate, Input.Pace pace, double duration) {
        String column = row.column(Role.RATE);
        String code = "RATE = " + Cells.format(rate);
        String what = rate == -1 ? "rate" : "duration";
        if (rate != -1 && rate != -2) {
            row.problem(column, code + " has no meaning; give the rate itself, or -1 or -2");
        } else if (duration > 0) {
            row.problem(
                    column,
                    code + " leaves the " + what + " to the model, and the row has a duration too; add ?ignore="
                            + row.session().header.written(column) + " to use the duration in this row");
        } else if (pace != (rate == -1 ? Input.Pace.RATE : Input.Pace.DURATION)) {
            row.problem(
                    column,
                    code + " leaves the " + what + " to the model; give the model's input a " + what
                            + ", or write the rate itself here");
        }
    }

    private static boolean hasFraction(Row row, @Nullable String input) {
        var inputs = row.session().model().inputs();
        InputSpec spec = input == null || inputs == null ? null : inputs.get(input);
        return spec != null
                && spec.fraction() != null
                && !spec.fraction().strip().matches("1(\\.0*+)?");
    }
}
