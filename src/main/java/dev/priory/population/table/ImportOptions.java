package dev.priory.population.table;

import dev.priory.platform.web.ApiException;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What settles a file that could be read in two ways. A file that cannot needs none of them.
 *
 * @param mapping null where none was sent, so that a remembered one applies
 */
public record ImportOptions(
        @Nullable String encoding,
        @Nullable Decimal decimal,
        @Nullable DateOrder dateOrder,
        @Nullable String sheet,
        @Nullable Addl addlMinusOne,
        @Nullable RepeatedDose repeatedDose,
        @Nullable CovariateTiming covariateTiming,
        @Nullable FractionScales fractionScales,
        @Nullable ColumnMapping mapping) {

    public static final ImportOptions NONE = of(name -> null, null);

    /** From query parameters, whose values are in any letter case. */
    public static ImportOptions of(Function<String, @Nullable String> query, @Nullable ColumnMapping mapping) {
        return new ImportOptions(
                query.apply("encoding"),
                choice(query, "decimal", Decimal.values()),
                choice(query, "dateOrder", DateOrder.values()),
                query.apply("sheet"),
                choice(query, "addlMinusOne", Addl.values()),
                choice(query, "repeatedDose", RepeatedDose.values()),
                choice(query, "covariateTiming", CovariateTiming.values()),
                choice(query, "fractionScales", FractionScales.values()),
                mapping);
    }

    private static <E extends Enum<E>> @Nullable E choice(
            Function<String, @Nullable String> query, String parameter, E[] choices) {
        String text = query.apply(parameter);
        return text == null
                ? null
                : Arrays.stream(choices)
                        .filter(choice -> choice.name().equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(
                                () -> ApiException.malformed(parameter, "write one of " + Arrays.toString(choices)));
    }

    public enum Decimal {
        POINT,
        COMMA
    }

    public enum DateOrder {
        DMY,
        MDY
    }

    public enum Addl {
        STEADY_STATE,
        EARLIER_DOSE
    }

    /** What an amount means that stands in each of a patient's rows. */
    public enum RepeatedDose {
        ONCE_AT_ZERO,
        EVERY_ROW,
        /** A dose only in the rows that EVID calls one. */
        BY_EVID
    }

    /** Whether a row's covariates hold from its time on, or over the interval that ends at it, as in NONMEM. */
    public enum CovariateTiming {
        FROM_ROW,
        UP_TO_ROW
    }

    /** What an input's fraction changes in an infusion that is given by its RATE. In NONMEM it is the duration. */
    public enum FractionScales {
        RATE,
        DURATION
    }
}
