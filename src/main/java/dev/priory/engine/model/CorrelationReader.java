package dev.priory.engine.model;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.model.spec.CorrelationSpec;
import dev.priory.engine.model.spec.ParameterSpec;
import dev.priory.engine.model.spec.PriorSpec;
import dev.priory.engine.numerics.Matrices;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.jspecify.annotations.Nullable;

/** Checks a model's correlations, and builds the distribution of its parameters' scores. */
final class CorrelationReader {
    private static final Set<String> CORRELATED_KINDS = Set.of("normal", "log-normal");

    private CorrelationReader() {}

    /** Null without correlations, and where something was found. */
    static @Nullable Gaussian read(
            @Nullable List<@Nullable CorrelationSpec> specs, Map<String, ParameterSpec> parameters, Findings findings) {
        if (specs == null) {
            return null;
        }
        List<String> names = List.copyOf(parameters.keySet());
        double[][] matrix = Matrices.identity(names.size());
        var seen = new HashSet<Set<String>>();
        for (int c = 0; c < specs.size(); c++) {
            String at = "correlations[" + c + "]";
            CorrelationSpec spec = Objects.requireNonNullElse(specs.get(c), new CorrelationSpec(null, null));
            double value = findings.number(at + ".value", spec.value());
            findings.require(
                    !(Math.abs(value) >= 1),
                    at + ".value",
                    "must lie strictly between -1 and 1; divide a covariance by both sds");
            List<@Nullable String> listed = spec.between();
            List<String> pair = listed == null || listed.size() != 2
                    ? List.of()
                    : listed.stream().filter(Objects::nonNull).distinct().toList();
            if (pair.size() != 2) {
                findings.add(at + ".between", "must name two different parameters, for instance [cl, v]");
            } else if (pair.stream().allMatch(name -> canCorrelate(at + ".between", name, parameters, findings))) {
                findings.require(
                        seen.add(Set.copyOf(pair)),
                        at + ".between",
                        "this pair has a correlation already; keep one of them");
                matrix[names.indexOf(pair.get(0))][names.indexOf(pair.get(1))] = value;
                matrix[names.indexOf(pair.get(1))][names.indexOf(pair.get(0))] = value;
            }
        }
        try {
            return findings.isEmpty() ? new Gaussian(new double[names.size()], matrix) : null;
        } catch (MathIllegalArgumentException notPositiveDefinite) {
            findings.add(
                    "correlations",
                    "no distribution has all these correlations at once; check their signs, and add any that are missing");
            return null;
        }
    }

    private static boolean canCorrelate(
            String at, String name, Map<String, ParameterSpec> parameters, Findings findings) {
        if (!findings.known(at, "parameter with a prior", name, parameters.keySet())) {
            return false;
        }
        PriorSpec prior = Objects.requireNonNull(parameters.get(name)).prior();
        boolean fits = prior != null && CORRELATED_KINDS.contains(String.valueOf(prior.distribution()));
        findings.require(
                fits, at, "only normal and log-normal priors can be correlated; give '" + name + "' one of these");
        return fits;
    }
}
