package dev.priory.ehr.cds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.List;
import org.junit.jupiter.api.Test;

class DoseSuggestionsTest {
    @Test
    void runsThatFailAtAHighDoseShowNoUpperLimit() {
        List<Double> factors = List.of(1.0, 0.5, 1.5, 2.0);
        double[] rates = {0.5, 0.1, 0.9, 0.7};
        var failed = List.of(new Warning(WarningCode.FAILED_SIMULATIONS, "Some runs failed."));

        assertThat(DoseSuggestions.best(factors, rates, List.of())).contains(1.5);
        assertThat(DoseSuggestions.best(factors, rates, failed)).isEmpty();
        assertThat(DoseSuggestions.best(factors, new double[] {0.5, 0.9, 0.3, 0.1}, failed))
                .contains(0.5);
    }
}
