package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.MathContainer;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.SBMLReader;

/**
 * Refuses by name what cannot be translated, and has JSBML read the rest.
 *
 * <p>JSBML passes over an element or a value that it cannot read, and takes an integer above 2^31 for 0. So it gets only
 * what was checked here, and in the place of each formula the number under which that is kept.
 */
final class Screening {
    private static final String MATHML = "http://www.w3.org/1998/Math/MathML";
    private static final int MOST_COMPONENTS = 20_000;

    private static final Pattern CORE =
            Pattern.compile("http://www\\.sbml\\.org/sbml/(?:level2(?:/version[2-5])?|level3/version[12]/core)");
    private static final Pattern PACKAGE =
            Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d+/(\\w+)/version\\d+");
    private static final Pattern ID = Pattern.compile("[A-Za-z_]\\w{0,254}");

    /** These draw or label a model. Being optional is not enough: fbc is, and it gives the reactions their rates. */
    private static final Set<String> HARMLESS_PACKAGES = Set.of("layout", "render", "groups");

    private static final Map<String, List<String>> CHILDREN = Stream.of(
                    "sbml model",
                    "model listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes"
                            + " listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules"
                            + " listOfConstraints listOfReactions listOfEvents",
                    "listOfFunctionDefinitions functionDefinition",
                    "functionDefinition math",
                    "listOfUnitDefinitions unitDefinition",
                    "unitDefinition listOfUnits",
                    "listOfUnits unit",
                    "listOfCompartments compartment",
                    "listOfSpecies species",
                    "listOfParameters parameter",
                    "listOfInitialAssignments initialAssignment",
                    "initialAssignment math",
                    "listOfRules assignmentRule rateRule algebraicRule",
                    "assignmentRule math",
                    "rateRule math",
                    "listOfConstraints constraint",
                    "listOfReactions reaction",
                    "reaction listOfReactants listOfProducts listOfModifiers kineticLaw",
                    "listOfReactants speciesReference",
                    "listOfProducts speciesReference",
                    "speciesReference stoichiometryMath",
                    "stoichiometryMath math",
                    "kineticLaw math listOfParameters listOfLocalParameters",
                    "listOfLocalParameters localParameter",
                    "listOfEvents event")
            .map(row -> List.of(row.split(" ")))
            .collect(Collectors.toMap(row -> row.get(0), row -> row.subList(1, row.size())));

    private static final List<String> NUMBERS = words(
            "size value initialAmount initialConcentration stoichiometry spatialDimensions multiplier exponent scale");
    private static final List<String> FLAGS = words("constant boundaryCondition hasOnlySubstanceUnits");
    private static final List<String> TEXTS =
            words("id name level version compartment species variable symbol conversionFactor kind timeUnits");
    private static final List<String> WITHOUT_EFFECT = words(
            "metaid sboTerm units substanceUnits volumeUnits areaUnits"
                    + " lengthUnits extentUnits spatialSizeUnits outside charge compartmentType speciesType reversible fast offset");

    /** What has an id that formulas can name, and what points to one. Elsewhere an id is of no use. */
    private static final List<String> NAMED =
            words("functionDefinition unitDefinition compartment species parameter localParameter reaction");

    private final TranslationWarnings warnings;
    private final String core;
    private final boolean level2;
    private final boolean dropEvents;
    private final Map<Integer, Element> formulas = new LinkedHashMap<>();
    private final Map<String, List<Element>> unsupported = new LinkedHashMap<>();
    private final StringBuilder checked = new StringBuilder();
    private int components;

    /** Those that have an effect, unless they are dropped. */
    final List<Event> events = new ArrayList<>();

    final Model model;

    Screening(Xml.Document document, boolean dropEvents, TranslationWarnings warnings) {
        this.warnings = warnings;
        this.dropEvents = dropEvents;
        Element root = document.root();
        core = root.namespace();
        level2 = root.attribute("level").equals("2");
        checkLevel(root);
        var problems = new ArrayList<>(packages(document));
        if (problems.isEmpty()) {
            copy(root, new HashSet<>());
        }
        unsupported.forEach((kind, found) -> {
            String which = found.stream()
                    .limit(10)
                    .map(e -> e.attribute("id").isEmpty() ? e.location() : "'" + e.attribute("id") + "'")
                    .collect(Collectors.joining(", ", " (", found.size() > 10 ? " and more)" : ")"));
            if (kind.equals("constraints")) {
                warnings.add("CONSTRAINTS_IGNORED", "the file's constraints are not checked" + which);
            } else if (kind.equals("events")) {
                warnings.add("EVENTS_DROPPED", "the file's events were dropped, and never happen here" + which);
            } else {
                problems.add(new Problem(found.get(0).location(), kind + " are not supported" + which));
            }
        });
        InvalidInputException.throwIfAny(problems);
        model = read(checked.toString());
    }

