package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.catalog.Codes;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.population.table.TableReader;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The things of a model that have codes. */
public final class ModelCodes {
    private static final Pattern DRUG_NAME = Pattern.compile("[a-z]{6,}");

    /** Brands and abbreviations tend to share so many first letters with the drug, as Vancocin does. */
    private static final int STEM = 5;

    private static final Pattern WORD = Pattern.compile("\\p{L}{4,}");

    enum Kind {
        OBSERVABLE,
        COVARIATE,
        TIME_ZERO
    }

    record Target(Kind kind, String name) {}

    private final Map<String, Target> observed = new LinkedHashMap<>();
    private final Map<String, InputSpec> inputs = new LinkedHashMap<>();

    private final Set<String> infused = new HashSet<>();

    /** The word that the model's id starts with, such as vancomycin. Empty where it is too short to be a drug's name. */
    private final String drugName;

    private final List<String> wordsOfId;

    public ModelCodes(ModelSpec model) {
        Matcher word = DRUG_NAME.matcher(String.valueOf(model.id()).toLowerCase(Locale.ROOT));
        wordsOfId = words(String.valueOf(model.id()));
        drugName = word.lookingAt() ? word.group().replaceFirst("e$", "") : "";
        if (model.treatments() != null) {
            model.treatments().values().stream()
                    .flatMap(treatment -> treatment == null || treatment.doses() == null
                            ? Stream.empty()
                            : treatment.doses().stream())
                    .filter(dose -> dose != null && dose.duration() != null && dose.duration() > 0)
                    .forEach(dose -> infused.add(dose.input()));
        }
        if (model.targets() != null && model.inputs() != null) {
            Set<String> all = model.inputs().keySet();
            model.targets().values().stream()
                    .filter(target -> target != null
                            && (target.rate() != null || (target.duration() != null && target.duration() > 0)))
                    .forEach(target -> infused.addAll(target.input() == null ? all : Set.of(target.input())));
        }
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

    /** Whether an EHR can send values of this observable. */
    public boolean isMeasured(String observable) {
        return observed.containsValue(new Target(Kind.OBSERVABLE, observable));
    }

    InputSpec input(String name) {
        return Objects.requireNonNull(inputs.get(name));
    }

    /** Whether the model's own treatments or targets give this input over time. */
    boolean isInfused(String input) {
        return infused.contains(input);
    }

    List<String> routesOf(String input) {
        return Codes.tokens(input(input).routes());
    }

    boolean namesTheDrug(String text) {
        return !drugName.isEmpty() && text.toLowerCase(Locale.ROOT).contains(drugName);
    }

    boolean resemblesTheDrug(String name) {
        return !drugName.isEmpty() && words(name).stream().anyMatch(word -> shareAStem(word, drugName));
    }

    /** Whether the model's id starts with a drug's name, and none of its words is like one of this name's. */
    boolean isUnlikeTheModel(String name) {
        List<String> words = words(name);
        return !drugName.isEmpty()
                && !words.isEmpty()
                && words.stream().noneMatch(word -> wordsOfId.stream().anyMatch(own -> shareAStem(word, own)));
    }

    private static List<String> words(String text) {
        return WORD.matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private static boolean shareAStem(String one, String other) {
        return one.regionMatches(0, other, 0, Math.min(STEM, Math.min(one.length(), other.length())));
    }

    /** Whether this is a code, and some input has one in its system. */
    boolean usesSystemOf(String token) {
        String system = token.substring(0, token.indexOf('|') + 1);
        return !token.equals(system)
                && inputs.values().stream()
                        .flatMap(input -> Codes.tokens(input.codes()).stream())
                        .anyMatch(code -> code.startsWith(system));
    }

    /** A LOINC code has a shape of its own, so under a missing or misspelled system it probably means the same. */
    boolean hasLoincCodeInOtherSystem(JsonNode concept) {
        return list(concept, "/coding").stream()
                .anyMatch(coding -> observed.containsKey(
                        "http://loinc.org|" + string(coding, "/code").strip()));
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
