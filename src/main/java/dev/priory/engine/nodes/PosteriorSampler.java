package dev.priory.engine.nodes;

import dev.priory.engine.distribution.Coordinates;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.likelihood.PatientTarget;
import dev.priory.engine.mcmc.AdaptiveMetropolis;
import dev.priory.engine.mcmc.ChainDiagnostics;
import dev.priory.engine.mcmc.Chains;
import dev.priory.engine.mcmc.Target;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Samples single patients' posteriors under the non-informative prior. Thread-safe.
 *
 * <p>A patient's chains depend on the model, the seed and their own data alone. They may be stopped, stored and continued
 * anywhere, at any step, with the same result.
 */
public final class PosteriorSampler {
    private static final int PRIOR_DRAWS = 512;

    private final Model model;
    private final long seed;
    private double @Nullable [][] priorDraws;

    public PosteriorSampler(Model model, long seed) {
        this.model = model;
        this.seed = seed;
    }

    /** Equal for the same seed and data. Chains stored under it, for the same model, can be used again. */
    public String fingerprint(Subject subject) {
        Subject patient = Cohort.canonical(subject);
        String text =
                Chains.FORMAT + " " + seed + " " + model.essential(patient.course()) + " " + patient.measurements();
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** Chains at step 0. Throws {@link InvalidInputException} if no draw from the prior can explain the patient. */
    public Chains start(Subject subject, Workers workers) {
        return AdaptiveMetropolis.start(
                        target(subject),
                        Streams.of(seed, "chains of " + subject.id()).nextLong(),
                        workers)
                .orElseThrow(() -> {
                    var likelihood = new PatientLikelihood(model, subject.measurements(), ErrorLaw.STATED);
                    double[][] nodes = Arrays.stream(priorDraws())
                            .map(new Coordinates(model.space())::toNode)
                            .toArray(double[][]::new);
                    String reason = Evidence.whyImpossible(
                            likelihood.evidence(model.forecast(subject.course(), likelihood.sites(), nodes, workers)));
                    return InvalidInputException.ofPatient("", subject.id(), reason);
                });
    }

    /**
     * Steps the chains, on this thread, until each has taken {@code steps} in all. If the workers are stopped first, the
     * chains are still whole when the exception arrives, and can be stored.
     */
    public void advance(Subject subject, Chains chains, int steps, Workers workers) {
        new AdaptiveMetropolis(target(subject), chains).advanceTo(steps, workers);
    }

    /** Up to {@code count} draws, spread evenly over the chains, with the diagnostics. */
    public PatientSamples samples(Subject subject, Chains chains, int count) {
        double[][] draws =
                Arrays.stream(chains.points()).flatMap(Arrays::stream).toArray(double[][]::new);
        double[][] judged = Vectors.select(draws, Vectors.spread(draws.length, 64));
        double[] chiSquares = Arrays.stream(target(subject).at(judged))
                .mapToDouble(value -> Vectors.dot(value.residuals(), value.residuals()) / value.residuals().length)
                .toArray();
        double[][] nodes = Arrays.stream(Vectors.select(draws, Vectors.spread(draws.length, count)))
                .map(new Coordinates(model.space())::toNode)
                .toArray(double[][]::new);
        return new PatientSamples(nodes, ChainDiagnostics.of(chains, StatUtils.percentile(chiSquares, 50)));
    }

    /** The whole run for one patient. */
    public PatientSamples sample(Subject subject, SamplingPlan plan, Workers workers) {
        Chains chains = start(subject, workers);
        advance(subject, chains, plan.steps(), workers);
        return samples(subject, chains, plan.nodesPerPatient());
    }

    /** The patient's posterior, for one thread. */
    public Target target(Subject subject) {
        return new PatientTarget(model, Cohort.canonical(subject), this::priorDraws);
    }

    private synchronized double[][] priorDraws() {
        if (priorDraws == null) {
            ParameterSpace space = model.space();
            Stream<double[]> draws = Arrays.stream(
                            UnitCube.sobol(space.dimension(), PRIOR_DRAWS - 1, Streams.of(seed, "prior draws")))
                    .map(space::fromUnitCube);
            priorDraws = Stream.concat(Stream.of(space.nominal()), draws)
                    .map(new Coordinates(space)::toPoint)
                    .toArray(double[][]::new);
        }
        return priorDraws;
    }
}
