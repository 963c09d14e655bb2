package dev.priory.ehr.fhir.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.ehr.ForeignJson;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The doses that an order stands for in the first three days of March, each as its day and its hour. */
class TimingsTest {
    private static final Instant FROM = Instant.parse("2026-03-01T06:00:00Z");

    private final List<String> assumptions = new ArrayList<>();

    private OrderTiming read(String timing) {
        String order =
                "{'resourceType': 'MedicationRequest', 'dosageInstruction': [{'timing': {%s}}]}".formatted(timing);
        MedicationRequest parsed =
                Hapi.parse(Entry.of("", "", ForeignJson.object(order.replace('\'', '"'))), MedicationRequest.class);
        return Timings.read(parsed.getDosageInstructionFirstRep().getTiming(), false, ZoneOffset.UTC, assumptions);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'code': {'coding': [{'code': 'Q18H'}]}                                                      | 01T06 02T00 02T18 03T12             | 0
            'repeat': {'when': ['EVE', 'MORN']}                                                         | 01T08 01T20 02T08 02T20 03T08 03T20 | 1
            'repeat': {'boundsPeriod': {'start': '2026-03-01T06:00:00Z', 'end': '2026-03-01T06:00:00Z'}} | 01T06                               | 0
            'event': ['2026-03-01T06:00:00Z']                                                           | 01T06                               | 0
            'repeat': {'period': 12, 'periodUnit': 'h', 'duration': 2, 'durationUnit': 'd'}             | 01T06 01T18 02T06 02T18             | 1
            """)
    void theDosesFollowTheTiming(String timing, String doses, int assumed) {
        OrderTiming read = read(timing);

        assertThat(read.times(FROM, Instant.parse("2026-03-03T23:00:00Z"), ZoneOffset.UTC))
                .extracting(time -> time.toString().substring(8, 13))
                .containsExactly(doses.split(" ", -1));
        assertThat(read.infusion()).isNull();
        assertThat(assumptions).hasSize(assumed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'code': {'text': 'Once'}",
                "'repeat': {'when': ['ACM']}",
                "'repeat': {'when': ['MORN'], 'period': 2, 'periodUnit': 'd'}"
            })
    void aTimingThatLeavesThemOpenIsRefused(String timing) {
        assertThatThrownBy(() -> read(timing)).isInstanceOf(UnreadableException.class);
    }
}
