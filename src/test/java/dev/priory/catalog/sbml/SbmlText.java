package dev.priory.catalog.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.Course;
import dev.priory.testing.Models;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes small SBML files. A formula is given in prefix form, as in {@code (times k (power S 2))}. */
final class SbmlText {
    private static final String SYMBOL =
            "<csymbol encoding='text' definitionURL='http://www.sbml.org/sbml/symbols/%s'>x</csymbol>";
    private static final List<String> CONTAINERS =
            List.of("piecewise", "piece", "otherwise", "degree", "logbase", "lambda", "bvar", "semantics");

    private static final Map<String, String> LISTS = Map.of(
            "functionDefinition", "FunctionDefinitions",
            "unitDefinition", "UnitDefinitions",
            "compartment", "Compartments",
            "species", "Species",
            "parameter", "Parameters",
            "initialAssignment", "InitialAssignments",
            "reaction", "Reactions",
            "constraint", "Constraints",
            "event", "Events");

    private SbmlText() {}

    static String level3(String... components) {
        return file(3, 2, components);
    }

    /** Puts each component into its list. */
    static String file(int level, int version, String... components) {
        String namespace = level == 3
                ? "level3/version" + version + "/core"
                : version == 1 ? "level2" : "level2/version" + version;
        var text =
                new StringBuilder("<sbml xmlns='http://www.sbml.org/sbml/%s' level='%d' version='%d'>\n<model id='m'>\n"
                        .formatted(namespace, level, version));
        Arrays.stream(components)
                .collect(Collectors.groupingBy(
                        c -> LISTS.getOrDefault(c.split("[< />]", 3)[1], "Rules"), Collectors.joining("\n")))
                .forEach((list, items) -> text.append("<listOf" + list + ">" + items + "</listOf" + list + ">\n"));
        return text + "</model></sbml>";
    }

    static String compartment(String id, double size) {
        return "<compartment id='%s' size='%s'/>".formatted(id, size);
    }

    /** In the compartment {@code c}. */
    static String species(String id, String attributes) {
        return "<species id='%s' compartment='c' %s/>".formatted(id, attributes);
    }

    static String parameter(String id, Object value) {
        return "<parameter id='%s' value='%s'/>".formatted(id, value);
    }

    static String parameter(String id) {
        return "<parameter id='%s' constant='false'/>".formatted(id);
    }

    static String rule(String variable, String formula) {
        return "<assignmentRule variable='%s'>%s</assignmentRule>".formatted(variable, math(formula));
    }

    static String rateRule(String variable, String formula) {
        return "<rateRule variable='%s'>%s</rateRule>".formatted(variable, math(formula));
    }

    static String initial(String symbol, String formula) {
        return "<initialAssignment symbol='%s'>%s</initialAssignment>".formatted(symbol, math(formula));
    }

    static String function(String id, String lambda) {
        return "<functionDefinition id='%s'>%s</functionDefinition>".formatted(id, math("(lambda " + lambda + ")"));
    }

    static String reaction(String id, String references, String law) {
        return "<reaction id='%s'>%s<kineticLaw>%s</kineticLaw></reaction>".formatted(id, references, math(law));
    }

    /** The assignments are an id and its formula in turn. */
    static String event(String id, String parts, String... assignments) {
        var list = new StringBuilder();
        for (int i = 0; i < assignments.length; i += 2) {
            list.append("<eventAssignment variable='%s'>%s</eventAssignment>"
                    .formatted(assignments[i], math(assignments[i + 1])));
        }
        return "<event id='%s'>%s<listOfEventAssignments>%s</listOfEventAssignments></event>"
                .formatted(id, parts, list);
    }

    static String trigger(String formula) {
        return part("trigger", formula);
    }

    static String part(String name, String formula) {
        return "<" + name + ">" + math(formula) + "</" + name + ">";
    }

    static String from(String species) {
        return "<listOfReactants><speciesReference species='%s' stoichiometry='1'/></listOfReactants>"
                .formatted(species);
    }

    static String to(String species, String attributes) {
        return "<listOfProducts><speciesReference species='%s' %s/></listOfProducts>".formatted(species, attributes);
    }

    /** {@code @f} calls a function, {@code $time} is a csymbol, {@code #pi} a constant, and {@code [..]} stays as it is. */
    static String math(String formula) {
        var text = new StringBuilder("<math xmlns='http://www.w3.org/1998/Math/MathML'>");
        Deque<String> open = new ArrayDeque<>();
        for (String word : Pattern.compile("\\[[^]]*]|\\)|\\(?[^\\s()]+")
                .matcher(formula)
                .results()
                .map(MatchResult::group)
                .toList()) {
            String rest = word.substring(1);
            if (word.startsWith("(")) {
                open.push(CONTAINERS.contains(rest) ? rest : "apply");
                text.append("<" + open.element() + ">");
                text.append(CONTAINERS.contains(rest) ? "" : rest.matches("[@$].*") ? atom(rest) : "<" + rest + "/>");
            } else {
                text.append(word.equals(")") ? "</" + open.pop() + ">" : atom(word));
            }
        }
        return text + "</math>";
    }

    private static String atom(String word) {
        return switch (word.charAt(0)) {
            case '[' -> word.substring(1, word.length() - 1);
            case '$' -> SYMBOL.formatted(word.substring(1));
            case '#' -> "<" + word.substring(1) + "/>";
            default ->
                word.matches("[-\\d].*") ? "<cn> " + word + " </cn>" : "<ci> " + word.replace("@", "") + " </ci>";
        };
    }

    static ModelSpec translate(String file) {
        return Sbml.translate(file.getBytes(StandardCharsets.UTF_8), null, false);
    }

    static Model model(String file) {
        return Model.compile(translate(file));
    }

    /** Holds an observable to a closed form, ten times wider than the integrator's tolerance. */
    static void assertFollows(Model model, String observable, DoubleUnaryOperator expected) {
        Double[] times = {0.0, 0.7, 1.3, 2.9};
        List<Double> values = Models.values(model, observable, Course.NONE, times);
        for (int i = 0; i < times.length; i++) {
            double value = expected.applyAsDouble(times[i]);
            assertThat(values.get(i))
                    .as("%s at %s", observable, times[i])
                    .isCloseTo(value, within(1e-9 + 1e-6 * Math.abs(value)));
        }
    }
}
