package dev.priory.releases;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;

/**
 * How closely an answer has to match a release's. Under {@code /api/v1} both have the same fields, since that
 * version's clients throw on others. Under a later one, the answer may have gained some.
 *
 * @param tolerance the share of a number by which it may differ; numbers below {@link #SMALL} count as that large
 * @param free the names of the fields that may have another value
 */
record Comparison(double tolerance, Set<String> free) {
    /** A rate or a weight near 0 is a difference of larger numbers, and has their rounding errors. */
    private static final double SMALL = 1e-3;

    /** What was stored comes back to the last bit and letter. */
    static final Comparison STORED = new Comparison(0, Set.of());

    /** Sums round differently with the width of a machine's vectors. A warning keeps its code, and may be reworded. */
    static final Comparison COMPUTED = new Comparison(1e-9, Set.of("id", "createdAt", "message"));

    /** A fit compounds those roundings, and may take another path to the same optimum. */
    static final Comparison FITTED = new Comparison(
            1e-6,
            Set.of(
                    "id",
                    "createdAt",
                    "startedAt",
                    "finishedAt",
                    "recommendedPriorId",
                    "priorId",
                    "message",
                    "optimalityGap"));

    /** Each difference, as its place and both values. Of a refusal, only the status has to match. */
    List<String> differences(Exchange released, Exchange present) {
        String request =
                released.method() + " " + released.path() + (released.body() == null ? "" : " " + released.body());
        if (released.status() != present.status()) {
            return List.of(
                    request + " got " + released.status() + ", and now " + present.status() + ": " + present.answer());
        }
        return released.status() >= 400 ? List.of() : differences(request + " ", released.answer(), present.answer());
    }

    /** {@code place} holds the request's path. */
    List<String> differences(String place, JsonNode released, JsonNode present) {
        var found = new ArrayList<String>();
        if (released.isObject() && present.isObject()) {
            var names = new TreeSet<>(released.propertyNames());
            if (place.contains("/api/v1/")) {
                names.addAll(present.propertyNames());
            }
            names.removeIf(name -> free.contains(name) && released.has(name) && present.has(name));
            names.forEach(
                    name -> found.addAll(differences(place + "/" + name, released.path(name), present.path(name))));
        } else if (released.isArray() && present.isArray() && released.size() == present.size()) {
            for (int i = 0; i < released.size(); i++) {
                found.addAll(differences(place + "/" + i, released.get(i), present.get(i)));
            }
        } else if (!matches(released, present)) {
            found.add(place + " was " + shown(released) + ", and is " + shown(present));
        }
        return found;
    }

    private boolean matches(JsonNode released, JsonNode present) {
        if (!released.isNumber() || !present.isNumber()) {
            return released.equals(present);
        }
        double allowed = tolerance * Math.max(SMALL, Math.abs(released.asDouble()));
        return Math.abs(released.asDouble() - present.asDouble()) <= allowed;
    }

    private static String shown(JsonNode value) {
        return value.isMissingNode() ? "absent" : value.toString();
    }
}
