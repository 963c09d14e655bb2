package dev.priory.demo;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Three invented patients on the published vancomycin model. Their doses end just before the present, so each run writes them anew. */
final class VancomycinDemo {
    private static final String ID = "demo-vancomycin";
    private static final String POPULATION = "/populations/" + ID;
    private static final int HOURS_APART = 12;
    private static final int DOSES = 4;
    private static final int MORNING_ROUND = 8;

    private final DemoClient client;

    VancomycinDemo(DemoClient client) {
        this.client = client;
    }

    void run(ZonedDateTime now) throws IOException {
        client.create(ID, "vancomycin-thomson-2009", now.getZone());
        ZonedDateTime lastRound =
                now.truncatedTo(ChronoUnit.HOURS).minusHours(Math.floorMod(now.getHour() - MORNING_ROUND, HOURS_APART));
        OffsetDateTime first = lastRound.minusHours((DOSES - 1L) * HOURS_APART).toOffsetDateTime();
        client.print(
                "%nThree invented patients are in the population '%s'. The target is an AUC over 24 h of 400 to 600.",
                ID);
        show(
                "1",
                "a man of 68, with a level of 19 mg/L",
                dosed(first, Map.of("age", 68, "wt", 82, "scr", 1.2, "female", 0), 19));
        show(
                "2",
                "a woman of 41, with a level of 6.5 mg/L",
                dosed(first, Map.of("age", 41, "wt", 70, "scr", 0.7, "female", 1), 6.5));
        show(
                "3",
                "a woman of 77, before her first dose",
                Map.of("covariates", Map.of("age", 77, "wt", 61, "scr", 1.1, "female", 1)));
    }

    /** With a trough level half an hour before the last dose. */
    private static Map<String, ?> dosed(OffsetDateTime first, Map<String, ?> covariates, double level) {
        return Map.of(
                "timeZero", first.toString(),
                "covariates", covariates,
                "doses",
                        IntStream.range(0, DOSES)
                                .mapToObj(i ->
                                        Map.of("time", i * HOURS_APART, "input", "iv", "amount", 1000, "duration", 2))
                                .toList(),
                "measurements",
                        List.of(Map.of(
                                "time", (DOSES - 1) * HOURS_APART - 0.5, "observable", "level", "value", level)));
    }

    private void show(String patientId, String who, Map<String, ?> record) {
        client.put(POPULATION + "/patients/" + patientId, record);
        JsonNode search =
                client.post(POPULATION + "/regimen-searches", Map.of("patientId", patientId, "target", "auc"));
        client.print("%nPatient %s, %s:", patientId, who);
        for (String role : List.of("current", "recommended")) {
            JsonNode judged = search.path(role);
            if (!judged.isMissingNode()) {
                client.print(
                        "  %-12s %4.0f mg every %.0f h   AUC %4.0f   chance on target %.2f",
                        role,
                        judged.at("/regimen/amount").doubleValue(),
                        judged.at("/regimen/interval").doubleValue(),
                        judged.at("/exposures/auc24/p50").doubleValue(),
                        judged.path("successRate").doubleValue());
            }
        }
        client.print("  %-12s %s", "open", client.page(POPULATION + "/patients/" + patientId));
    }
}
