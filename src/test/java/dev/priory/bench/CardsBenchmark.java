package dev.priory.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Inpatient;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Cards of the bundled adult vancomycin models, one call at a time. Each call is for another patient, so no cache answers it. */
public final class CardsBenchmark {
    private static final int WARM_UP = 20;
    private static final int CALLS = 50;

    private CardsBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        try (var service = new FreshService()) {
            Api api = service.admin();
            for (String model : List.of("vancomycin-thomson-2009", "vancomycin-goti-2018")) {
                api.post("/populations", "{'id': '%s', 'model': '%<s'}".formatted(model))
                        .expect(201);
                time(api, model, "patient-view", Inpatient::viewed);
                time(api, model, "order-sign", patient -> patient.signing(1500));
            }
        }
    }

    private static void time(Api api, String model, String hook, Function<Inpatient, String> calling) {
        var random = new SplittableRandom(hook.hashCode());
        double[] millis = new double[WARM_UP + CALLS];
        for (int i = 0; i < millis.length; i++) {
            double creatinine = random.nextDouble(0.7, 1.6);
            String call = calling.apply(new Inpatient(
                    Instant.now().truncatedTo(ChronoUnit.MINUTES),
                    random.nextDouble(55, 100),
                    creatinine,
                    creatinine * random.nextDouble(10, 18)));
            long start = System.nanoTime();
            JsonNode cards = Inpatient.cards(api, "/populations/" + model, call);
            millis[i] = (System.nanoTime() - start) / 1e6;
            assertThat(cards.at("/0/summary").asString()).startsWith("Chance of success");
        }
        Arrays.sort(millis, WARM_UP, millis.length);
        System.out.printf(
                Locale.ROOT,
                "%-24s %-12s first %4.0f ms; after %d calls: median %3.0f ms, slowest of %d %3.0f ms%n",
                model,
                hook,
                millis[0],
                WARM_UP,
                millis[WARM_UP + CALLS / 2],
                CALLS,
                millis[millis.length - 1]);
    }
}
