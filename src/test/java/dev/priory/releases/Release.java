package dev.priory.releases;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** A folder under {@code releases}: a database that a release filled, and what it answered. docs/releases.md lists the files. */
record Release(Path folder) {
    static final String READS = "reads";
    static final String COMPUTATIONS = "computations";
    static final String DELETIONS = "deletions";
    static final String QUEUE = "queue";

    private static final JsonMapper JSON = JsonMapper.builder()
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
            .build();

    /**
     * @param migrations each migration's digest, by its file name
     * @param cookies those of a dashboard session in the database
     * @param deletedPatients the ids that the deletions erase
     */
    record Manifest(
            String commit,
            SortedMap<String, String> migrations,
            Map<String, String> cookies,
            List<String> deletedPatients) {}

    static List<Release> all() throws IOException {
        try (Stream<Path> entries = Files.list(Path.of("releases"))) {
            return entries.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    /** The digests of the SQL files in a folder, whichever line ends a checkout gave them. */
    static SortedMap<String, String> migrationsIn(Path directory) throws IOException {
        var digests = new TreeMap<String, String>();
        try (var files = Files.newDirectoryStream(directory, "*.sql")) {
            for (Path file : files) {
                byte[] text = Files.readString(file).replace("\r\n", "\n").getBytes(StandardCharsets.UTF_8);
                digests.put(
                        file.getFileName().toString(),
                        HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(text)));
            }
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        return digests;
    }

    static int versionOf(String migration) {
        return Integer.parseInt(migration.substring(1, migration.indexOf("__")));
    }

    int schemaVersion() {
        return manifest().migrations().keySet().stream()
                .mapToInt(Release::versionOf)
                .max()
                .orElseThrow();
    }

    Path tables() {
        return folder.resolve("tables");
    }

    Manifest manifest() {
        return JSON.readValue(folder.resolve("release.json"), Manifest.class);
    }

    void write(Manifest manifest) throws IOException {
        Files.writeString(
                folder.resolve("release.json"),
                JSON.writerWithDefaultPrettyPrinter().writeValueAsString(manifest) + "\n");
    }

    <T> List<T> answers(String name, Class<T> type) {
        try {
            List<String> lines = Files.readAllLines(folder.resolve(name + ".jsonl"));
            if (lines.isEmpty()) {
                throw new AssertionError("the release " + this + " has no " + name);
            }
            return lines.stream().map(line -> JSON.readValue(line, type)).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void write(String name, List<?> answers) throws IOException {
        Files.write(
                folder.resolve(name + ".jsonl"),
                answers.stream().map(JSON::writeValueAsString).toList());
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
