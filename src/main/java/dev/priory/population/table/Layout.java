package dev.priory.population.table;

import java.util.List;

/** One way to arrange patients in a table. Covariate columns are the same in all, and are not a layout's concern. */
interface Layout {
    /** The columns by which a header is known to have this layout. */
    List<String> requiredColumns();

    /** All columns that the layout reads. */
    List<String> columns();

    String patientColumn();

    /** The column that fills a field of a measurement or a dose, such as {@code amount}. */
    String columnOf(String field);

    boolean isComment(Grid.Line line);

    /** Adds the row's measurement, dose and other facts to its patient. */
    void read(Row row, PatientDraft patient);
}
