package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

@Slow
class PriorPageTest {
    @Test
    void aBlendShowsItsPartsChecksAndFits() throws IOException {
        Api api = TestService.api();
        String population = Fixtures.population(Fixtures.oralModel(), Fixtures.example("oral-cohort.csv"));
        JsonNode estimation = Estimates.run(api, population, "{'activate': false}");
        String prior = Estimates.prior(estimation, "BLEND", "").get("id").asString();

        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), "/dashboard/priors/" + prior);
            browser.find("#predictive canvas");
            browser.find("#residuals canvas");
            browser.press("Individual fits");
            browser.find("#fits > div:nth-child(12) canvas");

            assertThat(browser.texts("#parts dt")).contains("From the model", "Normal", "NPMLE");
            assertThat(browser.texts("#normal tbody td")).anyMatch(text -> text.contains(" ± "));
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }

    @Test
    void theQuestionBeforeAnActivationStartsWithThePriorsWarnings() {
        Api api = TestService.api();
        String population = Fixtures.population(Fixtures.oralModel());
        String nodes =
                "{'parameters': ['ka', 'ke', 'v', 'tlag'], 'nodes': [[0.5, 0.05, 50, 1]], 'weights': [1], 'caveats': [{'code': 'SMALL_COHORT', 'message': 'It rests on 3 patients.'}]}";
        String prior =
                api.post(population + "/priors", nodes).expect(201).get("id").asString();

        assertThat(Visitor.of(api)
                        .page("/dashboard/priors/" + prior)
                        .select("form[hx-confirm]")
                        .attr("hx-confirm"))
                .startsWith("Warning: It rests on 3 patients.")
                .endsWith("from now on?");
    }
}
