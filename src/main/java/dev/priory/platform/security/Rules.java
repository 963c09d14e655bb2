package dev.priory.platform.security;

import static dev.priory.platform.security.Role.ADMIN;
import static dev.priory.platform.security.Role.CLINIC;
import static dev.priory.platform.security.Role.VIEWER;
import static dev.priory.platform.security.Rule.Scope.ESTIMATION;
import static dev.priory.platform.security.Rule.Scope.POPULATION;
import static dev.priory.platform.security.Rule.Scope.PREDICTION;
import static dev.priory.platform.security.Rule.Scope.PRIOR;
import static dev.priory.platform.security.Rule.Scope.SHARED;
import static dev.priory.platform.security.Rule.Scope.WHOLE_SERVICE;
import static dev.priory.platform.security.Rule.Trace.CHANGE;
import static dev.priory.platform.security.Rule.Trace.NONE;
import static dev.priory.platform.security.Rule.Trace.PREDICT;
import static dev.priory.platform.security.Rule.Trace.READ;
import static dev.priory.platform.security.Rule.Trace.STREAM;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who may call what. A route that is not listed here is denied to everyone. */
final class Rules {
    /** These hold no data, and anyone may GET them. */
    static final List<String> OPEN = List.of(
            "/",
            "/dashboard/",
            "/assets/**",
            "/actuator/health",
            "/actuator/health/liveness",
            "/actuator/health/readiness",
            "/swagger-ui.html",
            "/swagger-ui/**",
            "/v3/api-docs",
            "/v3/api-docs.yaml",
            "/v3/api-docs/v2",
            "/v3/api-docs/v2.yaml",
            "/v3/api-docs/v2/swagger-config");

    /** The dashboard's ways in and out, which show nothing but the sign-in page. */
    static final Set<String> SIGN_IN = Set.of(
            "GET /dashboard/sign-in",
            "POST /dashboard/sign-in",
            "GET /dashboard/sign-in/oidc",
            "GET /dashboard/sign-in/callback",
            "POST /dashboard/sign-out");

    private static final Map<String, Rule> BY_ROUTE = new HashMap<>();

