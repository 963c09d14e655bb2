package dev.priory.engine.prior;

import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Checks nodes and weights from elsewhere. */
final class ImportedPrior {
    private static final int MOST_PROBLEMS = 100;

    private ImportedPrior() {}

    static DiscretePrior read(ParameterSpace space, List<String> names, double[][] nodes, double[] weights) {
        List<String> wanted = space.names();
        var problems = new ArrayList<Problem>();
        for (int i = 0; i < names.size(); i++) {
            if (!wanted.contains(names.get(i))) {
                problems.add(new Problem("parameters[" + i + "]", Spelling.unknown("parameter", names.get(i), wanted)));
            }
        }
        if (problems.isEmpty() && (names.size() != wanted.size() || !names.containsAll(wanted))) {
            problems.add(new Problem("parameters", "must name each of the model's parameters once: " + wanted));
        }
        if (nodes.length == 0 || nodes.length > DiscretePrior.mostNodes(space.dimension())) {
            problems.add(
                    new Problem("nodes", "a prior has 1 to " + DiscretePrior.mostNodes(space.dimension()) + " nodes"));
        } else if (weights.length != nodes.length) {
            problems.add(
                    new Problem("weights", "there are " + weights.length + " weights for " + nodes.length + " nodes"));
        }
        InvalidInputException.throwIfAny(problems);

        int[] columns = wanted.stream().mapToInt(names::indexOf).toArray();
        for (int k = 0; k < nodes.length && problems.size() < MOST_PROBLEMS; k++) {
            if (!(weights[k] >= 0 && Double.isFinite(weights[k]))) {
                problems.add(new Problem("weights[" + k + "]", "must be a finite number, 0 or more"));
            }
            checkNode("nodes[" + k + "]", nodes[k], space, columns).ifPresent(problems::add);
        }
        double total = Arrays.stream(weights).sum();
        if (problems.isEmpty() && !(total > 0 && Double.isFinite(total))) {
            problems.add(new Problem("weights", "must have a finite sum above 0"));
        }
        InvalidInputException.throwIfAny(problems);
        double[][] ordered = Arrays.stream(nodes)
                .map(node -> Arrays.stream(columns).mapToDouble(c -> node[c]).toArray())
                .toArray(double[][]::new);
        return new DiscretePrior(
                ordered, Arrays.stream(weights).map(w -> w / total).toArray(), 0, 1, ErrorLaw.STATED, null, List.of());
    }

    private static Optional<Problem> checkNode(String at, double[] node, ParameterSpace space, int[] columns) {
        if (node.length != columns.length) {
            return Optional.of(new Problem(at, "has " + node.length + " values for " + columns.length + " parameters"));
        }
        for (int i = 0; i < columns.length; i++) {
            Parameter parameter = space.parameters().get(i);
            double value = node[columns[i]];
            double rounding = 1e-9 * Math.abs(value);
            if (!(Double.isFinite(value)
                    && value >= parameter.min() - rounding
                    && value <= parameter.max() + rounding)) {
                return Optional.of(new Problem(
                        at + "[" + columns[i] + "]",
                        parameter.name() + " = " + value + " lies outside the model's bounds, " + parameter.min()
                                + " to " + parameter.max() + "; check the order of the columns and their units"));
            }
        }
        return Optional.empty();
    }
}
