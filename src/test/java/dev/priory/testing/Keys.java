package dev.priory.testing;

import tools.jackson.databind.JsonNode;

/** Clients of the shared {@link TestService} with keys of their own. */
public final class Keys {
    private Keys() {}

    /** The answer to making a key. Without populations, it opens all. */
    public static JsonNode create(String role, String... populations) {
        String limit = populations.length == 0 ? "" : ", 'populations': ['" + String.join("', '", populations) + "']";
        return TestService.api()
                .post("/keys", "{'name': '%s', 'role': '%s'%s}".formatted(TestService.newId(role), role, limit))
                .expect(201);
    }

    public static Api client(JsonNode key) {
        return new Api(TestService.api().address(), key.get("key").asString());
    }

    public static Api client(String role, String... populations) {
        return client(create(role, populations));
    }
}
