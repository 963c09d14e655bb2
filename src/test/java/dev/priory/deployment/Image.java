package dev.priory.deployment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** What the Dockerfile says of the container that it builds. */
final class Image {
    private final List<String> lines;

    Image() throws IOException {
        lines = Files.readAllLines(Path.of("Dockerfile"));
    }

    /** The arguments of each use of an instruction. */
    List<String> all(String instruction) {
        return lines.stream()
                .filter(line -> line.startsWith(instruction + " "))
                .map(line -> line.substring(instruction.length() + 1))
                .toList();
    }

    Map<String, String> environment() {
        return all("ENV").stream()
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    List<String> jvmOptions() {
        List<String> command = command("ENTRYPOINT");
        return command.subList(1, command.indexOf("-jar"));
    }

    List<String> command(String instruction) {
        String line = all(instruction).get(0);
        return List.of(JsonMapper.shared().readValue(line.substring(line.indexOf('[')), String[].class));
    }
}