    /** Hands out the formula of a part of {@link #model}, once. Since Level 3 Version 2, any part may be without one. */
    @Nullable
    Element formula(@Nullable MathContainer owner) {
        return owner != null && owner.isSetMath()
                ? formulas.remove(owner.getMath().getInteger())
                : null;
    }

    /** JSBML drops what the file's level and version do not have, such as an initial assignment in Level 2 Version 1. */
    void requireAllFormulasTaken() {
        if (!formulas.isEmpty()) {
            throw formulas.values()
                    .iterator()
                    .next()
                    .refuse("what holds this formula does not exist in the file's level and version of SBML");
        }
    }

    private static void checkLevel(Element root) {
        if (!root.name().equals("sbml")) {
            throw root.refuse("this is not SBML: it starts with <" + root.name() + ">, and not with <sbml>");
        }
        String level = root.attribute("level");
        String version = root.attribute("version");
        if (!(level + "." + version).matches("2\\.[1-5]|3\\.[12]")) {
            throw root.refuse("SBML Level " + level + " Version " + version
                    + " is not supported; convert it to Level 2 (Version 1 to 5) or Level 3 (Version 1 or 2)");
        }
        if (!CORE.matcher(root.namespace()).matches() || !root.namespace().contains("level" + level)) {
            throw root.refuse("the namespace '" + root.namespace() + "' is not that of SBML Level " + level);
        }
        if (root.children().stream().noneMatch(child -> child.name().equals("model"))) {
            throw root.refuse("the file has no <model>");
        }
    }

    private List<Problem> packages(Xml.Document document) {
        var problems = new ArrayList<Problem>();
        for (String namespace : document.namespaces()) {
            Matcher found = PACKAGE.matcher(namespace);
            if (found.matches() && HARMLESS_PACKAGES.contains(found.group(1))) {
                warnings.add(
                        "PACKAGE_IGNORED",
                        "the package '" + found.group(1) + "' changes no equation, and was left out");
            } else if (found.matches() && !document.usedNamespaces().contains(namespace)) {
                warnings.add(
                        "PACKAGE_IGNORED", "the package '" + found.group(1) + "' is declared, and nothing uses it");
            } else if (found.matches()) {
                problems.add(new Problem(
                        document.root().location(),
                        "the SBML package '" + found.group(1) + "' is not supported"
                                + (found.group(1).equals("comp") ? "; flatten the model first" : "")));
            }
        }
        return problems;
    }

    /** {@code ids} are those taken in the element's scope. */
    private void copy(Element element, Set<String> ids) {
        if (++components > MOST_COMPONENTS) {
            throw element.refuse("the model is too large: it has more than " + MOST_COMPONENTS + " components");
        }
        String name = element.name();
        switch (name) {
            case "listOfModifiers", "listOfCompartmentTypes", "listOfSpeciesTypes" -> {}
            case "event" -> {
                if (dropEvents) {
                    note("events", element);
                } else {
                    Optional.of(new Event(element)).filter(Event::hasEffect).ifPresent(events::add);
                }
            }
            case "constraint" -> note("constraints", element);
            case "algebraicRule" -> {
                if (element.children().stream()
                        .anyMatch(math -> !math.children().isEmpty())) {
                    note("algebraic rules", element);
                }
            }
            case "math" -> copyMath(element);
            default -> {
                checked.append('<').append(name).append(name.equals("sbml") ? " xmlns='" + core + "'" : "");
                copyAttributes(element, ids);
                checked.append('>');
                copyChildren(
                        element,
                        name.equals("kineticLaw") || name.equals("listOfUnitDefinitions") ? new HashSet<>() : ids);
                checked.append("</").append(name).append('>');
            }
        }
    }

