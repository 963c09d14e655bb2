package dev.priory.platform.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

class KeysTest {
    private final Api admin = TestService.api();
    private final JdbcTemplate jdbc = TestService.bean(JdbcTemplate.class);

    @Test
    void theSecretIsShownOnceAndNeverStored() {
        JsonNode key = Keys.create("clinic");
        String secret = key.get("key").asString();

        assertThat(secret).matches("priory_[\\w-]{43}");
        assertThat(admin.get("/keys/" + key.get("id").asString()).expect(200).propertyNames())
                .containsExactlyInAnyOrder("id", "name", "role", "createdAt");
        assertThat(admin.get("/keys").text()).contains(key.get("id").asString()).doesNotContain(secret);
        assertThat(jdbc.queryForList("select api_key::text from api_key", String.class))
                .noneMatch(row -> row.contains(secret.substring(7)));
    }

    @Test
    @Slow
    void aRevocationHoldsHereAtOnceAndReachesOtherProcessesInSeconds() {
        JsonNode key = Keys.create("viewer");
        String path = "/keys/" + key.get("id").asString();
        var otherProcess = new ApiKeys(jdbc);
        Keys.client(key).get("/models").expect(200);
        assertThat(otherProcess.callerOf(key.get("key").asString())).isPresent();

        admin.delete(path).expect(204);

        Keys.client(key).get("/models").problem(401);
        Awaitility.await()
                .atMost(Duration.ofSeconds(10))
                .until(() -> otherProcess.callerOf(key.get("key").asString()).isEmpty());
        JsonNode revokedAt = admin.get(path).expect(200).required("revokedAt");
        admin.delete(path).expect(204);
        assertThat(admin.get(path).expect(200).get("revokedAt")).isEqualTo(revokedAt);
    }

    @Test
    void aGrantEndsWithItsPopulationAndDoesNotWiden() {
        String population = Fixtures.population("spring");
        String id = population.replace("/populations/", "");
        Api limited = Keys.client("viewer", id);

        admin.delete(population).expect(204);
        admin.post("/populations", "{'id': '" + id + "', 'model': 'spring'}").expect(201);

        limited.get(population).problem(403);
        assertThat(limited.get("/populations").expect(200).get("items")).isEmpty();
    }

    @Test
    void mistakesAreLocated() {
        assertThat(admin.post("/keys", "{'name': 'x', 'role': 'clinc'}").problem(422))
                .contains("role: ", "'clinic'");
        assertThat(admin.post("/keys", "{'name': ' ', 'role': 'admin'}").problem(422))
                .startsWith("name");
        assertThat(admin.post("/keys", "{'name': 'x', 'role': 'admin', 'populations': []}")
                        .problem(422))
                .startsWith("populations:");
        assertThat(admin.post("/keys", "{'name': 'x', 'role': 'admin', 'populations': ['nowhere']}")
                        .problem(422))
                .startsWith("populations[0]");
        assertThat(admin.post("/keys", "{'name': 'x', 'role': 'admin', 'populations': [null]}")
                        .problem(422))
                .startsWith("populations[0]");
    }
}
