package dev.priory.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.priors.PriorNodes;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Models;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jsoup.nodes.Document;
import tools.jackson.databind.json.JsonMapper;

/**
 * Times the dashboard's answers for 10,000 GynCycle patients, over HTTP on loopback. The patients are copies of the example
 * cycles, and the prior is imported: 4,000 nodes scattered about the nominal values.
 */
public final class DashboardBenchmark {
    private static final int PATIENTS = 10_000;
    private static final int NODES = 4_000;
    private static final int REPEATS = 5;
    private static final String POPULATION = "/populations/large";

    private DashboardBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        try (var service = new FreshService()) {
            Api api = service.admin();
            api.post("/populations", "{'id': 'large', 'model': 'gyncycle'}").expect(201);
            String prior = api.post(POPULATION + "/priors", "application/json", prior())
                    .expect(201)
                    .get("id")
                    .asString();
            api.put(POPULATION + "/active-prior", "{'priorId': '" + prior + "'}")
                    .expect(200);
            Visitor visitor = Visitor.of(api);
            String pages = "/dashboard" + POPULATION;

            String table = table();
            long start = System.nanoTime();
            Document preview = Visitor.html(visitor.upload(pages + "/import/preview", table), 200);
            System.out.printf(
                    "Preview of %d MB and %d rows: %d ms%n",
                    table.length() >> 20, table.lines().count() - 1, millisSince(start));
            start = System.nanoTime();
            visitor.upload(
                            pages + "/import?fingerprint="
                                    + preview.expectFirst("[name=fingerprint]").val(),
                            table)
                    .expect(303);
            System.out.printf("Its import: %d ms%n%n", millisSince(start));

            System.out.printf("%-32s %9s %18s %6s%n", "", "first, ms", "median after, ms", "kB");
            time(visitor, "Populations", i -> "/dashboard");
            time(visitor, "A population", i -> pages);
            time(visitor, "The last page of patients", i -> pages + "/patients?page=199");
            time(visitor, "A search for patients", i -> pages + "/patients?search=99" + i);
            time(visitor, "A patient's record", i -> pages + "/patients/p" + i);
            time(visitor, "Their rates and bands", i -> pages + "/patients/p" + i + "/outlook");
            time(visitor, "A prior", i -> "/dashboard/priors/" + prior);
            time(visitor, "The figure's frame", i -> pages + "/figure?prior=" + prior);
            time(visitor, "A row of the figure", i -> pages + "/figure/" + prior + "/p" + i + "?prior=" + prior);
            time(visitor, "The model", i -> "/dashboard/models/gyncycle");
            time(visitor, "The audit trail", i -> "/dashboard/audit");
        }
    }

    /** Each repeat is for another patient, where the page has one. */
    private static void time(Visitor visitor, String name, IntFunction<String> path) {
        long[] millis = new long[1 + REPEATS];
        int size = 0;
        for (int i = 0; i < millis.length; i++) {
            long start = System.nanoTime();
            Api.Reply reply = visitor.get(path.apply(i));
            millis[i] = millisSince(start);
            assertThat(reply.status()).as(reply.text()).isEqualTo(200);
            size = reply.text().length();
        }
        Arrays.sort(millis, 1, millis.length);
        System.out.printf("%-32s %9d %18d %6d%n", name, millis[0], millis[1 + REPEATS / 2], size / 1000);
    }

    private static long millisSince(long start) {
        return (System.nanoTime() - start) / 1_000_000;
    }

    private static String prior() {
        ParameterSpace space = Models.bundled("gyncycle").space();
        var random = new Random(1);
        double[][] nodes = new double[NODES][];
        Arrays.setAll(
                nodes,
                k -> Arrays.stream(space.nominal())
                        .map(value -> value * Math.exp(0.05 * random.nextGaussian()))
                        .toArray());
        double[] weights = new double[NODES];
        Arrays.fill(weights, 1.0 / NODES);
        return JsonMapper.shared().writeValueAsString(new PriorNodes(space.names(), nodes, weights));
    }

    private static String table() {
        List<String> lines = Fixtures.example("cycles.csv").lines().toList();
        List<List<String>> women = List.copyOf(lines.stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        line -> line.substring(0, line.indexOf(',')), TreeMap::new, Collectors.toList()))
                .values());
        var table = new StringBuilder(lines.get(0)).append('\n');
        for (int patient = 0; patient < PATIENTS; patient++) {
            for (String line : women.get(patient % women.size())) {
                table.append('p')
                        .append(patient)
                        .append(line, line.indexOf(','), line.length())
                        .append('\n');
            }
        }
        return table.toString();
    }
}
