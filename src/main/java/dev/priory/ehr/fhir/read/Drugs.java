package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.catalog.Codes;
import dev.priory.population.table.TableReader;
import dev.priory.population.units.UnreadableException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Tells which drug a MedicationAdministration or a MedicationRequest is of: by its code, or by its ingredients'. */
record Drugs(ModelCodes coded, References references) {
    /** A bag holds a vial, which holds a substance. */
    private static final int MOST_NESTING = 3;

    private static final int MOST_INGREDIENTS = 20;

    Drug of(Entry entry) {
        return item(entry.resource(), "medication", entry, 0);
    }

    /** The input that a dose by this route goes into. Throws {@link UnreadableException} unless there is just one. */
    String inputOf(Drug drug, JsonNode route, boolean infused, List<String> assumptions) {
        if (drug.match() == Drug.Match.NAMED) {
            throw new UnreadableException(
                    "it bears the drug's name, but the model lists none of its codes; add one to the model's input, or send the Medication with its ingredient: "
                            + drug.label());
        }
        List<String> inputs = byRoute(drug, route);
        if (inputs.size() == 1) {
            return inputs.get(0);
        }
        if (drug.inputs().size() == 1 && infused && route.isMissingNode()) {
            assumptions.add("it has no route, and was taken as a dose into "
                    + drug.inputs().get(0));
            return drug.inputs().get(0);
        }
        throw new UnreadableException("the drug is the model's, but its route (" + ModelCodes.describe(route)
                + ") does not single out one of the inputs " + drug.inputs()
                + "; list it under an input's routes or ignoredRoutes");
    }

    List<String> byRoute(Drug drug, JsonNode route) {
        return drug.inputs().stream()
                .filter(name -> coded.routesOf(name).isEmpty()
                        || !Collections.disjoint(coded.routesOf(name), ModelCodes.tokens(route)))
                .toList();
    }

    /** Whether the model says that this drug does not count by this route. */
    boolean ignores(Drug drug, JsonNode route) {
        List<String> tokens = ModelCodes.tokens(route);
        Collection<String> inputs = drug.inputs().isEmpty() ? coded.inputs().keySet() : drug.inputs();
        return inputs.stream()
                        .anyMatch(name -> !Collections.disjoint(
                                Codes.tokens(coded.input(name).ignoredRoutes()), tokens))
                && inputs.stream().allMatch(name -> Collections.disjoint(coded.routesOf(name), tokens));
    }

    /** {@code holder} has the field {@code <prefix>CodeableConcept} or {@code <prefix>Reference}. */
    private Drug item(JsonNode holder, String prefix, Entry from, int depth) {
        JsonNode concept = holder.path(prefix + "CodeableConcept");
        if (!concept.isMissingNode()) {
            return ofConcept(concept);
        }
        JsonNode reference = holder.path(prefix + "Reference");
        String display = string(reference, "/display");
        return references
                .resolve(string(reference, "/reference"), from)
                .filter(found ->
                        depth < MOST_NESTING && string(found, "/resourceType").matches("Medication|Substance"))
                .map(found -> product(found, display, from, depth))
                .orElseGet(() -> unlisted(display, List.of()));
    }

    private Drug ofConcept(JsonNode concept) {
        List<String> inputs = coded.inputsOf(concept);
        return inputs.isEmpty()
                ? unlisted(
                        Stream.concat(
                                        Stream.of(string(concept, "/text")),
                                        list(concept, "/coding").stream().map(coding -> string(coding, "/display")))
                                .filter(name -> !name.isBlank())
                                .distinct()
                                .collect(Collectors.joining(", ")),
                        ModelCodes.tokens(concept))
                : new Drug(Drug.Match.LISTED, inputs, null, false, ModelCodes.describe(concept));
    }

    private Drug unlisted(String name, List<String> tokens) {
        Drug.Match match = matchOf(name, tokens);
        return new Drug(
                match,
                List.of(),
                null,
                false,
                (name + (tokens.isEmpty() ? "" : " " + TableReader.firstFew(tokens))).strip());
    }

    private Drug.Match matchOf(String name, List<String> tokens) {
        if (coded.namesTheDrug(name)) {
            return Drug.Match.NAMED;
        }
        if (tokens.stream().anyMatch(coded::usesSystemOf)) {
            return coded.resemblesTheDrug(name) ? Drug.Match.UNCODED : Drug.Match.OTHER;
        }
        if (name.isBlank()) {
            return tokens.isEmpty() ? Drug.Match.UNKNOWN : Drug.Match.UNCODED;
        }
        return coded.isUnlikeTheModel(name) ? Drug.Match.OTHER_NAME : Drug.Match.UNCODED;
    }

