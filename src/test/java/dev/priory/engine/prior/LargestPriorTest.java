package dev.priory.engine.prior;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.engine.model.Model;
import dev.priory.testing.Models;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargestPriorTest {
    @Test
    void aPriorThatPostgresCouldNotSendBackIsRefused() {
        List<String> names = IntStream.range(0, 400).mapToObj(i -> "p" + i).toList();
        Model model = Models.of(names.stream()
                .map(name -> "  " + name + ": {prior: {distribution: uniform, min: 0, max: 1}}\n")
                .collect(Collectors.joining(
                        "", "id: wide\nparameters:\n", "observables:\n  y: {value: p0, error: {sd: 1}}\n")));
        double[][] nodes = Collections.nCopies(125_001, new double[400]).toArray(double[][]::new);

        assertThatThrownBy(() -> DiscretePrior.imported(model, names, nodes, new double[nodes.length]))
                .hasMessageContaining("1 to 125000 nodes");
    }
}
