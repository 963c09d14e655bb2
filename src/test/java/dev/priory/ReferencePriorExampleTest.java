package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Slow
class ReferencePriorExampleTest {
    @Test
    void theExampleRunsAndTheReferencePriorCarriesMoreInformation() throws Exception {
        Api api = TestService.api();
        var script = new ProcessBuilder("bash", "examples/reference-prior/run.sh").redirectErrorStream(true);
        script.environment().putAll(Map.of("API", api.address() + "/api/v2", "KEY", api.key()));

        Process process = script.start();
        List<String> lines = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();

        assertThat(process.waitFor()).as(lines.toString()).isZero();
        Map<String, Double> information = JsonMapper.shared()
                .readTree(lines.get(0))
                .get("items")
                .valueStream()
                .collect(Collectors.toMap(
                        prior -> prior.get("method").asString(),
                        prior -> prior.get("information").asDouble()));
        assertThat(information.get("REFERENCE")).isGreaterThan(information.get("NON_INFORMATIVE") + 0.1);
        JsonNode weights = JsonMapper.shared().readTree(lines.get(1)).get("weights");
        assertThat(weights.valueStream().mapToDouble(JsonNode::asDouble).max().orElseThrow())
                .isGreaterThan(5.0 / 200);
    }
}
