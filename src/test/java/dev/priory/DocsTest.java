package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual points to things that exist, and leaves out none that it promises. */
class DocsTest {
    private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]+)[^)]*\\)");

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        var pages = new ArrayList<>(List.of(Path.of("README.md")));
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            docs.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
        }
        var targets = new ArrayList<Path>();
        for (Path page : pages) {
            LINK.matcher(Files.readString(page))
                    .results()
                    .forEach(link -> targets.add(page.resolveSibling(link.group(1))));
        }

        assertThat(targets).isNotEmpty().filteredOn(Files::notExists).isEmpty();
    }

    @Test
    void eachEquationOfThePaperHasItsRow() throws IOException {
        List<String> places = Files.readAllLines(Path.of("docs/paper.md")).stream()
                .filter(line -> line.startsWith("| ("))
                .flatMap(line -> Stream.of(line.substring(2, line.indexOf(" |")).split(", ")))
                .toList();

        assertThat(places)
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                IntStream.rangeClosed(1, 12).mapToObj(n -> "(" + n + ")"),
                                Stream.of("(Z-MC)", "(X-MC)"))
                        .toList());
    }

    @Test
    void thePackageTableHasTheArchitecturesRowsInOrder() throws IOException {
        String section = Files.readString(Path.of("docs/development.md"))
                .split("\n## Packages", -1)[1]
                .split("\n## ", -1)[0];

        assertThat(Pattern.compile("(?m)^\\| `([a-z.]+)` \\|")
                        .matcher(section)
                        .results()
                        .map(row -> "dev.priory." + row.group(1) + ".."))
                .containsExactlyElementsOf(ArchitectureTest.ROWS);
    }
}
