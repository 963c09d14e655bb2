package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.prior.Refits;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The posterior under weights on nodes. It is exact on those nodes, and knows nothing between them. */
final class ReweightedNodes implements ParticleSource {
    private final Model model;
    private final DiscretePrior prior;

    /** The places of the nodes that the prior or a refit gives weight to. */
    private final int[] live;

    private final PriorPoints points;

    ReweightedNodes(Model model, DiscretePrior prior) {
        this.model = model;
        this.prior = prior;
        Refits refits = prior.refits();
        live = IntStream.range(0, prior.weights().length)
                .filter(k -> prior.weights()[k] > 0 || (refits != null && refits.reach(k)))
                .toArray();
        double[][] nodes = Vectors.select(prior.nodes(), live);
        double[] weights = Vectors.select(prior.weights(), live);
        Refits kept = refits == null ? null : refits.select(live);
        points = new PriorPoints(
                model,
                nodes,
                Posterior.logs(weights),
                weights,
                posterior -> kept,
                new ForecastCache(model, nodes, prior.error()));
    }

    @Override
    public int pointCount() {
        return live.length;
    }

    @Override
    public Particles posterior(Subject patient, Set<Measurement> trusted, Workers workers) {
        var likelihood = new PatientLikelihood(model, patient.measurements(), prior.error(), trusted);
        List<Evidence> evidence = likelihood.evidence(points.forecasts(patient.course(), likelihood.sites(), workers));
        double[] logLikelihoods = withoutOwnDraws(patient, Evidence.logLikelihoods(evidence, live.length));
        return new Particles(
                patient,
                prior,
                points,
                evidence,
                logLikelihoods,
                posterior -> PatientWarnings.fewNodes(posterior).stream().toList());
    }

    /** Rules out a cohort member's own posterior samples, and shares their weight among the other nodes, if any fit. */
    private double[] withoutOwnDraws(Subject patient, double[] logLikelihoods) {
        List<PooledDraws> own = prior.pooled().stream()
                .filter(draws -> draws.belongTo(patient.measurements()))
                .toList();
        if (own.isEmpty()) {
            return logLikelihoods;
        }
        int[] others = IntStream.range(0, live.length)
                .filter(i -> own.stream().noneMatch(draws -> live[i] >= draws.from() && live[i] < draws.to()))
                .toArray();
        if (Arrays.stream(others)
                .noneMatch(i -> points.weights[i] > 0 && logLikelihoods[i] > Double.NEGATIVE_INFINITY)) {
            return logLikelihoods;
        }
        double logRest = Math.log(Vectors.sum(Vectors.select(points.weights, others)));
        double[] logs = Vectors.filled(live.length, Double.NEGATIVE_INFINITY);
        Arrays.stream(others).forEach(i -> logs[i] = logLikelihoods[i] - logRest);
        return logs;
    }
}
