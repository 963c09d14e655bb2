package dev.priory.population.table;

import org.jspecify.annotations.Nullable;

/** What settles a file that could be read in two ways. A file that cannot needs none of them. */
public record ImportOptions(
        @Nullable String encoding,

        @Nullable Decimal decimal,

        @Nullable DateOrder dateOrder,

        @Nullable String sheet,

        @Nullable Addl addlMinusOne) {

    public static final ImportOptions NONE = new ImportOptions(null, null, null, null, null);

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
