package dev.priory.engine.model;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.Marginal;
import dev.priory.engine.distribution.NormalMixture;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.model.spec.ComponentSpec;
import dev.priory.engine.model.spec.MixtureSpec;
import dev.priory.engine.model.spec.ParameterSpec;
import dev.priory.engine.model.spec.PriorSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the parameters and mixtures of a model, and builds its {@link ParameterSpace}. */
final class PriorReader {
    private static final int MOST_COMPONENTS = 200;
    private static final double LEAST_MASS = 1e-9;

    /** The fields of each distribution, besides min and max. */
    private static final Map<String, List<String>> FIELDS = new TreeMap<>(Map.of(
            "uniform",
            List.of(),
            "log-uniform",
            List.of(),
            "normal",
            List.of("mean", "sd"),
            "log-normal",
            List.of("median", "logSd"),
            "mixture",
            List.of("group")));

    private final Findings findings;
    private final List<Parameter> parameters = new ArrayList<>();
    private final Map<Integer, Marginal> independent = new TreeMap<>();
    private final Map<String, String> groupOf = new LinkedHashMap<>();
    private final List<NormalMixture> mixtures = new ArrayList<>();

    PriorReader(Map<String, ParameterSpec> specs, Map<String, MixtureSpec> groups, Findings findings) {
        this.findings = findings;
        specs.forEach(this::readParameter);
        groupOf.forEach((parameter, group) ->
                findings.known("parameters." + parameter + ".prior.group", "mixture", group, groups.keySet()));
        groups.forEach(this::readMixture);
    }

    /** Valid only if nothing was found. */
    ParameterSpace space(@Nullable Gaussian correlated) {
        return new ParameterSpace(parameters, independent, mixtures, correlated);
    }

    private void readParameter(String name, ParameterSpec spec) {
        String at = "parameters." + name + ".prior";
        PriorSpec prior = spec.prior();
        double min = Double.NEGATIVE_INFINITY;
        double max = Double.POSITIVE_INFINITY;
        if (prior == null || prior.distribution() == null) {
            findings.add(
                    prior == null ? at : at + ".distribution",
                    "is required, for instance prior: {distribution: uniform, min: 0, max: 1}");
        } else if (findings.known(at + ".distribution", "distribution", prior.distribution(), FIELDS.keySet())) {
            String kind = prior.distribution();
            boolean needsBounds = kind.endsWith("uniform");
            min = prior.min() != null || needsBounds
                    ? findings.number(at + ".min", prior.min())
                    : kind.startsWith("log") ? 0 : min;
            max = prior.max() != null || needsBounds ? findings.number(at + ".max", prior.max()) : max;
            findings.require(
                    !(min >= max),
                    at + ".min",
                    min > max
                            ? "min (" + min + ") is above max (" + max + "); swap them"
                            : "min equals max; a fixed value belongs under constants");
            refuseForeignFields(at, kind, prior);
            readDistribution(name, at, kind, prior, min, max);
        }
        double nominal = spec.nominal() == null
                ? Double.NaN
                : findings.number("parameters." + name + ".nominal", spec.nominal());
        findings.require(
                !(min < max && (nominal < min || nominal > max)),
                "parameters." + name + ".nominal",
                "lies outside the prior's bounds, " + min + " to " + max);
        parameters.add(new Parameter(name, spec.unit(), nominal, min, max));
    }

    private void refuseForeignFields(String at, String kind, PriorSpec prior) {
        List<String> own = Objects.requireNonNull(FIELDS.get(kind));
        String takes = Stream.concat(own.stream(), Stream.of("min", "max")).collect(Collectors.joining(", "));
        BiConsumer<String, Boolean> check = (field, given) -> findings.require(
                !given || own.contains(field),
                at + "." + field,
                "does not belong to a " + kind + " prior, which takes " + takes);
        check.accept("mean", prior.mean() != null);
        check.accept("sd", prior.sd() != null);
        check.accept("median", prior.median() != null);
        check.accept("logSd", prior.logSd() != null);
        check.accept("group", prior.group() != null);
    }

