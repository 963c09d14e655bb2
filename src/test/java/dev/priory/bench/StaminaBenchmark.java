package dev.priory.bench;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.SyntheticVancomycin;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** The example cycles from import to an active prior: in a new release, in a new service, and in one that has worked for long. The arguments are the release's jar and the minutes of work. */
public final class StaminaBenchmark {
    private StaminaBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        double minutes = arguments.length > 1 ? Double.parseDouble(arguments[1]) : 60;
        try (var worn = Contestant.present()) {
            work(worn.api(), minutes);
            double old = cycles(worn.api());
            worn.api()
                    .send(worn.api().request("").uri(URI.create(worn.api().address() + "/actuator/prometheus")))
                    .text()
                    .lines()
                    .filter(line -> line.startsWith("priory_solver_steps"))
                    .forEach(System.out::println);
            System.out.printf(Locale.ROOT, "After %.0f minutes of work: %.1f s%n", minutes, old);
        }
        try (var fresh = Contestant.present()) {
            System.out.printf(Locale.ROOT, "A new service: %.1f s%n", cycles(fresh.api()));
        }
        try (var release = Contestant.release(arguments[0])) {
            System.out.printf(Locale.ROOT, "A new release: %.1f s%n", cycles(release.api()));
        }
    }

    private static double cycles(Api api) {
        return Contestant.seconds(() -> Estimates.run(api, population(api, "cycles", "gyncycle", "cycles.csv"), "{}"));
    }

    private static String population(Api api, String id, String model, String example) {
        api.post("/populations", "{'id': '%s', 'model': '%s'}".formatted(id, model))
                .expect(201);
        api.post("/populations/" + id + "/imports", "text/csv", Fixtures.example(example))
                .expect(200);
        return "/populations/" + id;
    }

    /** A round starts each minute: a new model, its estimation, predictions, searches, an export and mistakes. GynCycle itself is left untouched. */
    private static void work(Api api, double minutes) throws InterruptedException {
        long start = System.nanoTime();
        for (int round = 0; round < minutes; round++) {
            var ward = new DrugWard(api, "ward" + round, SyntheticVancomycin.values()[round % 3].cohort(round, 40));
            Estimates.run(
                    api,
                    ward.path(),
                    round % 4 == 0 ? "{'methods': ['NPMLE'], 'nodes': {'strategy': 'SOBOL', 'count': 2000}}" : "{}");
            for (int call = 0; call < 20; call++) {
                api.post(ward.path() + "/predictions", ward.prediction(call % 10 == 0))
                        .expect(201);
                String whole = ward.prediction(false);
                api.post(ward.path() + "/predictions", whole.substring(0, whole.length() * call / 20 + 1))
                        .problems(400);
            }
            api.post(ward.path() + "/regimen-searches", ward.search()).expect(200);
            api.get(ward.path() + "/export");
            if (round % 10 == 0) {
                Estimates.run(api, population(api, "springs" + round, "spring", "springs.csv"), "{}");
            }
            TimeUnit.NANOSECONDS.sleep(start + TimeUnit.MINUTES.toNanos(round + 1) - System.nanoTime());
        }
    }
}
