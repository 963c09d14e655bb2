package dev.priory.platform.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.net.http.HttpRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** Every route, with every role, with and without a limit, on the caller's own population and on another. */
@Slow
class RoutesTest {
    /**
     * The route; the roles that may call it (a, c, v); what its id names, with "service" where limited callers are kept out;
     * the status of an allowed call; and what it leaves in the audit trail. Bodies are empty or wrong, so that nothing changes.
     */
    private static final String TABLE = """
            GET    /api/v2/models                                 acv  -           200  -
            GET    /api/v2/models/{id}                            acv  model       200  -
            POST   /api/v2/models/{id}/simulations                acv  model       422  -
            POST   /api/v2/models                                 a    service     422  CHANGE
            DELETE /api/v2/models/{id}                            a    service     404  CHANGE
            GET    /api/v2/populations                            acv  -           200  -
            POST   /api/v2/populations                            a    service     422  CHANGE
            GET    /api/v2/populations/{id}                       acv  population  200  -
            PATCH  /api/v2/populations/{id}                       a    population  422  CHANGE
            DELETE /api/v2/populations/{id}                       a    population  204  CHANGE
            GET    /api/v2/populations/{id}/patients              acv  population  200  READ
            GET    /api/v2/populations/{id}/patients/{patientId}  acv  population  200  READ
            PUT    /api/v2/populations/{id}/patients/{patientId}  ac   population  422  CHANGE
            POST   /api/v2/populations/{id}/patients/{patientId}/doses         ac   population  422  CHANGE
            POST   /api/v2/populations/{id}/patients/{patientId}/measurements  ac   population  422  CHANGE
            DELETE /api/v2/populations/{id}/patients/{patientId}  ac   population  204  CHANGE
            POST   /api/v2/populations/{id}/imports               ac   population  422  CHANGE
            GET    /api/v2/populations/{id}/export                acv  population  200  READ
            POST   /api/v2/populations/{id}/fhir                  ac   population  422  CHANGE
            GET    /api/v2/populations/{id}/estimations           acv  population  200  -
            POST   /api/v2/populations/{id}/estimations           a    population  422  CHANGE
            GET    /api/v2/estimations/{id}                       acv  estimation  200  -
            GET    /api/v2/estimations/{id}/chains                acv  estimation  200  READ
            POST   /api/v2/estimations/{id}/cancel                a    estimation  409  CHANGE
            DELETE /api/v2/estimations/{id}                       a    estimation  409  CHANGE
            GET    /api/v2/populations/{id}/priors                acv  population  200  -
            POST   /api/v2/populations/{id}/priors                a    population  422  CHANGE
            GET    /api/v2/populations/{id}/active-prior          acv  population  200  -
            PUT    /api/v2/populations/{id}/active-prior          a    population  422  CHANGE
            GET    /api/v2/priors/{id}                            acv  prior       200  -
            GET    /api/v2/priors/{id}/nodes                      acv  prior       200  READ
            GET    /api/v2/priors/{id}/export                     acv  prior       200  READ
            GET    /api/v2/priors/{id}/validation                 acv  prior       200  READ
            DELETE /api/v2/priors/{id}                            a    prior       409  CHANGE
            GET    /api/v2/populations/{id}/predictions           acv  population  200  READ
            POST   /api/v2/populations/{id}/predictions           ac   population  422  PREDICT
            POST   /api/v2/populations/{id}/regimen-searches      ac   population  422  PREDICT
            POST   /api/v2/populations/{id}/measurement-advice    ac   population  422  PREDICT
            GET    /api/v2/predictions/{id}                       acv  prediction  200  READ
            GET    /api/v2/predictions/{id}/risk-assessment       acv  prediction  200  READ
            GET    /api/v2/predictions/{id}/feedback              acv  prediction  200  READ
            DELETE /api/v2/predictions/{id}                       a    prediction  204  CHANGE
            GET    /api/v2/keys                                   a    service     200  READ
            POST   /api/v2/keys                                   a    service     422  CHANGE
            GET    /api/v2/keys/{id}                              a    service     404  READ
            DELETE /api/v2/keys/{id}                              a    service     404  CHANGE
            GET    /api/v2/audit-events                           a    service     200  READ
            GET    /cds-services                                  acv  -           200  -
            POST   /cds-services/{id}                             ac   population  400  PREDICT
            POST   /cds-services/{id}/feedback                    ac   population  400  CHANGE
            GET    /dashboard                                                    acv  -           200  -
            POST   /dashboard/populations                                        a    service     422  CHANGE
            GET    /dashboard/populations/{id}                                   acv  population  200  -
            GET    /dashboard/populations/{id}/import                            ac   population  200  -
            POST   /dashboard/populations/{id}/import/preview                    ac   population  422  READ
            POST   /dashboard/populations/{id}/import                            ac   population  422  CHANGE
            POST   /dashboard/populations/{id}/estimations                       a    population  422  CHANGE
            GET    /dashboard/estimations/{id}                                   acv  estimation  200  READ
            GET    /dashboard/estimations/{id}/progress                          acv  estimation  303  -
            POST   /dashboard/estimations/{id}/cancel                            a    estimation  409  CHANGE
            GET    /dashboard/priors/{id}                                        acv  prior       200  -
            GET    /dashboard/priors/{id}/validation                             acv  prior       200  READ
            POST   /dashboard/populations/{id}/active-prior                      a    population  400  CHANGE
            POST   /dashboard/populations/{id}/previous-prior                    a    population  409  CHANGE
            GET    /dashboard/populations/{id}/figure                            acv  population  200  READ
            GET    /dashboard/populations/{id}/figure/{priorId}                  acv  population  200  READ
            GET    /dashboard/populations/{id}/figure/{priorId}/{patientId}      ac   population  200  PREDICT
            GET    /dashboard/populations/{id}/fits/{priorId}                    acv  population  200  READ
            GET    /dashboard/populations/{id}/fits/{priorId}/{patientId}        ac   population  200  PREDICT
            GET    /dashboard/models                                             acv  -           200  -
            GET    /dashboard/models/{id}                                        acv  model       200  -
            GET    /dashboard/models/{id}/yaml                                   acv  model       200  -
            GET    /dashboard/new-model                                          a    service     200  -
            POST   /dashboard/new-model                                          a    service     400  CHANGE
            POST   /dashboard/new-model/sbml                                     a    service     400  CHANGE
            GET    /dashboard/keys                                               a    service     200  READ
            POST   /dashboard/keys                                               a    service     400  CHANGE
            POST   /dashboard/keys/{id}/revoke                                   a    service     404  CHANGE
            GET    /dashboard/audit                                              a    service     200  READ
            GET    /dashboard/populations/{id}/patients                          acv  population  200  READ
            GET    /dashboard/populations/{id}/patients/{patientId}              acv  population  200  READ
            GET    /dashboard/populations/{id}/new-patient                       ac   population  200  -
            POST   /dashboard/populations/{id}/new-patient                       ac   population  422  CHANGE
            GET    /dashboard/populations/{id}/patients/{patientId}/details      ac   population  200  READ
            POST   /dashboard/populations/{id}/patients/{patientId}/details      ac   population  409  CHANGE
            GET    /dashboard/populations/{id}/patients/{patientId}/record       ac   population  200  READ
            POST   /dashboard/populations/{id}/patients/{patientId}/record/{list} ac   population  422  CHANGE
            GET    /dashboard/populations/{id}/patients/{patientId}/record/{list}/{key} ac   population  409  READ
            POST   /dashboard/populations/{id}/patients/{patientId}/record/{list}/{key} ac   population  422  CHANGE
            POST   /dashboard/populations/{id}/patients/{patientId}/record/doses/{key}/split ac   population  409  CHANGE
            POST   /dashboard/populations/{id}/patients/{patientId}/record/{list}/{key}/remove ac   population  409  CHANGE
            GET    /dashboard/populations/{id}/patients/{patientId}/outlook      ac   population  200  PREDICT
            POST   /dashboard/populations/{id}/patients/{patientId}/predictions  ac   population  303  PREDICT
            GET    /dashboard/populations/{id}/patients/{patientId}/advice       acv  population  200  READ
            POST   /dashboard/populations/{id}/patients/{patientId}/regimens     ac   population  400  PREDICT
            POST   /dashboard/populations/{id}/patients/{patientId}/readings     ac   population  400  PREDICT
            GET    /dashboard/populations/{id}/patients/{patientId}/dosing       ac   population  422  PREDICT
            POST   /dashboard/populations/{id}/patients/{patientId}/decisions    ac   population  422  PREDICT
            GET    /dashboard/predictions/{id}                                   acv  prediction  200  READ
            GET    /dashboard/predictions/{id}/course                            acv  prediction  200  READ
            """;

