package dev.priory.population.table;

import org.jspecify.annotations.Nullable;

/** One way to arrange patients in a table. Covariate columns are the same in all, and are not a layout's concern. */
interface Layout {
    /** The column that fills a field of a measurement or a dose, such as {@code amount}. */
    String columnOf(String field);

    boolean isComment(Line line);

    /** The id in a row whose cell for it is not missing. */
    String patientOf(Row row);

    /** Adds the row's measurement, dose and other facts to its patient. Returns the time of its covariates. */
    @Nullable
    Double read(Row row, PatientDraft patient);

    /** Reports what only the whole file shows. */
    default void finish() {}
}