    static {
        api("GET /models", VIEWER, SHARED, NONE);
        api("GET /models/{id}", VIEWER, SHARED, NONE);
        api("POST /models/{id}/simulations", VIEWER, SHARED, NONE);
        api("POST /models", ADMIN, WHOLE_SERVICE, CHANGE);
        api("DELETE /models/{id}", ADMIN, WHOLE_SERVICE, CHANGE);

        api("GET /populations", VIEWER, SHARED, NONE);
        api("GET /populations/{id}", VIEWER, POPULATION, NONE);
        api("POST /populations", ADMIN, WHOLE_SERVICE, CHANGE);
        api("PATCH /populations/{id}", ADMIN, POPULATION, CHANGE);
        api("DELETE /populations/{id}", ADMIN, POPULATION, CHANGE);

        api("GET /populations/{id}/patients", VIEWER, POPULATION, READ);
        api("GET /populations/{id}/patients/{patientId}", VIEWER, POPULATION, READ);
        api("GET /populations/{id}/export", VIEWER, POPULATION, STREAM);
        api("PUT /populations/{id}/patients/{patientId}", CLINIC, POPULATION, CHANGE);
        api("DELETE /populations/{id}/patients/{patientId}", CLINIC, POPULATION, CHANGE);
        api("POST /populations/{id}/patients/{patientId}/doses", CLINIC, POPULATION, CHANGE);
        api("POST /populations/{id}/patients/{patientId}/measurements", CLINIC, POPULATION, CHANGE);
        api("POST /populations/{id}/imports", CLINIC, POPULATION, CHANGE);
        api("POST /populations/{id}/fhir", CLINIC, POPULATION, CHANGE);

        api("GET /populations/{id}/estimations", VIEWER, POPULATION, NONE);
        api("GET /estimations/{id}", VIEWER, ESTIMATION, NONE);
        api("GET /estimations/{id}/chains", VIEWER, ESTIMATION, READ);
        api("POST /populations/{id}/estimations", ADMIN, POPULATION, CHANGE);
        api("POST /estimations/{id}/cancel", ADMIN, ESTIMATION, CHANGE);
        api("DELETE /estimations/{id}", ADMIN, ESTIMATION, CHANGE);

        api("GET /populations/{id}/priors", VIEWER, POPULATION, NONE);
        api("GET /populations/{id}/active-prior", VIEWER, POPULATION, NONE);
        api("GET /priors/{id}", VIEWER, PRIOR, NONE);
        api("GET /priors/{id}/nodes", VIEWER, PRIOR, READ);
        api("GET /priors/{id}/export", VIEWER, PRIOR, READ);
        api("GET /priors/{id}/validation", VIEWER, PRIOR, READ);
        api("POST /populations/{id}/priors", ADMIN, POPULATION, CHANGE);
        api("PUT /populations/{id}/active-prior", ADMIN, POPULATION, CHANGE);
        api("DELETE /priors/{id}", ADMIN, PRIOR, CHANGE);

        api("GET /populations/{id}/predictions", VIEWER, POPULATION, READ);
        api("GET /predictions/{id}", VIEWER, PREDICTION, READ);
        api("GET /predictions/{id}/risk-assessment", VIEWER, PREDICTION, READ);
        api("GET /predictions/{id}/feedback", VIEWER, PREDICTION, READ);
        api("POST /populations/{id}/predictions", CLINIC, POPULATION, PREDICT);
        api("POST /populations/{id}/regimen-searches", CLINIC, POPULATION, PREDICT);
        api("POST /populations/{id}/measurement-advice", CLINIC, POPULATION, PREDICT);
        api("DELETE /predictions/{id}", ADMIN, PREDICTION, CHANGE);

        api("GET /keys", ADMIN, WHOLE_SERVICE, READ);
        api("GET /keys/{id}", ADMIN, WHOLE_SERVICE, READ);
        api("POST /keys", ADMIN, WHOLE_SERVICE, CHANGE);
        api("DELETE /keys/{id}", ADMIN, WHOLE_SERVICE, CHANGE);
        api("GET /audit-events", ADMIN, WHOLE_SERVICE, READ);

        BY_ROUTE.put("GET /cds-services", new Rule(VIEWER, SHARED, NONE));
        BY_ROUTE.put("POST /cds-services/{id}", new Rule(CLINIC, POPULATION, PREDICT));
        BY_ROUTE.put("POST /cds-services/{id}/feedback", new Rule(CLINIC, POPULATION, CHANGE));
    }

