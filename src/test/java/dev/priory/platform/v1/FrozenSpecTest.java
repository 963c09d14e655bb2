package dev.priory.platform.v1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.platform.Digests;
import dev.priory.platform.v1.Additions.Field;
import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds the spec that v2 serves against v1's. Each check is also shown to fail, on a spec that is changed by hand. */
class FrozenSpecTest {
    private static final FrozenSpec V1 = FrozenSpec.load();
    private static final Set<String> FOR_A_FIELD = Set.of(Additions.DROP, Additions.REFUSE, Additions.HIDE);
    private static final Set<String> DROP_OR_REFUSE = Set.of(Additions.DROP, Additions.REFUSE);

    private final Api api = TestService.api();
    private final JsonNode v2 = api.send(api.anonymous("/v3/api-docs/v2")).expect(200);
    private final ObjectNode table = (ObjectNode) Additions.readTable();

    @Test
    void theReleasedSpecIsStillServedAtItsAddress() {
        String yaml = api.send(api.anonymous("/v3/api-docs.yaml")).text();

        assertThat(HexFormat.of().formatHex(Digests.sha256(yaml)))
                .as("api-spec/v1/openapi.yaml is released, and never changes")
                .isEqualTo("0c0fa7057f2e2bfb90d6f78ceeceb4d94f7d0ce6cef9cfaf706143df58d1badd");
        assertThat(api.send(api.anonymous("/v3/api-docs")).expect(200)).isEqualTo(V1.tree());
    }

    @Test
    void v2DeclaresEveryObjectAndEnumOpen() {
        JsonNode schemas = v2.at("/components/schemas");

        assertThat(schemas.findParents("enum")).isEmpty();
        assertThat(schemas.at("/EstimationStatus/x-extensible-enum"))
                .containsAll(V1.named("EstimationStatus").get("enum"));
        assertThat(schemas.findParents("properties"))
                .isNotEmpty()
                .allMatch(object -> object.path("additionalProperties").asBoolean(false));
    }

    @Test
    void v2KeepsAllThatV1Has() {
        assertThat(new SpecComparison(V1, v2).breaks).isEmpty();
    }

    @Test
    void whatWouldBreakAClientIsFound() {
        ((ObjectNode) v2.get("paths")).remove("/api/v2/priors/{id}/nodes");
        var listKeys = (ObjectNode) v2.get("paths").get("/api/v2/keys").get("get");
        listKeys.withArray("parameters").remove(0);
        listKeys.withArray("parameters").addObject().put("name", "role").put("required", true);
        listKeys.withObject("/responses/206");
        ((ObjectNode) v2.get("paths").get("/api/v2/models/{id}").at("/get/responses/200/content"))
                .remove("application/yaml");
        fieldsOf("Prior").remove("gamma");
        fieldsOf("Prior").withObject("/nodeCount").put("format", "int64");
        fieldsOf("Trajectory").withObject("/mean/items").put("type", "string");
        fieldsOf("Dose").putObject("route");
        list("/Dose/required").add("route");
        list("/Warning/required").remove(0);
        list("/EstimationStatus/x-extensible-enum").remove(0);

        assertThat(new SpecComparison(V1, v2).breaks)
                .containsExactlyInAnyOrder(
                        "getPriorNodes is gone",
                        "listKeys parameter page is gone",
                        "listKeys requires the new parameter role",
                        "listKeys has the new status 206",
                        "getModel 200 application/yaml is gone",
                        "Prior.gamma is gone",
                        "Prior.nodeCount format was \"int32\" and is \"int64\"",
                        "Trajectory.mean type was \"number\" and is \"string\"",
                        "Dose requires the new field route",
                        "Warning.code has changed in whether it is required",
                        "Estimation.status QUEUED is gone");
    }

    @Test
    void aProblemDocumentGainsNoField() {
        assertThat(new SpecComparison(V1, v2).newFields)
                .as("filters write problem documents, and v1 cannot prune those")
                .noneMatch(field -> V1.withParts("Problem").contains(field.schema()));
    }

