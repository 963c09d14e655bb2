package dev.priory.population;

import dev.priory.population.table.ColumnMapping;
import dev.priory.population.table.ImportOptions;
import io.swagger.v3.oas.annotations.Parameter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The query parameters that say how a table is read. */
record ImportQuery(
        @Parameter(description = "The encoding of text that is not Unicode, such as windows-1252") @Nullable
        String encoding,

        @Parameter(description = "POINT or COMMA: the decimal mark, where 1,234 or 1.234 could be a thousand") @Nullable
        String decimal,

        @Parameter(description = "DMY or MDY: whether 01/02/2026 has the day or the month first") @Nullable
        String dateOrder,

        @Parameter(description = "The sheet to read, where several hold a table") @Nullable
        String sheet,

        @Parameter(description = "STEADY_STATE or EARLIER_DOSE: what ADDL = -1 means in a Pmetrics file") @Nullable
        String addlMinusOne,

        @Parameter(
                description =
                        "conc:DV reads the column conc as DV, and SEX=F:1 reads the cell F in the column SEX as 1. One for each rule")
        @Nullable
        List<String> map,

        @Parameter(
                description =
                        "DOSE leaves that column unread, and EXCLUDE=1 leaves out the rows with that cell. One for each rule")
        @Nullable
        List<String> ignore,

        @Parameter(
                description =
                        "ONCE_AT_ZERO, EVERY_ROW or BY_EVID: how often a dose was given that stands in each of a patient's rows")
        @Nullable
        String repeatedDose,

        @Parameter(
                description = "FROM_ROW, or UP_TO_ROW as in NONMEM: when a row's covariates hold. Left out: FROM_ROW")
        @Nullable
        String covariateTiming,

        @Parameter(
                description =
                        "RATE, or DURATION as in NONMEM: what an input's fraction changes in an infusion with a RATE. Left out: RATE")
        @Nullable
        String fractionScales) {

    /** From the request itself, since binding splits a rule at its commas, which a column's name may hold. */
    static ImportOptions optionsOf(HttpServletRequest request) {
        List<String> map = valuesOf(request, "map");
        List<String> ignore = valuesOf(request, "ignore");
        return ImportOptions.of(
                request::getParameter, map.isEmpty() && ignore.isEmpty() ? null : new ColumnMapping(map, ignore));
    }

    private static List<String> valuesOf(HttpServletRequest request, String name) {
        return List.of(request.getParameterMap().getOrDefault(name, new String[0]));
    }
}
