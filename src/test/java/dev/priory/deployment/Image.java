package dev.priory.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

    /** With those in the files that the command names, which must have been copied into the image. */
    List<String> jvmOptions() throws IOException {
        List<String> command = command("ENTRYPOINT");
        var options = new ArrayList<String>();
        for (String word : command.subList(1, command.indexOf("-jar"))) {
            options.addAll(word.startsWith("@") ? optionsIn(Path.of(word.substring(1))) : List.of(word));
        }
        return options;
    }

    private List<String> optionsIn(Path inImage) throws IOException {
        Path source = inImage.getFileName();
        assertThat(all("COPY")).contains(source + " " + inImage.getParent() + "/");
        assertThat(Files.readAllLines(Path.of(".dockerignore"))).contains("!" + source);
        return Files.readAllLines(source).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
    }

    List<String> command(String instruction) {
        String line = all(instruction).get(0);
        return List.of(JsonMapper.shared().readValue(line.substring(line.indexOf('[')), String[].class));
    }
}