    private void readDistribution(String name, String at, String kind, PriorSpec prior, double min, double max) {
        int index = parameters.size();
        switch (kind) {
            case "uniform" -> independent.put(index, new Marginal.Uniform(min, max));
            case "log-uniform" -> {
                findings.require(!(min <= 0), at + ".min", "must be above 0 for a log-uniform prior");
                independent.put(
                        index,
                        new Marginal.Exponentiated(new Marginal.Uniform(Math.log(min), Math.log(max)), min, max));
            }
            case "normal" ->
                independent.put(
                        index,
                        normal(
                                at,
                                findings.number(at + ".mean", prior.mean()),
                                findings.positive(at + ".sd", prior.sd()),
                                min,
                                max));
            case "log-normal" -> {
                findings.require(!(min < 0), at + ".min", "cannot be negative for a log-normal prior");
                double mean = Math.log(findings.positive(at + ".median", prior.median()));
                Marginal log =
                        normal(at, mean, findings.positive(at + ".logSd", prior.logSd()), Math.log(min), Math.log(max));
                independent.put(index, new Marginal.Exponentiated(log, min, max));
            }
            default -> {
                if (prior.group() == null) {
                    findings.add(at + ".group", "is required: the name of an entry under mixtures");
                } else {
                    groupOf.put(name, prior.group());
                }
            }
        }
    }

    private Marginal.Normal normal(String at, double mean, double sd, double min, double max) {
        var normal = new Marginal.Normal(mean, sd, min, max);
        if (min < max && !Double.isNaN(mean + sd)) {
            findings.require(
                    normal.mass() >= LEAST_MASS,
                    at,
                    "has almost no mass between min and max; move the bounds or widen the distribution");
        }
        return normal;
    }

    private void readMixture(String group, MixtureSpec spec) {
        String at = "mixtures." + group;
        List<String> expected = groupOf.keySet().stream()
                .filter(name -> group.equals(groupOf.get(name)))
                .toList();
        List<@Nullable String> listed = spec.parameters();
        List<@Nullable ComponentSpec> components = spec.components();
        if (listed == null
                || listed.isEmpty()
                || listed.size() != expected.size()
                || !new HashSet<>(listed).containsAll(expected)) {
            findings.add(
                    at + ".parameters",
                    "must list, once each, the parameters whose prior is {distribution: mixture, group: " + group
                            + "}: " + expected);
            return;
        }
        if (components == null || components.isEmpty() || components.size() > MOST_COMPONENTS) {
            findings.add(at + ".components", "needs 1 to " + MOST_COMPONENTS + " components");
            return;
        }
        List<String> names = parameters.stream().map(Parameter::name).toList();
        int[] members = listed.stream().mapToInt(names::indexOf).toArray();
        double[] weights = new double[components.size()];
        var normals = new Marginal.Normal[members.length][components.size()];
        for (int c = 0; c < weights.length; c++) {
            String where = at + ".components[" + c + "]";
            ComponentSpec component =
                    Objects.requireNonNullElse(components.get(c), new ComponentSpec(null, null, null));
            weights[c] = component.weight() == null ? 1 : findings.positive(where + ".weight", component.weight());
            boolean shared = component.sd() == null && spec.sd() != null;
            double[] means = numbers(where + ".mean", component.mean(), members.length, findings::number);
            double[] sds = numbers(
                    (shared ? at : where) + ".sd",
                    shared ? spec.sd() : component.sd(),
                    members.length,
                    findings::positive);
            for (int j = 0; j < members.length; j++) {
                Parameter member = parameters.get(members[j]);
                normals[j][c] = normal(where + ".mean[" + j + "]", means[j], sds[j], member.min(), member.max());
            }
        }
        if (findings.isEmpty()) {
            mixtures.add(new NormalMixture(members, weights, normals));
        }
    }

    private double[] numbers(
            String at,
            @Nullable List<@Nullable Double> values,
            int count,
            BiFunction<String, @Nullable Double, Double> read) {
        if (values == null || values.size() != count) {
            findings.add(at, "needs " + count + " numbers, one for each of the mixture's parameters");
            return DoubleStream.generate(() -> Double.NaN).limit(count).toArray();
        }
        return IntStream.range(0, count)
                .mapToDouble(j -> read.apply(at + "[" + j + "]", values.get(j)))
                .toArray();
    }
}