    private static final Set<String> OPEN = Set.of(
            "GET /swagger-ui.html",
            "GET /v3/api-docs",
            "GET /v3/api-docs.yaml",
            "GET /v3/api-docs/v2",
            "GET /v3/api-docs/v2.yaml",
            "GET /v3/api-docs/v2/swagger-config",
            "GET /",
            "GET /dashboard/",
            "GET /dashboard/sign-in",
            "POST /dashboard/sign-in",
            "GET /dashboard/sign-in/oidc",
            "GET /dashboard/sign-in/callback",
            "POST /dashboard/sign-out");
    private static final List<String> ROLES = List.of("admin", "clinic", "viewer");

    private record Row(String method, String path, String roles, String id, int status, String trace) {
        String route() {
            return method + " " + path;
        }

        boolean isPage() {
            return path.startsWith("/dashboard");
        }

        String path(Map<String, String> ids) {
            return path.replace("{id}", id.equals("model") ? "spring" : ids.getOrDefault(id, "nothing"))
                    .replace("{patientId}", "s001")
                    .replace("{list}", "measurements")
                    .replace("{key}", "none")
                    .replace("{priorId}", ids.get("prior"));
        }
    }

    private final Api admin = TestService.api();
    private final Map<Api, Visitor> visitors = new HashMap<>();
    private final List<Row> rows = TABLE.lines()
            .map(line -> line.split(" +"))
            .map(cell -> new Row(cell[0], cell[1], cell[2], cell[3], Integer.parseInt(cell[4]), cell[5]))
            .toList();

