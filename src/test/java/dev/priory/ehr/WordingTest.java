package dev.priory.ehr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.posterior.Prediction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordingTest {
    @ParameterizedTest
    @CsvSource({"0.9, 0.999, 90% to over 99%", "0.95, 0.95, not known for this prior", ", , not known for this prior"})
    void anIntervalWithoutWidthDoesNotPassForCertainty(Double low, Double high, String words) {
        assertThat(Wording.interval(new Prediction.SuccessRate(0.95, low, high, 0.5, null, null)))
                .isEqualTo(words);
    }
}
