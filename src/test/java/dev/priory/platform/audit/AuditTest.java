package dev.priory.platform.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.TestService;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

class AuditTest {
    private final Api admin = TestService.api();
    private final JdbcTemplate jdbc = TestService.bean(JdbcTemplate.class);
    private final String population = Fixtures.population("spring");
    private final String id = population.replace("/populations/", "");

    private List<String> events(String query) {
        return admin.get("/audit-events?population=" + id + query)
                .expect(200)
                .get("items")
                .valueStream()
                .map(e -> Stream.of("action", "outcome", "patientId", "resource")
                        .map(field -> e.path(field).asString("-"))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private String activatePrior() {
        String prior = admin.post(
                        population + "/priors", "{'parameters': ['K'], 'nodes': [[20], [30]], 'weights': [1, 1]}")
                .expect(201)
                .get("id")
                .asString();
        admin.put(population + "/active-prior", "{'priorId': '" + prior + "'}").expect(200);
        return prior;
    }

    @Test
    void theTrailTellsWhoDidWhatToWhom() {
        String prior = activatePrior();
        JsonNode key = Keys.create("clinic", id);
        Api clinic = Keys.client(key);
        String caller = "&caller=key:" + key.get("id").asString();

        clinic.put(population + "/patients/p", "{}").expect(201);
        clinic.put(population + "/patients/p", "{'wrong': 1}").problem(422);
        clinic.post(population + "/imports?dryRun=true", "text/csv", Fixtures.example("springs.csv"))
                .expect(200);
        String prediction = clinic.post(population + "/predictions", "{'patientId': 'p'}")
                .expect(201)
                .get("id")
                .asString();
        clinic.get("/predictions/" + prediction).expect(200);
        clinic.delete("/predictions/" + prediction).problem(403);
        clinic.get(population + "/predictions?patientId=p").expect(200);
        clinic.get(population + "/patients/" + "q".repeat(4000)).problem(404);
        clinic.delete(population + "/patients/p").expect(204);
        admin.delete(population).expect(204);

        assertThat(events(caller))
                .containsExactly(
                        "CHANGE SUCCEEDED p -",
                        "READ FAILED " + "q".repeat(128) + " -",
                        "READ SUCCEEDED p -",
                        "CHANGE DENIED p " + prediction,
                        "READ SUCCEEDED p " + prediction,
                        "PREDICT SUCCEEDED p " + prediction,
                        "READ SUCCEEDED - -",
                        "CHANGE FAILED p -",
                        "CHANGE SUCCEEDED p -");
        String ofPrior = "CHANGE SUCCEEDED - " + prior;
        assertThat(events("&caller=admin"))
                .containsExactly("CHANGE SUCCEEDED - -", ofPrior, ofPrior, "CHANGE SUCCEEDED - -");
        assertThat(events("&patientId=p&action=READ&size=1&page=1")).containsExactly("READ SUCCEEDED p " + prediction);
        assertThat(events("&to=2001-01-01T00:00:00Z")).isEmpty();
        assertThat(events("&from=2001-01-01T00:00:00Z")).hasSize(13);
        assertThat(admin.get("/audit-events?from=yesterday").problem(400)).startsWith("from");
    }

    @Test
    void whatCannotBeEnteredInTheTrailDoesNotHappen() {
        activatePrior();
        admin.put(population + "/patients/p", "{'diagnosis': 'private'}").expect(201);
        jdbc.execute("alter table audit_event add constraint refuse check (population_id <> '" + id + "') not valid");
        try {
            assertThat(admin.get(population + "/patients/p").problem(500)).doesNotContain("private");
            admin.get(population + "/export").problem(500);
            admin.delete(population + "/patients/p").problem(500);
            admin.post(population + "/predictions", "{'patientId': 'p'}").problem(500);
        } finally {
            jdbc.execute("alter table audit_event drop constraint refuse");
        }

        admin.get(population + "/patients/p").expect(200);
        assertThat(admin.get(population + "/predictions").expect(200).get("items"))
                .isEmpty();
    }

    /** Searches every table, so that one added later is held to the same promise. */
    @Test
    void aDeletedPatientLeavesTheirIdInTheTrailAndNoMoreThanTheDocsSay() {
        String patient = TestService.newId("erased");
        admin.post(
                        population + "/imports",
                        "text/csv",
                        Fixtures.example("springs.csv") + patient + ",1,position,3.14159271,cm,soft\n")
                .expect(200);
        Estimates.run(admin, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 20}}");
        admin.post(population + "/predictions", "{'patientId': '" + patient + "'}")
                .expect(201);
        assertThat(tablesHolding("3.14159271")).contains("patient", "prediction");

        admin.delete(population + "/patients/" + patient).expect(204);

        assertThat(tablesHolding(patient)).containsExactly("audit_event");
        assertThat(tablesHolding("3.14159271")).isSubsetOf("prior_content");
    }

    @Test
    void aWarningNamesAPatientUntilTheyAreDeleted() {
        String worst = TestService.newId("outlier");
        String next = TestService.newId("O'Brien$1");
        admin.post(
                        population + "/imports",
                        "text/csv",
                        Fixtures.example("springs.csv") + worst + ",1,position,90,cm,soft\n" + next
                                + ",1,position,60,cm,soft\n")
                .expect(200);
        JsonNode estimation = Estimates.run(
                admin,
                population,
                "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 200}, 'iterations': 5}");
        String path = "/estimations/" + estimation.get("id").asString();
        assertThat(estimation.get("warnings").toString())
                .contains("worst '" + worst + "' (by ", ", '" + next + "' (by ");

        admin.delete(population + "/patients/" + worst).expect(204);

        assertThat(admin.get(path).text()).contains("worst [deleted] (by ", ", '" + next + "' (by ");
        assertThat(tablesHolding(worst)).containsExactly("audit_event");
        admin.delete(population + "/patients/" + next).expect(204);
        assertThat(tablesHolding(next)).containsExactly("audit_event");
    }

    private List<String> tablesHolding(String text) {
        return jdbc.queryForList("select tablename from pg_tables where schemaname = 'public'", String.class).stream()
                .filter(table -> jdbc.queryForObject(
                        "select exists (select from " + table + " r where strpos(r::text, ?) > 0)",
                        Boolean.class,
                        text))
                .toList();
    }
}
