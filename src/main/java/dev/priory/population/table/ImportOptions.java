package dev.priory.population.table;

import dev.priory.platform.web.ApiException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What settles a file that could be read in two ways. A file that cannot needs none of them. */
public record ImportOptions(
        @Nullable String encoding,

        @Nullable Decimal decimal,

        @Nullable DateOrder dateOrder,

        @Nullable String sheet,

        @Nullable Addl addlMinusOne) {

    public static final ImportOptions NONE = new ImportOptions(null, null, null, null, null);

    /** From query parameters, in any letter case. */
    public static ImportOptions of(
            @Nullable String encoding,
            @Nullable String decimal,
            @Nullable String dateOrder,
            @Nullable String sheet,
            @Nullable String addlMinusOne) {
        return new ImportOptions(
                encoding,
                choice("decimal", decimal, Decimal.values()),
                choice("dateOrder", dateOrder, DateOrder.values()),
                sheet,
                choice("addlMinusOne", addlMinusOne, Addl.values()));
    }

    private static <E extends Enum<E>> @Nullable E choice(String parameter, @Nullable String text, E[] choices) {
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
}
