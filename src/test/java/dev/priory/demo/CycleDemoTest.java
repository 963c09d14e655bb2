package dev.priory.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;

@Slow
class CycleDemoTest {
    @Test
    void printsHeldOutScoresAndAPredictionThatOwnsUpToShortChains() throws Exception {
        Api api = TestService.api();
        var lines = new ArrayList<String>();

        new CycleDemo(new DemoClient(api.address(), api.key(), lines::add)).run(2, 100);

        assertThat(String.join("\n", lines))
                .contains("The chains of 2 women were sampled anew", "recommended", "had not converged for 2 of 2")
                .containsPattern("NPMLE +-\\d+")
                .containsPattern("cetrorelix-250 +[01]\\.\\d\\d")
                .doesNotContain("NaN");
    }
}
