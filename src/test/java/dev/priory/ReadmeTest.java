package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Slow
class ReadmeTest {
    @Test
    void theCurlCallsLeadFromAFileToAPrediction(@TempDir Path scratch) throws Exception {
        JsonNode prediction = run("README.md", scratch).get(0);

        // Patient 3 is one of those who clear the drug fast, at about 0.07 per hour, and so tend to miss the trough.
        assertThat(prediction.at("/parameters/ke/mean").doubleValue()).isBetween(0.05, 0.09);
        assertThat(prediction.at("/treatments/standard/successRate").doubleValue())
                .isBetween(0.0, prediction.at("/treatments/standard/priorRate").doubleValue());
        assertThat(prediction.at("/trajectories/level/mean")).hasSize(1);
    }

    @Test
    void theTutorialLeadsFromAModelToTheDoseThatItRecords(@TempDir Path scratch) throws Exception {
        List<JsonNode> answers = run("docs/tutorial.md", scratch);

        JsonNode search = answers.get(1);
        assertThat(search.at("/recommended/regimen")).isEqualTo(Api.json("{'amount': 500.0, 'interval': 12.0}"));
        assertThat(search.at("/recommended/successRate").asDouble()).isGreaterThan(0.8);
        assertThat(search.at("/current/exposures/trough/p50").asDouble()).isBetween(2.0, 3.0);
        assertThat(answers.get(0).at("/decision/chosen")).isEqualTo(search.get("recommended"));
    }

    /** The answers to a page's calls, the last first. */
    private static List<JsonNode> run(String page, Path scratch) throws Exception {
        Api api = TestService.api();
        String calls = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(Files.readString(Path.of(page)))
                .results()
                .map(block -> block.group(1))
                .filter(block -> !block.contains("./run"))
                .collect(Collectors.joining());
        Files.writeString(Files.createDirectory(scratch.resolve("data")).resolve("admin.key"), api.key() + "\n");
        FileSystemUtils.copyRecursively(Path.of("examples"), scratch.resolve("examples"));
        // The calls are the page's, except that each fails on an error and ends its answer with a line break.
        String script = "set -e; curl() { command curl --noproxy '*' -sS --fail \"$@\" && echo; }\n"
                + calls.replace("http://127.0.0.1:8080", api.address());
        Path output = scratch.resolve("output");

        Process shell = new ProcessBuilder("bash", "-c", script)
                .directory(scratch.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(shell.waitFor(4, TimeUnit.MINUTES)).isTrue();
        } finally {
            shell.destroy();
        }

        var answers = new ArrayList<>(Files.readAllLines(output));
        assertThat(shell.exitValue()).as(String.join("\n", answers)).isZero();
        Collections.reverse(answers);
        return answers.stream().map(JsonMapper.shared()::readTree).toList();
    }
}
