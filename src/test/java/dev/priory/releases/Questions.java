package dev.priory.releases;

import static dev.priory.releases.Scenario.API;

import dev.priory.testing.Api;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** What a release is asked about the database that {@link Scenario} filled. Later code has to give the same answers. */
final class Questions {
    /** The baseline of a sampled prior has 2,048 nodes. Its summary and its predictions stand for them, in less space. */
    static final int MOST_NODES_LISTED = 500;

    private final Api api;
    private final List<Exchange> asked = new ArrayList<>();

    private Questions(Api api) {
        this.api = api;
    }

    /** Everything that is stored, and what each key may see. */
    static List<Exchange> reads(Api api, Collection<String> keys) {
        var questions = new Questions(api);
        // The trail comes first, and in parts, because reading adds to it.
        questions.get(API + "/audit-events?action=CHANGE");
        questions.get(API + "/audit-events?action=PREDICT");
        for (String key : ids(questions.get(API + "/keys"))) {
            questions.get(API + "/audit-events?caller=key:" + key);
        }
        for (String key : keys) {
            for (String path : List.of(API + "/populations", Scenario.SAMPLED, API + "/keys")) {
                questions.asked.add(Exchange.send(api, "GET", path, key, null));
            }
        }
        questions.models().forEach(questions::get);
        ids(questions.get(API + "/populations")).forEach(id -> questions.readPopulation(API + "/populations/" + id));
        return questions.asked;
    }

    private void readPopulation(String population) {
        get(population);
        get(population + "/export");
        ids(get(population + "/patients")).forEach(id -> get(population + "/patients/" + id));
        asked.add(Exchange.send(api, "GET", population + "/active-prior", null, null));
        for (String id : ids(get(population + "/estimations"))) {
            get(API + "/estimations/" + id);
            get(API + "/estimations/" + id + "/chains");
        }
        for (JsonNode summary : get(population + "/priors").get("items")) {
            String prior = API + "/priors/" + summary.get("id").asString();
            if (summary.get("nodeCount").asInt() <= MOST_NODES_LISTED) {
                get(prior + "/nodes");
            }
            if (summary.path("recommended").asBoolean(false)) {
                get(prior);
                asked.add(Exchange.send(api, "GET", prior + "/validation", null, null));
            }
        }
        for (String id : ids(get(population + "/predictions"))) {
            List.of("", "/feedback", "/risk-assessment").forEach(part -> get(API + "/predictions/" + id + part));
        }
    }

    /** A simulation of each model, and a prediction, a regimen search and measurement advice from each prior. */
    static List<Exchange> computations(Api api) {
        var questions = new Questions(api);
        for (String model : questions.models()) {
            JsonNode inputs = Exchange.get(api, model).answer().path("inputs");
            List<String> doses = inputs.propertyNames().stream()
                    .map("{'time': 0, 'input': '%s', 'amount': 100}"::formatted)
                    .toList();
            questions.post(model + "/simulations", "{'times': [0.5, 1], 'doses': %s}".formatted(doses));
        }
        for (String population : List.of(Scenario.WARD, Scenario.SAMPLED)) {
            ids(Exchange.get(api, population + "/priors").answer())
                    .forEach(prior -> questions.consult(population, prior));
        }
        // These take the active prior of each diagnosis, and one has a record that is in doubt.
        for (String patient : List.of("p0", "p1", "charted", "kept-misfit")) {
            questions.post(Scenario.WARD + "/predictions", "{'patientId': '%s'}".formatted(patient));
        }
        return questions.asked;
    }

    private void consult(String population, String prior) {
        String start = "{'patientId': 'full', 'priorId': '" + prior + "', ";
        post(population + "/predictions", start + "'times': [5, 20]}");
        post(
                population + "/regimen-searches",
                start + "'start': 24, 'amounts': [300, 600], 'intervals': [12], 'count': 3,"
                        + " 'success': 'trough(level, lastDose, courseEnd) >= 3', 'safety': 'peak(level, lastDose, courseEnd) <= 25'}");
        post(
                population + "/measurement-advice",
                start + "'underTreatment': true, 'candidates': [{'times': [35], 'lowerLimit': 0.5}]}");
    }

    /** Deletes patients, and reads what named them. */
    static List<Exchange> deletions(Api api) {
        var questions = new Questions(api);
        new TreeMap<>(Scenario.TO_DELETE).forEach((population, patient) -> {
            questions.asked.add(Exchange.send(api, "DELETE", population + "/patients/" + patient, null, null)
                    .succeeded());
            questions.get(population + "/patients");
            for (String id : ids(Exchange.get(api, population + "/estimations").answer())) {
                Exchange estimation = Exchange.get(api, API + "/estimations/" + id);
                if (estimation.answer().toString().contains("[deleted]")) {
                    questions.asked.add(estimation);
                }
                questions.get(estimation.path() + "/chains");
            }
        });
        return questions.asked;
    }

    /** The list itself is not kept, since a later release may bundle more models. */
    private List<String> models() {
        return ids(Exchange.get(api, API + "/models").answer()).stream()
                .map(id -> API + "/models/" + id)
                .toList();
    }

    private static List<String> ids(JsonNode page) {
        return page.get("items")
                .valueStream()
                .map(item -> item.get("id").asString())
                .toList();
    }

    private JsonNode get(String path) {
        Exchange exchange = Exchange.get(api, path);
        asked.add(exchange);
        return exchange.answer();
    }

    private void post(String path, String json) {
        asked.add(Exchange.send(api, "POST", path, null, Api.json(json)).succeeded());
    }
}
