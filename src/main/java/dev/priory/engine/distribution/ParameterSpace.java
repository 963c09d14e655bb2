package dev.priory.engine.distribution;

import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.StandardNormal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a model and their non-informative prior. A node is an array of values in this order.
 *
 * <p>A parameter's <em>score</em> is the value that a standard normal has at the same quantile. Scores have no bounds,
 * and the model's own prior is normal in them. For a log-normal prior, the score is the standardised logarithm.
 */
public final class ParameterSpace {
    /** How near the faces of the unit cube a point may come where the prior has no bound. */
    private static final double EDGE = 1e-12;

    private final List<Parameter> parameters;
    private final Map<Integer, Marginal> independent;
    private final List<NormalMixture> mixtures;

    /** Of the scores; null where they are independent. */
    private final @Nullable Gaussian correlated;

    /** By parameter. A mixture's members add nothing of their own. */
    private final DoubleUnaryOperator[] logDensities;

    /** The parameters' nominal values may be NaN, for the prior's median. */
    public ParameterSpace(
            List<Parameter> declared,
            Map<Integer, Marginal> independent,
            List<NormalMixture> mixtures,
            @Nullable Gaussian correlated) {
        this.correlated = correlated;
        this.independent = independent;
        this.mixtures = mixtures;
        logDensities = new DoubleUnaryOperator[declared.size()];
        Arrays.fill(logDensities, (DoubleUnaryOperator) x -> 0);
        independent.forEach((i, marginal) -> logDensities[i] = marginal.logDensity());
        double[] centre = new double[declared.size()];
        Arrays.fill(centre, 0.5);
        double[] medians = transform(centre);
        this.parameters = IntStream.range(0, declared.size())
                .mapToObj(i -> {
                    Parameter p = declared.get(i);
                    return Double.isNaN(p.nominal())
                            ? new Parameter(p.name(), p.unit(), medians[i], p.min(), p.max())
                            : p;
                })
                .toList();
    }

    public int dimension() {
        return parameters.size();
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public List<String> names() {
        return parameters.stream().map(Parameter::name).toList();
    }

    public double[] nominal() {
        return parameters.stream().mapToDouble(Parameter::nominal).toArray();
    }

    /** The node at the quantiles {@code u}. Uniform points become draws from the prior. */
    public double[] fromUnitCube(double[] u) {
        if (correlated != null) {
            return fromScores(correlated.colour(Arrays.stream(u)
                    .map(p -> StandardNormal.quantile(Math.max(EDGE, Math.min(1 - EDGE, p))))
                    .toArray()));
        }
        double[] inside = new double[u.length];
        Arrays.setAll(inside, i -> Math.max(reachesMin(i) ? 0 : EDGE, Math.min(reachesMax(i) ? 1 : 1 - EDGE, u[i])));
        return transform(inside);
    }

    public double[] fromScores(double[] scores) {
        double[] node = new double[scores.length];
        independent.forEach((i, marginal) -> node[i] = marginal.fromScore(scores[i]));
        if (!mixtures.isEmpty()) {
            double[] shares = Arrays.stream(scores)
                    .map(score -> Math.max(EDGE, Math.min(1 - EDGE, StandardNormal.cdf(score))))
                    .toArray();
            mixtures.forEach(mixture -> mixture.fromUnitCube(shares, node));
        }
        return node;
    }

    /** The model's own prior, over the scores. */
    public Gaussian scores() {
        return correlated != null ? correlated : new Gaussian(new double[dimension()], Matrices.identity(dimension()));
    }

    /** The logarithm of the prior's density, with all constants. Minus infinity outside the bounds, and for NaN. */
    public double logDensity(double[] node) {
        double sum = 0;
        for (int i = 0; i < logDensities.length; i++) {
            Parameter parameter = parameters.get(i);
            if (!(node[i] >= parameter.min() && node[i] <= parameter.max())) {
                return Double.NEGATIVE_INFINITY;
            }
            sum += logDensities[i].applyAsDouble(node[i]);
        }
        for (NormalMixture mixture : mixtures) {
            sum += mixture.logDensity(node);
        }
        if (correlated != null) {
            double[] scores = new double[node.length];
            independent.forEach((i, marginal) ->
                    scores[i] = StandardNormal.quantile(Math.max(EDGE, Math.min(1 - EDGE, marginal.cdf(node[i])))));
            sum += correlated.logDensity(scores)
                    - Arrays.stream(scores).map(NormalTable::logDensity).sum();
        }
        return sum;
    }

    /** Whether the quantile 0 is a usable value. It is not for an open end, nor for the 0 of a log-normal prior. */
    public boolean reachesMin(int parameter) {
        Marginal marginal = independent.get(parameter);
        return Double.isFinite(
                (marginal instanceof Marginal.Exponentiated e
                        ? e.log().min()
                        : parameters.get(parameter).min()));
    }

    public boolean reachesMax(int parameter) {
        return Double.isFinite(parameters.get(parameter).max());
    }

    /** Whether a grid may put a node on the bound in place of the outermost quantile {@code p}. */
    public boolean boundStandsFor(int parameter, double p) {
        Marginal marginal = independent.get(parameter);
        return marginal != null && marginal.boundStandsFor(p);
    }

    /** The share of the prior below {@code value}, where the parameter has a prior of its own. */
    public OptionalDouble shareBelow(int parameter, double value) {
        Marginal marginal = independent.get(parameter);
        return marginal == null ? OptionalDouble.empty() : OptionalDouble.of(marginal.cdf(value));
    }

    private double[] transform(double[] u) {
        double[] x = new double[u.length];
        independent.forEach((i, marginal) -> x[i] = marginal.quantile(u[i]));
        mixtures.forEach(mixture -> mixture.fromUnitCube(u, x));
        return x;
    }
}