    // Each route of the dashboard takes the rule of the API's route that it stands for.
    static {
        page("GET /dashboard", "GET /populations");
        page("POST /dashboard/populations", "POST /populations");
        page("GET /dashboard/populations/{id}", "GET /populations/{id}/estimations");
        page("GET /dashboard/populations/{id}/import", "POST /populations/{id}/imports", NONE);
        page("POST /dashboard/populations/{id}/import/preview", "POST /populations/{id}/imports", READ);
        page("POST /dashboard/populations/{id}/import", "POST /populations/{id}/imports");
        page("POST /dashboard/populations/{id}/estimations", "POST /populations/{id}/estimations");
        page("GET /dashboard/estimations/{id}", "GET /estimations/{id}/chains");
        page("GET /dashboard/estimations/{id}/progress", "GET /estimations/{id}");
        page("POST /dashboard/estimations/{id}/cancel", "POST /estimations/{id}/cancel");
        page("GET /dashboard/priors/{id}", "GET /priors/{id}");
        page("GET /dashboard/priors/{id}/validation", "GET /priors/{id}/validation");
        page("GET /dashboard/populations/{id}/fits/{priorId}", "GET /populations/{id}/patients");
        page("GET /dashboard/populations/{id}/fits/{priorId}/{patientId}", "POST /populations/{id}/predictions");
        page("POST /dashboard/populations/{id}/active-prior", "PUT /populations/{id}/active-prior");
        page("POST /dashboard/populations/{id}/previous-prior", "PUT /populations/{id}/active-prior");
        page("GET /dashboard/populations/{id}/figure", "GET /populations/{id}/patients");
        page("GET /dashboard/populations/{id}/figure/{priorId}", "GET /populations/{id}/patients");
        page("GET /dashboard/populations/{id}/figure/{priorId}/{patientId}", "POST /populations/{id}/predictions");
        page("GET /dashboard/models", "GET /models");
        page("GET /dashboard/models/{id}", "GET /models/{id}");
        page("GET /dashboard/models/{id}/yaml", "GET /models/{id}");
        page("GET /dashboard/new-model", "POST /models", NONE);
        page("POST /dashboard/new-model", "POST /models");
        page("POST /dashboard/new-model/sbml", "POST /models");
        page("GET /dashboard/keys", "GET /keys");
        page("POST /dashboard/keys", "POST /keys");
        page("POST /dashboard/keys/{id}/revoke", "DELETE /keys/{id}");
        page("GET /dashboard/audit", "GET /audit-events");
        page("GET /dashboard/populations/{id}/patients", "GET /populations/{id}/patients");
        page("GET /dashboard/populations/{id}/patients/{patientId}", "GET /populations/{id}/patients/{patientId}");
        page("GET /dashboard/populations/{id}/patients/{patientId}/outlook", "POST /populations/{id}/predictions");
        page("POST /dashboard/populations/{id}/patients/{patientId}/predictions", "POST /populations/{id}/predictions");
        page(
                "GET /dashboard/populations/{id}/patients/{patientId}/advice",
                "GET /populations/{id}/patients/{patientId}");
        page(
                "POST /dashboard/populations/{id}/patients/{patientId}/regimens",
                "POST /populations/{id}/regimen-searches");
        page(
                "POST /dashboard/populations/{id}/patients/{patientId}/readings",
                "POST /populations/{id}/measurement-advice");
        page("GET /dashboard/populations/{id}/patients/{patientId}/dosing", "POST /populations/{id}/regimen-searches");
        page("POST /dashboard/populations/{id}/patients/{patientId}/decisions", "POST /populations/{id}/predictions");
        String write = "PUT /populations/{id}/patients/{patientId}";
        page("GET /dashboard/populations/{id}/new-patient", write, NONE);
        page("POST /dashboard/populations/{id}/new-patient", write);
        page("GET /dashboard/populations/{id}/patients/{patientId}/details", write, READ);
        page("POST /dashboard/populations/{id}/patients/{patientId}/details", write);
        page("GET /dashboard/populations/{id}/patients/{patientId}/record", write, READ);
        page("POST /dashboard/populations/{id}/patients/{patientId}/record/{list}", write);
        page("GET /dashboard/populations/{id}/patients/{patientId}/record/{list}/{key}", write, READ);
        page("POST /dashboard/populations/{id}/patients/{patientId}/record/{list}/{key}", write);
        page("POST /dashboard/populations/{id}/patients/{patientId}/record/{list}/{key}/remove", write);
        page("POST /dashboard/populations/{id}/patients/{patientId}/record/doses/{key}/split", write);
        page("GET /dashboard/predictions/{id}", "GET /predictions/{id}");
        page("GET /dashboard/predictions/{id}/course", "GET /predictions/{id}");
    }

    private Rules() {}

    private static void page(String route, String apiRoute) {
        BY_ROUTE.put(route, ofApi(apiRoute));
    }

    /** For a step on the way to the API's route, which changes nothing yet. */
    private static void page(String route, String apiRoute, Rule.Trace trace) {
        Rule rule = ofApi(apiRoute);
        BY_ROUTE.put(route, new Rule(rule.role(), rule.scope(), trace));
    }

    /** {@code route} is written without the API's prefix, as in {@code GET /models/{id}}. */
    static Rule ofApi(String route) {
        return of(route.replace(" /", " /api/v2/")).orElseThrow();
    }

    /** One rule holds under both versions. Which routes v1 has is up to its spec. */
    private static void api(String route, Role role, Rule.Scope scope, Rule.Trace trace) {
        var rule = new Rule(role, scope, trace);
        BY_ROUTE.put(route.replace(" /", " /api/v2/"), rule);
        BY_ROUTE.put(route.replace(" /", " /api/v1/"), rule);
    }

    /** {@code route} is a method and a path pattern, as in {@code GET /api/v2/models/{id}}. */
    static Optional<Rule> of(String route) {
        return Optional.ofNullable(BY_ROUTE.get(route));
    }
}
