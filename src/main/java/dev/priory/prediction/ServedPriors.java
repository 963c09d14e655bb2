package dev.priory.prediction;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.population.Populations;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Keeps the priors in use ready, within a quarter of the heap. Priors never change, so nothing here can go stale. */
@Component
class ServedPriors {
    /** About what a predictor keeps of its nodes' outputs at most. */
    private static final long OUTPUTS_MEGABYTES = 72;

    /** A node's bootstrap weights and overhead, beside 16 bytes for each parameter. */
    private static final long NODE_BYTES = 400;

    private final Priors priors;
    private final Populations populations;
    private final Cache<UUID, ServedPrior> cache;

    ServedPriors(Priors priors, Populations populations) {
        this.priors = priors;
        this.populations = populations;
        long budget = (Runtime.getRuntime().maxMemory() / 4) >> 20;
        cache = Caffeine.newBuilder()
                .maximumWeight(budget)
                // A prior heavier than the budget would be loaded anew for each prediction.
                .<UUID, ServedPrior>weigher((id, served) -> (int) Math.min(budget, megabytes(served.summary())))
                .build();
    }

    private static long megabytes(PriorSummary prior) {
        return OUTPUTS_MEGABYTES
                + ((prior.nodeCount() * (NODE_BYTES + 16L * prior.parameters().size())) >> 20);
    }

    ServedPrior get(UUID priorId) {
        return cache.get(priorId, id -> {
            PriorSummary summary = priors.get(id);
            return new ServedPrior(populations.modelOf(summary.population()), summary, priors.load(id));
        });
    }
}
