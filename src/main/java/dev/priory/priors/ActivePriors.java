package dev.priory.priors;

import dev.priory.engine.methods.Method;
import dev.priory.platform.web.ApiException;
import dev.priory.population.PopulationCreated;
import dev.priory.population.Populations;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.context.event.EventListener;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Keeps which priors serve a population. It asks the database each time, so every process sees a change at once. */
@Service
public class ActivePriors {
    private static final String WHOLE_POPULATION = "";

    private final JdbcClient jdbc;
    private final Priors priors;
    private final Populations populations;

    ActivePriors(JdbcClient jdbc, Priors priors, Populations populations) {
        this.jdbc = jdbc;
        this.priors = priors;
        this.populations = populations;
    }

    /** A population of a published model predicts from the start. */
    @EventListener
    public void servePublished(PopulationCreated population) {
        priors.storePublished(population.id()).ifPresent(this::serve);
    }

    /** Whether an estimation that does not say activates its result. A blend goes on from a published prior, since it holds that prior. */
    public boolean giveWayTo(String populationId, Method recommended) {
        return find(populationId)
                .map(active -> recommended == Method.BLEND
                        && active.diagnoses().isEmpty()
                        && priors.get(active.priorId()).published() != null)
                .orElse(true);
    }

    public Optional<ActivePrior> find(String populationId) {
        return read("active_prior", populationId);
    }

    /** The priors that served before the last change, unless they have been deleted. */
    public Optional<ActivePrior> previous(String populationId) {
        return read("previous_prior", populationId);
    }

    private Optional<ActivePrior> read(String table, String populationId) {
        var byDiagnosis = new TreeMap<String, UUID>();
        RowCallbackHandler collect = row -> byDiagnosis.put(row.getString(1), row.getObject(2, UUID.class));
        jdbc.sql("select diagnosis, prior_id from " + table + " where population_id = ?")
                .param(populationId)
                .query(collect);
        return Optional.ofNullable(byDiagnosis.remove(WHOLE_POPULATION)).map(id -> new ActivePrior(id, byDiagnosis));
    }

    /** {@code status} is that of the refusal where no prior is active. */
    public ActivePrior get(String populationId, HttpStatus status) {
        return find(populationId).orElseThrow(() -> {
            populations.require(populationId);
            return new ApiException(
                    status,
                    "",
                    "the population has no active prior yet; let an estimation finish, or PUT one of its priors to active-prior");
        });
    }

    /**
     * A prior of the whole population replaces all that were active, and brings its estimation's priors for diagnoses
     * along. A prior of one diagnosis changes that diagnosis alone.
     */
    @Transactional
    public ActivePrior activate(String populationId, UUID priorId) {
        populations.lock(populationId);
        priors.requireIn(populationId, priorId);
        PriorSummary prior = priors.get(priorId);
        Optional<ActivePrior> before = find(populationId);
        if (prior.diagnosis() == null) {
            clear("active_prior", populationId);
            companions(prior).forEach(this::serve);
        } else if (before.isEmpty()) {
            throw ApiException.conflict(
                    "priorId", "this prior is for one diagnosis; first activate a prior of the whole population");
        }
        serve(prior);
        ActivePrior after = find(populationId).orElseThrow();
        before.filter(old -> !old.equals(after)).ifPresent(old -> replace("previous_prior", populationId, old));
        return after;
    }

    /** Swaps the active and the previous priors. A 409 unless the previous ones are still those with this fingerprint. */
    @Transactional
    public ActivePrior goBack(String populationId, String fingerprint) {
        populations.lock(populationId);
        ActivePrior previous = previous(populationId)
                .filter(found -> found.fingerprint().equals(fingerprint))
                .orElseThrow(() -> ApiException.conflict("", "the priors have changed meanwhile; reload the page"));
        replace("previous_prior", populationId, find(populationId).orElseThrow());
        replace("active_prior", populationId, previous);
        return previous;
    }

    private void clear(String table, String populationId) {
        jdbc.sql("delete from " + table + " where population_id = ?")
                .param(populationId)
                .update();
    }

    private void replace(String table, String populationId, ActivePrior served) {
        clear(table, populationId);
        var rows = new TreeMap<>(served.diagnoses());
        rows.put(WHOLE_POPULATION, served.priorId());
        rows.forEach((diagnosis, id) -> jdbc.sql(
                        "insert into " + table + " (population_id, diagnosis, prior_id) values (?, ?, ?)")
                .params(populationId, diagnosis, id)
                .update());
    }

    /** The recommended priors go together, and so do those of one method. */
    private List<PriorSummary> companions(PriorSummary prior) {
        UUID estimationId = prior.estimationId();
        return estimationId == null
                ? List.of()
                : priors.ofEstimation(estimationId).stream()
                        .filter(other -> other.diagnosis() != null)
                        .filter(other -> prior.recommended()
                                ? other.recommended()
                                : other.method().equals(prior.method()))
                        .toList();
    }

    private void serve(PriorSummary prior) {
        jdbc.sql("""
                insert into active_prior (population_id, diagnosis, prior_id) values (?, ?, ?)
                on conflict (population_id, diagnosis) do update set prior_id = excluded.prior_id""")
                .params(prior.population(), Objects.requireNonNullElse(prior.diagnosis(), WHOLE_POPULATION), prior.id())
                .update();
    }
}
