package dev.priory.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** One dose or measurement at a time. */
class RecordAdditionsTest {
    private final Api api = TestService.api();
    private final String population = Fixtures.population(Fixtures.model(Clinic.MODEL));
    private final String patient = population + "/patients/a";

    private static List<Double> times(JsonNode record, String list) {
        return record.get(list)
                .valueStream()
                .map(entry -> entry.get("time").asDouble())
                .toList();
    }

    private int[] atOnce(List<Callable<Api.Reply>> requests) throws InterruptedException, ExecutionException {
        ExecutorService clients = Executors.newFixedThreadPool(8);
        try {
            int[] statuses = new int[requests.size()];
            List<Future<Api.Reply>> replies = clients.invokeAll(requests);
            for (int i = 0; i < statuses.length; i++) {
                statuses[i] = replies.get(i).get().status();
            }
            return statuses;
        } finally {
            clients.shutdown();
        }
    }

    @Test
    void clientsThatAddAtOnceLoseNothing() throws Exception {
        api.put(patient, "{'covariates': {'wt': 61}}").expect(201);

        int[] statuses = atOnce(IntStream.range(0, 40)
                .<Callable<Api.Reply>>mapToObj(i -> () -> i % 2 == 0
                        ? api.post(patient + "/doses", "{'time': %d, 'input': 'iv', 'amount': 9}".formatted(i))
                        : api.post(
                                patient + "/measurements",
                                "{'time': %d, 'observable': 'level', 'value': 2}".formatted(i)))
                .toList());

        JsonNode record = api.get(patient).expect(200);
        assertThat(statuses).containsOnly(201);
        assertThat(times(record, "doses"))
                .isEqualTo(IntStream.range(0, 20).mapToObj(i -> 2.0 * i).toList());
        assertThat(times(record, "measurements"))
                .isEqualTo(IntStream.range(0, 20).mapToObj(i -> 2.0 * i + 1).toList());
        assertThat(record.at("/covariates/wt").asDouble()).isEqualTo(61);
    }

    @Test
    void aDoseThatIsSentManyTimesCountsOnce() throws Exception {
        api.put(patient, "{}").expect(201);

        int[] statuses = atOnce(IntStream.range(0, 8)
                .<Callable<Api.Reply>>mapToObj(
                        i -> () -> api.post(patient + "/doses", "{'time': 0, 'input': 'iv', 'amount': 9}"))
                .toList());

        assertThat(statuses).containsOnlyOnce(201).containsOnly(201, 409);
        assertThat(times(api.get(patient).expect(200), "doses")).containsExactly(0.0);
    }

    @Test
    void aDoseOfAStoredSeriesIsKnownInAnyUnit() {
        api.put(patient, "{'doses': [{'time': 0, 'input': 'iv', 'amount': 1000, 'count': 3, 'interval': 12}]}")
                .expect(201);
        String gram = "{'time': %d, 'input': 'iv', 'amount': 1, 'unit': 'g'}";

        api.post(patient + "/doses", gram.formatted(24)).expect(409);
        assertThat(times(api.post(patient + "/doses", gram.formatted(36)).expect(201), "doses"))
                .containsExactly(0.0, 36.0);
    }

    @Test
    void clockTimesCountFromTheFirstOneAndAcrossOffsets() {
        api.put(patient, "{}").expect(201);
        api.post(patient + "/doses", "{'at': '2026-03-28T20:00:00+01:00', 'input': 'iv', 'amount': 9}")
                .expect(201);

        JsonNode record = api.post(
                        patient + "/measurements",
                        "{'at': '2026-03-29 08:30:00+0200', 'observable': 'level', 'value': 2}")
                .expect(201);

        assertThat(record).isEqualTo(api.get(patient).expect(200));
        assertThat(record.get("timeZero").asString()).isEqualTo("2026-03-28T20:00:00+01:00");
        assertThat(times(record, "measurements")).containsExactly(11.5);
    }

    @Test
    void aRefusalNamesTheFieldThatWasSentAndStoresNothing() {
        JsonNode before = api.put(patient, "{'doses': [{'time': 0, 'input': 'iv', 'amount': 9}]}")
                .expect(201);

        assertThat(api.post(patient + "/doses", "{'time': 1, 'input': 'iv', 'amount': -9}")
                        .problem(422))
                .startsWith("amount: ");
        assertThat(api.post(patient + "/doses", "{'input': 'iv', 'amount': 9}").problem(422))
                .contains("either time");
        assertThat(api.post(patient + "/doses", "{'at': '2026-03-02T08:00:00Z', 'input': 'iv', 'amount': 9}")
                        .problem(422))
                .contains("no timeZero");
        assertThat(api.post(patient + "/measurements", "{'time': 1, 'observable': 'level', 'value': 2, 'unit': 'kg'}")
                        .problem(422))
                .startsWith("unit: ");
        api.post(population + "/patients/b/doses", "{'time': 1, 'input': 'iv', 'amount': 9}")
                .expect(404);
        assertThat(api.get(patient).expect(200)).isEqualTo(before);
    }
}
