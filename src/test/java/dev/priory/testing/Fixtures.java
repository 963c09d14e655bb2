package dev.priory.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Models and populations in the shared {@link TestService}. */
public final class Fixtures {
    private Fixtures() {}

    public static String example(String file) {
        try {
            return Files.readString(Path.of("examples", file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stores the model unless it is there already, and returns its id. */
    public static String model(String yaml) {
        Api.Reply reply = TestService.api().post("/models", "application/yaml", yaml);
        return reply.expect(reply.status() == 200 ? 200 : 201).get("id").asString();
    }

    public static String oralModel() {
        return model(example("oral-one-compartment.yaml"));
    }

    /** The path of a new, empty population. */
    public static String population(String model) {
        String id = TestService.newId("cohort");
        TestService.api()
                .post("/populations", "{'id': '%s', 'model': '%s'}".formatted(id, model))
                .expect(201);
        return "/populations/" + id;
    }

    /** The path of a new population with the patients of a table. */
    public static String population(String model, String table) {
        String population = population(model);
        TestService.api().post(population + "/imports", "text/csv", table).expect(200);
        return population;
    }
}
