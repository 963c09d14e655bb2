package dev.priory.engine.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.ReferenceCohorts;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

class NpdeTest {
    /** The npde package's own example, with its 100 replicates of the theophylline data. */
    @Test
    void theyAreThoseOfTheNpdePackage() {
        List<CSVRecord> expected = ReferenceCohorts.rows("reference/npde/expected.csv");
        List<CSVRecord> simulated = ReferenceCohorts.rows("reference/npde/simulated.csv");
        Collection<List<Integer>> patients = IntStream.range(0, expected.size())
                .filter(i -> expected.get(i).get("mdv").equals("0"))
                .boxed()
                .collect(Collectors.groupingBy(i -> expected.get(i).get("ID")))
                .values();

        assertThat(patients).hasSize(12).allSatisfy(rows -> {
            double[][] replicates = rows.stream()
                    .map(row -> IntStream.range(0, 100)
                            .mapToDouble(r -> ReferenceCohorts.number(simulated.get(r * expected.size() + row), "ysim"))
                            .toArray())
                    .toArray(double[][]::new);
            assertThat(Npde.of(
                            rows.stream()
                                    .mapToDouble(row -> ReferenceCohorts.number(expected.get(row), "Conc"))
                                    .toArray(),
                            replicates))
                    .containsExactly(
                            rows.stream()
                                    .mapToDouble(row -> ReferenceCohorts.number(expected.get(row), "npde"))
                                    .toArray(),
                            within(1e-8));
        });
    }
}