    private Drug product(JsonNode medication, String display, Entry from, int depth) {
        Drug whole = ofConcept(medication.path("code"));
        if (whole.match() != Drug.Match.LISTED
                && (whole.match() == Drug.Match.UNKNOWN || coded.namesTheDrug(display))) {
            whole = unlisted(display, List.of());
        }
        List<JsonNode> active = list(medication, "/ingredient").stream()
                .filter(part -> !part.path("isActive").isBoolean()
                        || part.get("isActive").asBoolean())
                .limit(MOST_INGREDIENTS)
                .toList();
        List<Drug> parts =
                active.stream().map(part -> item(part, "item", from, depth + 1)).toList();
        int[] listed = IntStream.range(0, parts.size())
                .filter(i -> parts.get(i).match() == Drug.Match.LISTED)
                .toArray();
        if (whole.match() == Drug.Match.LISTED) {
            int own = listed.length == 1 ? listed[0] : 0;
            Drug.Strength strength = listed.length == 1 || parts.size() == 1
                    ? strength(active.get(own), parts.get(own), medication)
                    : null;
            return new Drug(Drug.Match.LISTED, whole.inputs(), strength, false, whole.label());
        }
        if (listed.length == 0) {
            return likeliest(whole, parts);
        }
        Drug own = parts.get(listed[0]);
        boolean mixture = own.mixture()
                || listed.length > 1
                || IntStream.range(0, parts.size()).anyMatch(i -> i != listed[0] && !isSolvent(active.get(i)));
        return new Drug(
                Drug.Match.LISTED,
                own.inputs(),
                listed.length == 1 ? strength(active.get(listed[0]), own, medication) : null,
                mixture,
                own.label());
    }

    /** A name anywhere raises the doubt. The product's own code clears it, or else the codes of all its ingredients. */
    private static Drug likeliest(Drug whole, List<Drug> parts) {
        Drug part = parts.stream().min(Comparator.comparing(Drug::match)).orElse(whole);
        if (whole.match() == Drug.Match.NAMED || part.match() == Drug.Match.NAMED) {
            return whole.match() == Drug.Match.NAMED ? whole : part;
        }
        if (whole.match() == Drug.Match.OTHER_NAME && part.match().compareTo(whole.match()) < 0) {
            // A name such as "mixed infusion" says nothing of an ingredient that is in doubt.
            return new Drug(Drug.Match.UNCODED, List.of(), null, false, whole.label());
        }
        return part.match().compareTo(whole.match()) > 0 ? part : whole;
    }

    private static boolean isSolvent(JsonNode ingredient) {
        try {
            return Hapi.valueIn(Hapi.quantity(ingredient.at("/strength/numerator")), "mL") > 0;
        } catch (UnreadableException notAVolume) {
            return false;
        }
    }

    /** Null where it is not stated in full. A strength for each package needs the package's {@code amount}. */
    private static Drug.@Nullable Strength strength(JsonNode ingredient, Drug part, JsonNode medication) {
        if (!ingredient.has("strength")) {
            return list(medication, "/ingredient").size() == 1 ? part.strength() : null;
        }
        try {
            Quantity amount = Hapi.quantity(ingredient.at("/strength/numerator"));
            Quantity per = Hapi.quantity(ingredient.at("/strength/denominator"));
            if (!per.hasUnit() && !per.hasCode() && Hapi.exactValue(per) == 1) {
                per = Hapi.quantity(medication.at("/amount/numerator"));
            }
            double size = Hapi.exactValue(per);
            Drug.Strength inner = part.strength();
            if (!(size > 0) || (inner == null && part.mixture())) {
                return null;
            }
            return inner != null && (part.mixture() || isSolvent(ingredient))
                    ? new Drug.Strength(
                            Hapi.valueIn(amount, inner.per()) * inner.amount() / size, inner.unit(), Hapi.unit(per))
                    : new Drug.Strength(Hapi.exactValue(amount) / size, Hapi.unit(amount), Hapi.unit(per));
        } catch (UnreadableException incomplete) {
            return null;
        }
    }
}
