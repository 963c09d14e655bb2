package dev.priory.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class EstimationTest {
    private static final String QUICK =
            "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 50}, 'iterations': 20%s}";

    private final Api api = TestService.api();
    private final String population = Fixtures.population("spring", Fixtures.example("springs.csv"));

    private JsonNode estimate(String more) {
        return Estimates.run(api, population, QUICK.formatted(more));
    }

    private JsonNode nodes(JsonNode prior) {
        return api.get("/priors/" + prior.get("id").asString() + "/nodes").expect(200);
    }

    private JsonNode activate(JsonNode prior) {
        return api.put(population + "/active-prior", "{'priorId': " + prior.get("id") + "}")
                .expect(200);
    }

    private JsonNode predictFor(String diagnosis) {
        return api.post(population + "/predictions", "{'patient': {'diagnosis': '" + diagnosis + "'}}")
                .expect(201);
    }

    @Test
    void storesThePapersStepsWithTheirProvenance() {
        Api.Reply submitted = api.post(population + "/estimations", QUICK.formatted(", 'seed': 7"));
        String path = "/estimations/" + submitted.expect(202).get("id").asString();
        JsonNode estimation = Estimates.await(api, path, e -> e.has("finishedAt"));
        JsonNode prior = Estimates.prior(estimation, "NPMLE", "");

        assertThat(submitted.header("Location")).isEqualTo("/api/v2" + path);
        assertThat(estimation.get("progress")).isEqualTo(Api.json("{'stage': 'done', 'fraction': 1.0}"));
        assertThat(estimation.get("priors").findValuesAsString("method")).containsExactly("NON_INFORMATIVE", "NPMLE");
        assertThat(api.get("/priors/" + prior.get("id").asString()).expect(200)).isEqualTo(prior);
        assertThat(api.get(population + "/estimations").expect(200).at("/items/0"))
                .isEqualTo(estimation);
        assertThat(api.get(population + "/priors").expect(200).get("total").asInt())
                .isEqualTo(2);
        assertThat(prior.propertyNames())
                .contains("heldOutLogLikelihood", "heldOutStandardError", "optimalityGap", "errorScale", "temperature");
        assertThat(prior.at("/provenance/model").asString()).isEqualTo("spring");
        assertThat(prior.at("/provenance/seed").asInt()).isEqualTo(7);
        assertThat(prior.at("/provenance/measurements").asInt()).isEqualTo(300);
        assertThat(prior.at("/provenance/settings")).isEqualTo(Api.json(QUICK.formatted(", 'seed': 7")));
        assertThat(api.get("/priors/" + prior.get("id").asString() + "/validation")
                        .expect(200)
                        .get("coverage90")
                        .asDouble())
                .isBetween(0.8, 1.0);

        // The tolerance leaves room for the integrator and for likelihoods that are held as floats.
        double[] expected = papersSteps(20);
        assertThat(nodes(prior)
                        .get("weights")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray())
                .containsExactly(expected, within(1e-4));
    }

    /** The paper's iteration on K = 1 .. 50, with the spring's closed form. */
    private static double[] papersSteps(int steps) {
        double[] values = Fixtures.example("springs.csv")
                .lines()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.split(",")[3]))
                .toArray();
        double[] weights = DoubleStream.generate(() -> 1.0 / 50).limit(50).toArray();
        for (int step = 0; step < steps; step++) {
            double[] current = weights.clone();
            Arrays.fill(weights, 0);
            for (double value : values) {
                double[] joint = IntStream.range(0, 50)
                        .mapToDouble(k -> current[k]
                                * Math.exp(-0.5 * Math.pow(value + 10 * Math.cos(Math.sqrt((k + 1) / 0.7)), 2)))
                        .toArray();
                double evidence = Arrays.stream(joint).sum();
                Arrays.setAll(weights, k -> weights[k] + joint[k] / evidence / values.length);
            }
        }
        return weights;
    }

    @Test
    void onlyTheFirstActivatesItselfAndTheSameRequestGivesTheSamePrior() {
        assertThat(api.get(population + "/active-prior").problem(404)).contains("no active prior");
        assertThat(estimate(", 'activate': false").get("activated").asBoolean()).isFalse();
        JsonNode first = estimate("");
        JsonNode second = estimate("");

        assertThat(api.get(population + "/active-prior").expect(200).get("priorId"))
                .isEqualTo(first.get("recommendedPriorId"))
                .isEqualTo(second.get("comparedPriorId"));
        assertThat(nodes(Estimates.prior(second, "NPMLE", ""))).isEqualTo(nodes(Estimates.prior(first, "NPMLE", "")));
        assertThat(second.at("/comparison/treatments/pulses/largestAbsoluteChange")
                        .asDouble())
                .isZero();
        assertThat(second.at("/priors/0/provenance")).isEqualTo(first.at("/priors/0/provenance"));

        api.delete(population + "/patients/s001").expect(204);
        JsonNode third = estimate(", 'activate': true");
        assertThat(api.get(population + "/active-prior").expect(200).get("priorId"))
                .isEqualTo(third.get("recommendedPriorId"));
        assertThat(third.at("/priors/0/provenance/dataDigest"))
                .isNotEqualTo(first.at("/priors/0/provenance/dataDigest"));
    }

    @Test
    void diagnosesGetTheirOwnPriorsAndGoingBackTakesThemAway() {
        api.put(
                        population + "/patients/odd",
                        "{'diagnosis': 'rare', 'measurements': [{'time': 1, 'observable': 'position', 'value': 2}]}")
                .expect(201);
        JsonNode pooled = Estimates.prior(estimate(""), "NPMLE", "");
        JsonNode split = estimate(", 'byDiagnosis': true, 'activate': true");
        JsonNode stiff = Estimates.prior(split, "NPMLE", "stiff");

        assertThat(split.get("warnings").toString()).contains("GROUP_TOO_SMALL", "'rare'");
        assertThat(api.get(population + "/active-prior")
                        .expect(200)
                        .get("diagnoses")
                        .propertyNames())
                .containsExactly("soft", "stiff");
        assertThat(stiff.get("patients").asInt()).isEqualTo(150);
        assertThat(predictFor("stiff").get("priorId")).isEqualTo(stiff.get("id"));
        assertThat(predictFor("stiff").findValuesAsString("code")).doesNotContain("NO_PRIOR_FOR_DIAGNOSIS");
        assertThat(predictFor("rare").get("priorId")).isEqualTo(split.get("recommendedPriorId"));
        assertThat(predictFor("rare").findValuesAsString("code")).contains("NO_PRIOR_FOR_DIAGNOSIS");
        assertThat(api.post(population + "/predictions", "{'patientId': 's001', 'priorId': " + stiff.get("id") + "}")
                        .expect(201)
                        .findValuesAsString("code"))
                .contains("PRIOR_OF_OTHER_DIAGNOSIS");

        assertThat(activate(pooled).get("diagnoses")).isEmpty();
        assertThat(predictFor("stiff").get("priorId")).isEqualTo(pooled.get("id"));
        assertThat(predictFor("stiff").findValuesAsString("code")).doesNotContain("NO_PRIOR_FOR_DIAGNOSIS");
        assertThat(activate(stiff))
                .isEqualTo(Api.json(
                        "{'priorId': %s, 'diagnoses': {'stiff': %s}}".formatted(pooled.get("id"), stiff.get("id"))));
        assertThat(activate(Estimates.prior(split, "NON_INFORMATIVE", "")).at("/diagnoses/soft"))
                .isEqualTo(Estimates.prior(split, "NON_INFORMATIVE", "soft").get("id"));
    }

    @Test
    void aRequestThatMustFailIsRefusedAtOnce() {
        String path = population + "/estimations";

        assertThat(api.post(path, "{'methods': ['NPML']}").problem(422)).contains("did you mean 'NPMLE'?");
        assertThat(api.post(path, "{'gamma': -1, 'iterations': -1}").problems(422))
                .hasSize(2);
        assertThat(api.post(path, "{'nodes': {'count': 2000000000}}").problem(422))
                .startsWith("nodes.count");
        assertThat(api.post(Fixtures.population("spring") + "/estimations", "{}")
                        .problem(422))
                .contains("no patient");
        assertThat(api.get(path).expect(200).get("total").asInt()).isZero();
        api.get("/estimations/not-an-id").problem(404);
    }

    @Test
    void aFailureIsToldInPlainWords() {
        String model = Fixtures.model("""
                id: never-defined
                timeUnit: h
                parameters: {a: {prior: {distribution: uniform, min: 1, max: 2}}}
                observables: {y: {value: sqrt(a - t), error: {sd: 1}}}""");
        String hopeless = Fixtures.population(model, "patient,time,observable,value\nearly,0,y,1\nlate,5,y,1");

        JsonNode estimation = Estimates.await(api, Estimates.submit(api, hopeless, "{}"), e -> e.has("finishedAt"));

        assertThat(estimation.get("status").asString()).isEqualTo("FAILED");
        assertThat(estimation.get("error").asString()).contains("'late'").doesNotContain("Exception");
        assertThat(estimation.get("priors")).isEmpty();
        api.delete(hopeless + "/patients/late").expect(204);
        assertThat(api.get("/estimations/" + estimation.get("id").asString()).text())
                .contains("for patient [deleted], ")
                .doesNotContain("'late'");
    }

    @Test
    @Slow
    void longFitsLetAShortOneByAndStoreNothingOnceCancelledOrDeleted() {
        String other = Fixtures.population("spring", Fixtures.example("springs.csv"));
        String running = Estimates.submit(api, population, Estimates.ENDLESS);
        Estimates.await(api, running, Estimates::isComputing);
        String doomed = Estimates.submit(api, other, Estimates.ENDLESS);
        Estimates.await(api, doomed, Estimates::isComputing);
        String brief =
                "/estimations/" + estimate(", 'activate': false").get("id").asString();
        api.delete(brief).expect(204);
        String queued = Estimates.submit(api, population, Estimates.ENDLESS);

        for (String estimation : List.of(queued, running, running)) {
            assertThat(api.post(estimation + "/cancel", "")
                            .expect(200)
                            .get("status")
                            .asString())
                    .isEqualTo("CANCELLED");
        }
        api.delete(other).expect(204);

        // A task leaves the queue only when its computation has returned.
        Awaitility.await()
                .atMost(Duration.ofSeconds(30))
                .until(() -> TestService.bean(JdbcClient.class)
                                .sql("select count(*) from scheduled_tasks")
                                .query(Long.class)
                                .single()
                        == 0);
        assertThat(api.get(running).expect(200).get("status").asString()).isEqualTo("CANCELLED");
        assertThat(api.get(population + "/priors").expect(200).get("total").asInt())
                .isZero();
        api.get(doomed).problem(404);
    }

    @Test
    void whatIsInUseCannotBeDeletedExceptWithItsPopulation() {
        String active = "/estimations/" + estimate("").get("id").asString();
        JsonNode spare = estimate("");
        String sparePrior = "/priors/" + spare.get("recommendedPriorId").asString();
        String prediction = "/predictions/" + predictFor("soft").get("id").asString();

        assertThat(api.post(active + "/cancel", "").problem(409)).contains("SUCCEEDED");
        assertThat(api.delete(active).problem(409)).contains("active");
        assertThat(api.delete(sparePrior).problem(409)).contains("part of the estimation");
        api.delete("/estimations/" + spare.get("id").asString()).expect(204);
        api.get(sparePrior).problem(404);

        api.delete(population).expect(204);
        api.get(active).problem(404);
        api.get(prediction).problem(404);
    }
}
