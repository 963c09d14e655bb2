package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.catalog.Codes;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.population.table.TableReader;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The things of a model that have codes. */
public final class ModelCodes {
    enum Kind {
        OBSERVABLE,
        COVARIATE,
        TIME_ZERO
    }

    record Target(Kind kind, String name) {}

    private final Map<String, Target> observed = new LinkedHashMap<>();
    private final Map<String, InputSpec> inputs = new LinkedHashMap<>();

    public ModelCodes(ModelSpec model) {
        index(Kind.OBSERVABLE, model.observables());
        index(Kind.COVARIATE, model.covariates());
        Codes.tokens(model.timeZeroCodes()).forEach(code -> observed.put(code, new Target(Kind.TIME_ZERO, "")));
        if (model.inputs() != null) {
            model.inputs().forEach((name, spec) -> {
                if (spec != null && !Codes.tokens(spec.codes()).isEmpty()) {
                    inputs.put(name, spec);
                }
            });
        }
    }

    private void index(Kind kind, @Nullable Map<String, ? extends @Nullable QuantitySpec> specs) {
        if (specs != null) {
            specs.forEach((name, spec) -> Codes.tokens(spec == null ? null : spec.codes())
                    .forEach(code -> observed.put(code, new Target(kind, name))));
        }
    }

    public Set<String> observationCodes() {
        return observed.keySet();
    }

    public Map<String, InputSpec> inputs() {
        return inputs;
    }

    List<Target> targetsOf(JsonNode concept) {
        return tokens(concept).stream()
                .map(observed::get)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    List<String> inputsOf(JsonNode concept) {
        List<String> tokens = tokens(concept);
        return inputs.entrySet().stream()
                .filter(input ->
                        !Collections.disjoint(Codes.tokens(input.getValue().codes()), tokens))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** A CodeableConcept's codings, each as {@code system|code}. */
    static List<String> tokens(JsonNode concept) {
        return list(concept, "/coding").stream()
                .map(coding -> string(coding, "/system").strip() + "|"
                        + string(coding, "/code").strip())
                .toList();
    }

    /** For a message. */
    static String describe(JsonNode concept) {
        return tokens(concept).isEmpty() ? "none" : TableReader.firstFew(tokens(concept));
    }
}