    /** The rows of the routes that v1 has, as they are called there. */
    private List<Row> rowsOfV1() {
        JsonNode paths = admin.send(admin.anonymous("/v3/api-docs")).expect(200).get("paths");
        List<Row> mirrored = rows.stream()
                .map(row -> new Row(
                        row.method(),
                        row.path().replace("/api/v2", "/api/v1"),
                        row.roles(),
                        row.id(),
                        row.status(),
                        row.trace()))
                .filter(row -> paths.path(row.path()).has(row.method().toLowerCase(Locale.ROOT)))
                .toList();
        assertThat(mirrored)
                .hasSize(paths.valueStream().mapToInt(JsonNode::size).sum());
        return mirrored;
    }

    @Test
    void theTableHoldsEveryRoute() {
        Stream<String> served = TestService.bean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .stream()
                .flatMap(mapping -> mapping.getPatternValues().stream()
                        .map(path -> mapping.getMethodsCondition().getMethods().stream()
                                        .map(Enum::name)
                                        .collect(Collectors.joining(","))
                                + " " + path));

        assertThat(served.filter(route -> !OPEN.contains(route)).distinct())
                .containsExactlyInAnyOrderElementsOf(
                        rows.stream().map(Row::route).toList());
    }

    @Test
    void everyRouteAnswersEveryCallerAsTheTableSays() {
        checkEveryCaller(rows);
    }