    private void copyChildren(Element parent, Set<String> ids) {
        var allowed = new ArrayList<>(CHILDREN.getOrDefault(parent.name(), List.of()));
        if (parent.name().equals("kineticLaw")) {
            allowed.remove(level2 ? "listOfLocalParameters" : "listOfParameters");
        }
        var seen = new HashSet<String>();
        for (Element child : parent.children()) {
            Matcher owner = PACKAGE.matcher(child.namespace());
            if (owner.matches() && HARMLESS_PACKAGES.contains(owner.group(1))) {
                continue;
            }
            if (!child.namespace().equals(core) && !child.name().equals("math")) {
                throw child.refuse("<" + child.name() + "> belongs to the package or namespace '" + child.namespace()
                        + "', which is not supported");
            }
            if (!allowed.contains(child.name())) {
                throw child.refuse("<" + parent.name() + "> cannot hold <" + child.name() + "> at this level of SBML");
            }
            if (!seen.add(child.name()) && !parent.name().startsWith("listOf")) {
                throw child.refuse("<" + parent.name() + "> has more than one <" + child.name() + ">");
            }
            copy(child, ids);
        }
    }

    /** The expression in a {@code <math>}, if it has one. */
    static @Nullable Element content(Element math) {
        if (math.children().size() > 1
                || !math.text().toString().replace(Element.SEPARATOR, "").isBlank()) {
            throw math.refuse("<math> must hold one MathML expression");
        }
        return math.children().isEmpty() ? null : math.children().get(0);
    }

    private void copyMath(Element math) {
        Element content = content(math);
        if (content != null) {
            checked.append("<math xmlns='" + MATHML + "'><cn type='integer'>" + formulas.size() + "</cn></math>");
            formulas.put(formulas.size(), content);
        }
    }

    private void copyAttributes(Element element, Set<String> ids) {
        Map<String, String> attributes = element.attributes();
        boolean named = NAMED.contains(element.name());
        boolean mayBeNamed = named || element.name().equals("speciesReference");
        String id = element.attribute("id");
        if ((named || (mayBeNamed && !id.isEmpty())) && !ID.matcher(id).matches()) {
            throw element.refuse("<" + element.name()
                    + "> needs an id of up to 255 letters, digits and '_' that starts with no digit");
        }
        if (mayBeNamed && !id.isEmpty() && !ids.add(id)) {
            throw element.refuse("the id '" + id + "' is used twice");
        }
        if (attributes.containsKey("initialAmount") && attributes.containsKey("initialConcentration")) {
            throw element.refuse("'" + id + "' has both an initialAmount and an initialConcentration; remove one");
        }
        if (level2 && attributes.containsKey("conversionFactor")) {
            throw element.refuse("a conversionFactor needs Level 3");
        }
        if (attributes.containsKey("stoichiometry")
                && level2
                && Double.isNaN(XmlNumbers.parse(element.attribute("stoichiometry"), element))) {
            throw element.refuse("the stoichiometry is undefined");
        }
        if (attributes.containsKey("fast") && flag(element, "fast")) {
            note("fast reactions", element);
        }
        attributes.forEach((key, text) -> {
            String value = checkedValue(element, key, text);
            boolean label = key.equals("id") || key.equals("name");
            if (value != null && (!label || named || (mayBeNamed && key.equals("id") && !value.isEmpty()))) {
                checked.append(' ').append(key).append("='").append(value).append('\'');
            }
        });
    }

    private static @Nullable String checkedValue(Element element, String key, String text) {
        if (NUMBERS.contains(key)) {
            return Double.toString(XmlNumbers.parse(text, element)).replaceFirst("\\.0$", "");
        } else if (FLAGS.contains(key)) {
            return String.valueOf(flag(element, key));
        } else if (TEXTS.contains(key)) {
            return StringEscapeUtils.escapeXml10(text);
        } else if (WITHOUT_EFFECT.contains(key)) {
            return null;
        }
        List<String> known = Stream.of(NUMBERS, FLAGS, TEXTS, WITHOUT_EFFECT)
                .flatMap(List::stream)
                .toList();
        throw element.refuse(Spelling.unknown("attribute", key, known));
    }

    static boolean flag(Element element, String key) {
        return switch (element.attribute(key)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw element.refuse(key + " must be true or false");
        };
    }

    private void note(String kind, Element element) {
        unsupported.computeIfAbsent(kind, k -> new ArrayList<>()).add(element);
    }

    /** One at a time, since JSBML sets up its shared parsers without a lock. */
    private static synchronized Model read(String xml) {
        try {
            return Objects.requireNonNull(SBMLReader.read(xml).getModel());
        } catch (XMLStreamException | RuntimeException e) {
            // JSBML has no exception of its own for a faulty file.
            throw new InvalidInputException("", "this is not valid SBML: " + e.getMessage());
        }
    }

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }
}
