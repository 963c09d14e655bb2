package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.List;

/** For Jazzer: any text is a date or a unit, or is refused with a reason; and escaping it loses nothing. */
public final class CellFuzzer {
    private CellFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        assertThat(Cells.unescape(Cells.escape(text))).isEqualTo(text);
        orRefused(() -> new Dates(null, ZoneId.of("Europe/Berlin")).parse(text));
        for (String wanted : List.of("mg/L", "1", "h")) {
            orRefused(() -> assertThat(Units.conversion(text, wanted, 180.0).apply(1))
                    .isPositive()
                    .isFinite());
        }
    }

    private static void orRefused(Runnable reading) {
        try {
            reading.run();
        } catch (UnreadableException refused) {
            assertThat(refused.reason()).isNotBlank();
        }
    }
}
