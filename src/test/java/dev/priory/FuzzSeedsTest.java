package dev.priory;

import dev.priory.ehr.fhir.FhirFuzzer;
import dev.priory.engine.expression.FormulaFuzzer;
import dev.priory.population.table.CellFuzzer;
import dev.priory.population.table.TableFuzzer;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each fuzz target, with its assertions, on its seeds. An input that once failed is kept as one. */
@Slow
class FuzzSeedsTest {
    private static final Map<String, Consumer<byte[]>> TARGETS = Map.of(
            "table",
            TableFuzzer::fuzzerTestOneInput,
            "cell",
            CellFuzzer::fuzzerTestOneInput,
            "fhir",
            FhirFuzzer::fuzzerTestOneInput,
            "formula",
            FormulaFuzzer::fuzzerTestOneInput);

    static List<Path> seeds() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("bench", "fuzz", "seeds"))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource
    void seeds(Path seed) throws IOException {
        TARGETS.get(seed.getParent().getFileName().toString()).accept(Files.readAllBytes(seed));
    }
}