    @Test
    void everyAdditionThatMayChangeAMeaningHasADecision() {
        assertThat(undecided())
                .as("give each a line in openapi/v1-additions.yaml")
                .isEmpty();
    }

    @Test
    void anAdditionWithoutADecisionIsFound() {
        for (String schema : List.of("ErrorSpec", "Dose", "Provenance", "PriorNodes", "Trajectory")) {
            fieldsOf(schema).putObject("novel");
        }
        list("/Measurement/properties/censored/x-extensible-enum").add("NOVEL");
        list("/EstimationRequest/properties/methods/items/x-extensible-enum").add("NOVEL");
        list("/EstimationStatus/x-extensible-enum").add("NOVEL");
        table.withObject("/Dose").put("novel", "refuse");

        assertThat(undecided())
                .containsExactlyInAnyOrder(
                        "ErrorSpec.novel",
                        "Provenance.novel",
                        "PriorNodes.novel",
                        "Measurement.censored NOVEL",
                        "EstimationRequest.methods NOVEL",
                        "Estimation.status NOVEL");
    }

    @Test
    void everyDecisionIsOnAnAdditionAndCanBeFollowed() {
        assertThat(faultyDecisions()).isEmpty();
    }

    @Test
    void aFaultyDecisionIsFound() {
        fieldsOf("Prior").putObject("novel");
        list("/Prior/properties/stop/x-extensible-enum").add("NOVEL").add("FINE");
        table.withObject("/Prior").put("novel", "dorp").put("gamma", "drop");
        table.withObject("/Prior/stop")
                .put("NOVEL", "FINE")
                .put("CONVERGED", "drop")
                .put("FINE", "CONVERGED");
        table.withObject("/Prior/method").put("NOVEL", "IMPORTED");
        table.withObject("/Prior/metod").put("NOVEL", "IMPORTED");

        assertThat(faultyDecisions())
                .containsExactlyInAnyOrder(
                        "Prior.novel", "Prior.gamma", "Prior.stop NOVEL", "Prior.stop CONVERGED", "Prior.metod NOVEL");
    }

    /** New fields of models, patients and priors, and new enum values anywhere. */
    private List<String> undecided() {
        var changes = new SpecComparison(V1, v2);
        Set<String> meaningful = V1.withParts("ModelSpec", "Patient", "Prior", "PriorNodes");
        var undecided = new ArrayList<String>();
        changes.newFields.stream()
                .filter(field ->
                        meaningful.contains(field.schema()) && !entry(field).isString())
                .forEach(field -> undecided.add(field.toString()));
        changes.newValues.stream()
                .filter(value -> !entry(value.field()).has(value.name()))
                .forEach(value -> undecided.add(value.field() + " " + value.name()));
        return undecided;
    }

    private List<String> faultyDecisions() {
        var changes = new SpecComparison(V1, v2);
        var faulty = new ArrayList<String>();
        table.forEachEntry((schema, fields) -> fields.forEachEntry((name, decision) -> {
            var field = new Field(schema, name);
            if (!decision.isObject()
                    && !(changes.newFields.contains(field) && FOR_A_FIELD.contains(decision.asString("")))) {
                faulty.add(field.toString());
            }
            JsonNode declared = V1.resolve(V1.named(schema).path("properties").path(name));
            JsonNode text = declared.has("items") ? V1.resolve(declared.get("items")) : declared;
            decision.forEachEntry((value, shown) -> {
                boolean isNew = text.has("enum")
                        ? changes.newValues.contains(new SpecComparison.Value(field, value))
                        : text.path("type").asString("").equals("string");
                if (!isNew
                        || !(DROP_OR_REFUSE.contains(shown.asString()) || FrozenSpec.allows(text, shown.asString()))) {
                    faulty.add(field + " " + value);
                }
            });
        }));
        return faulty;
    }

    private JsonNode entry(Field field) {
        return table.path(field.schema()).path(field.name());
    }

    private ObjectNode fieldsOf(String schema) {
        return (ObjectNode) v2.at("/components/schemas/" + schema + "/properties");
    }

    private ArrayNode list(String pointer) {
        return (ArrayNode) v2.at("/components/schemas" + pointer);
    }
}