    @Test
    void theSameRolesAndAuditTrailHoldUnderV1() {
        checkEveryCaller(rowsOfV1());
    }

    private void checkEveryCaller(List<Row> routes) {
        Map<String, String> ids = estimatedPopulation();
        String elsewhere = Fixtures.population("spring").replace("/populations/", "");
        for (String role : ROLES) {
            JsonNode everywhere = Keys.create(role);
            JsonNode own = Keys.create(role, ids.get("population"), elsewhere);
            JsonNode foreign = Keys.create(role, elsewhere);
            for (Row row : routes) {
                boolean mayCall = row.roles().contains(role.substring(0, 1));
                int foreignStatus = switch (row.id()) {
                    case "-", "model" -> row.status();
                    case "service", "population" -> 403;
                    default -> 404;
                };
                boolean shared = row.id().equals("-") || row.id().equals("model");
                check(row, foreign, ids, mayCall && shared, mayCall ? foreignStatus : 403);
                if (!mayCall || row.id().equals("service")) {
                    check(row, own, ids, false, 403);
                    check(row, everywhere, ids, mayCall, mayCall ? row.status() : 403);
                } else if (row.status() == 204) {
                    Map<String, String> doomed = smallPopulation();
                    check(row, Keys.create(role, doomed.get("population")), doomed, true, 204);
                    check(row, everywhere, smallPopulation(), true, 204);
                } else {
                    check(row, own, ids, true, row.status());
                    check(row, everywhere, ids, true, row.status());
                }
            }
        }
        for (Row row : routes) {
            refusesStrangers(row, ids);
        }
    }

    /** A session opens no route of the API, and a bearer token no page. */
    private void refusesStrangers(Row row, Map<String, String> ids) {
        if (row.isPage()) {
            var stranger = new Visitor(admin.address());
            stranger.page("/dashboard/sign-in");
            assertThat(visit(row, stranger, ids).header("Location"))
                    .as(row.route())
                    .startsWith("/dashboard/sign-in");
            assertThat(send(row, admin, ids).status())
                    .as(row.route())
                    .isEqualTo(row.method().equals("GET") ? 303 : 403);
            if (row.method().equals("POST")) {
                Visitor forged = visitor(admin);
                assertThat(forged.send(forged.request(row.path(ids)).POST(HttpRequest.BodyPublishers.noBody()))
                                .problem(403))
                        .as(row.route() + " without the CSRF token")
                        .contains("reload");
            }
        } else {
            Visitor signedIn = visitor(admin);
            assertThat(List.of(
                            send(row, new Api(admin.address(), "priory_unknown"), ids),
                            signedIn.send(signedIn.request(row.path(ids))
                                    .method(row.method(), HttpRequest.BodyPublishers.noBody()))))
                    .as(row.route())
                    .allMatch(reply -> reply.status() == 401);
        }
    }

    private void check(Row row, JsonNode key, Map<String, String> ids, boolean allowed, int status) {
        String what = row.route() + " as " + key.get("role") + " of " + key.get("populations");
        var trail = TestService.bean(JdbcTemplate.class);
        long before = trail.queryForObject("select max(id) from audit_event", Long.class);

        Api.Reply reply = call(row, Keys.client(key), ids);

        assertThat(reply.status()).as(what + ": " + reply.text()).isEqualTo(status);
        List<String> events = trail.queryForList(
                "select action || ' ' || outcome from audit_event where id > ? and caller = ? and route = ?",
                String.class,
                before,
                "key:" + key.get("id").asString(),
                row.route());
        if (!allowed) {
            assertThat(events).as(what).singleElement().asString().endsWith("DENIED");
        } else if (row.trace().equals("-")) {
            assertThat(events).as(what).isEmpty();
        } else {
            assertThat(events)
                    .as(what)
                    .singleElement()
                    .asString()
                    .startsWith(row.trace())
                    .doesNotContain("DENIED");
        }
    }

