package dev.priory.bench;

import dev.priory.testing.Api;
import java.io.BufferedWriter;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Imports a million rows over HTTP into a service with a fresh embedded database, and exports them again. */
public final class ImportBenchmark {
    private static final int PATIENTS = 50_000;
    private static final int ROWS_EACH = 20;

    private ImportBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        try (var service = new FreshService()) {
            Api api = service.admin();
            api.post("/populations", "{'id': 'large', 'model': 'one-compartment-oral'}")
                    .expect(201);
            Path table = table(service.folder.resolve("table.csv"));

            long start = System.nanoTime();
            JsonNode result = api.send(
                            api.request("/populations/large/imports").POST(HttpRequest.BodyPublishers.ofFile(table)))
                    .expect(200);
            System.out.printf(
                    "Import of %d MB: %.1f s in a heap of %d MB: %s%n",
                    Files.size(table) >> 20,
                    secondsSince(start),
                    Runtime.getRuntime().maxMemory() >> 20,
                    result);

            start = System.nanoTime();
            try (Stream<String> lines = HttpClient.newHttpClient()
                    .send(api.request("/populations/large/export").build(), HttpResponse.BodyHandlers.ofLines())
                    .body()) {
                System.out.printf("Export of %d rows: %.1f s%n", lines.count() - 1, secondsSince(start));
            }
        }
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }

    private static Path table(Path file) throws IOException {
        var random = new SplittableRandom(1);
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("patient,time,observable,value,unit,amount,wt\n");
            for (int patient = 0; patient < PATIENTS; patient++) {
                int weight = random.nextInt(45, 110);
                for (int row = 0; row < ROWS_EACH; row++) {
                    out.write("p" + patient + "," + 6 * row
                            + (row % 4 == 0
                                    ? ",,,mg,600,"
                                    : ",level," + random.nextInt(1000, 200_000) / 10.0 + ",ng/mL,,")
                            + weight + "\n");
                }
            }
        }
        return file;
    }
}
