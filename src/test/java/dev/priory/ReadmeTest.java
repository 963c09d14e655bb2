package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Slow
class ReadmeTest {
    @Test
    void theCurlCallsLeadFromAFileToAPrediction(@TempDir Path scratch) throws Exception {
        Api api = TestService.api();
        String calls = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(Files.readString(Path.of("README.md")))
                .results()
                .map(block -> block.group(1))
                .filter(block -> block.contains("curl"))
                .findFirst()
                .orElseThrow();
        Files.writeString(Files.createDirectory(scratch.resolve("data")).resolve("admin.key"), api.key() + "\n");
        FileSystemUtils.copyRecursively(Path.of("examples"), scratch.resolve("examples"));
        // The calls are the README's, except that each fails on an error and ends its answer with a line break.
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

        List<String> answers = Files.readAllLines(output);
        assertThat(shell.exitValue()).as(String.join("\n", answers)).isZero();
        JsonNode prediction = JsonMapper.shared().readTree(answers.get(answers.size() - 1));
        // Patient 3 is one of those who clear the drug fast, at about 0.07 per hour, and so tend to miss the trough.
        assertThat(prediction.at("/parameters/ke/mean").doubleValue()).isBetween(0.05, 0.09);
        assertThat(prediction.at("/treatments/standard/successRate").doubleValue())
                .isBetween(0.0, prediction.at("/treatments/standard/priorRate").doubleValue());
        assertThat(prediction.at("/trajectories/level/mean")).hasSize(1);
    }
}
