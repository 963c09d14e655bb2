package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The dashboard as its user meets it. */
class BrowserTest {
    private final Api api = TestService.api();

    @Test
    void aPatientsPageDrawsItsChart() throws IOException {
        String population = Fixtures.population("spring", Fixtures.example("springs.csv"));
        Estimates.run(api, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 50}}");
        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), "/dashboard" + population + "/patients");
            browser.press("s001");
            browser.find(".chart canvas");
            assertThat(browser.texts(".rate h3")).containsExactly("pulses");
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }
}