    private Api.Reply call(Row row, Api client, Map<String, String> ids) {
        return row.isPage() ? visit(row, visitor(client), ids) : send(row, client, ids);
    }

    private Visitor visitor(Api client) {
        return visitors.computeIfAbsent(client, Visitor::of);
    }

    private static Api.Reply visit(Row row, Visitor visitor, Map<String, String> ids) {
        return row.method().equals("GET")
                ? visitor.get(row.path(ids) + "?prior=" + ids.get("prior"))
                : visitor.post(row.path(ids), "count", "0");
    }

    private static Api.Reply send(Row row, Api client, Map<String, String> ids) {
        boolean hasBody = row.method().startsWith("P");
        return client.send(client.anonymous(row.path(ids))
                .header("Authorization", "Bearer " + client.key())
                .header("Content-Type", "application/json")
                .method(
                        row.method(),
                        hasBody
                                ? HttpRequest.BodyPublishers.ofString("{\"wrong\": 1}")
                                : HttpRequest.BodyPublishers.noBody()));
    }

    private Map<String, String> estimatedPopulation() {
        String population = Fixtures.population("spring", Fixtures.example("springs.csv"));
        JsonNode estimation =
                Estimates.run(admin, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 20}}");
        var ids = new HashMap<>(
                predicted(population, estimation.get("recommendedPriorId").asString()));
        ids.put("estimation", estimation.get("id").asString());
        return ids;
    }

    private Map<String, String> smallPopulation() {
        String population = Fixtures.population("spring", "patient,time,observable,value\ns001,1,position,2");
        JsonNode prior = admin.post(population + "/priors", "{'parameters': ['K'], 'nodes': [[20]], 'weights': [1]}")
                .expect(201);
        return predicted(population, prior.get("id").asString());
    }

    private Map<String, String> predicted(String population, String prior) {
        JsonNode prediction = admin.post(
                        population + "/predictions", "{'patientId': 's001', 'priorId': '" + prior + "'}")
                .expect(201);
        return Map.of(
                "population",
                population.replace("/populations/", ""),
                "prior",
                prior,
                "prediction",
                prediction.get("id").asString());
    }

    @Test
    void listsShowALimitedCallerTheirPopulationsAlone() {
        String one = Fixtures.population("spring").replace("/populations/", "");
        Fixtures.population("spring");
        Api limited = Keys.client("viewer", one);

        JsonNode page = limited.get("/populations?size=1").expect(200);
        assertThat(page.findValuesAsString("id")).containsExactly(one);
        assertThat(page.get("total").asInt()).isOne();
        assertThat(limited.send(limited.anonymous("/cds-services").header("Authorization", "Bearer " + limited.key()))
                        .expect(200)
                        .findValuesAsString("id"))
                .containsExactly(one);
    }

    @Test
    void aStrangersIdLooksLikeOneThatNamesNothing() {
        Map<String, String> ids = smallPopulation();
        Api stranger = Keys.client("admin", Fixtures.population("spring").replace("/populations/", ""));
        String denied = stranger.get("/predictions/" + ids.get("prediction")).text();
        admin.delete("/predictions/" + ids.get("prediction")).expect(204);

        assertThat(admin.get("/predictions/" + ids.get("prediction")).text()).isEqualTo(denied);
        assertThat(stranger.send(stranger.request("/priors/" + ids.get("prior"))
                                .method("HEAD", HttpRequest.BodyPublishers.noBody()))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void aRouteWithoutARuleIsDenied() {
        var request = new MockHttpServletRequest("GET", "/api/v2/new");
        request.setAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE, "/api/v2/new");

        assertThatThrownBy(() -> TestService.bean(RouteGuard.class)
                        .preHandle(request, new MockHttpServletResponse(), new Object()))
                .hasMessageContaining("open to nobody");
        admin.send(admin.anonymous("/actuator").header("Authorization", "Bearer " + admin.key()))
                .problem(403);
    }
}
