package dev.priory.population.table;

import dev.priory.platform.web.ApiException;
import org.springframework.http.HttpStatus;

/** How large a table may be. */
final class Limits {
    static final int ROWS = 2_000_000;
    static final int COLUMNS = 1000;
    static final int PATIENTS = 200_000;
    static final int RECORDS = 2_000_000;
    static final int COVARIATE_CELLS = 8_000_000;
    static final int ROW_BYTES = 1 << 20;
    static final int ROWS_ABOVE_HEADER = 50;
    static final long UNPACKED_BYTES = 512L << 20;
    /** Of all that is not a sheet, such as the shared strings, which stay in memory. */
    static final long UNPACKED_OTHER_BYTES = 64L << 20;

    private Limits() {}

    static void require(long count, long limit, String what) {
        if (count > limit) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE,
                    "",
                    "the file is past the limit of " + limit + " " + what + "; split it");
        }
    }
}
