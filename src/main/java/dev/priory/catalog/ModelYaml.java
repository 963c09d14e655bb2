package dev.priory.catalog;

import dev.priory.engine.model.spec.ModelSpec;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Writes a model for a person to edit: a short entry takes one line. Readers of YAML 1.1 and 1.2 get the same values. */
@Component
public class ModelYaml {
    private static final int LONGEST_ONE_LINE_ENTRY = 110;

    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

    private static final String ADVICE = """
            # A parameter without a prior stays at its nominal. To estimate it, add one:
            #   k: {nominal: 0.1, prior: {distribution: log-uniform, min: 0.01, max: 1}}
            # Give each measured observable an error, as in {value: c, error: {sd: 0.05 + 0.1 * predicted}}.
            # To give doses, name their state, as in inputs: {oral: {state: gut_amount}}. Store the result under a new id.
            """;

    private final JsonMapper json;

    ModelYaml(JsonMapper json) {
        this.json = json;
    }

    public String write(ModelSpec model) {
        var options = new DumperOptions();
        options.setSplitLines(false);
        options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
        var text = new StringWriter();
        if (model.parameters() != null
                && model.parameters().values().stream().anyMatch(p -> p != null && p.prior() == null)) {
            text.write(ADVICE);
        }
        new Yaml(options).serialize(node(json.valueToTree(model), 0), text);
        // Our own reader lacks the short escapes for the Unicode line and paragraph separators.
        return ESCAPE.matcher(text.toString()).replaceAll(escape -> switch (escape.group(1)) {
            case "L" -> "\\\\u2028";
            case "P" -> "\\\\u2029";
            default -> "$0";
        });
    }

    private static Node node(JsonNode value, int depth) {
        if (value.isNumber()) {
            String number = number(value.asDouble());
            return scalar(number.contains(".") ? Tag.FLOAT : Tag.INT, number);
        }
        if (!value.isContainer()) {
            return scalar(value.isBoolean() ? Tag.BOOL : Tag.STR, value.asString());
        }
        FlowStyle style =
                depth >= 2 && value.toString().length() <= LONGEST_ONE_LINE_ENTRY ? FlowStyle.FLOW : FlowStyle.BLOCK;
        if (value.isArray()) {
            return new SequenceNode(
                    Tag.SEQ,
                    value.valueStream().map(item -> node(item, depth + 1)).toList(),
                    style);
        }
        List<NodeTuple> fields = value.propertyStream()
                .map(field -> new NodeTuple(scalar(Tag.STR, field.getKey()), node(field.getValue(), depth + 1)))
                .toList();
        return new MappingNode(Tag.MAP, fields, style);
    }

    /** YAML 1.1 takes an exponent only after a point, and with its sign. */
    private static String number(double value) {
        return Double.toString(value)
                .replaceFirst("\\.0$", "")
                .replaceFirst("E(\\d)", "E+$1")
                .replace('E', 'e');
    }

    private static Node scalar(Tag tag, String text) {
        // The versions of YAML differ in what ends a line, and agree on escapes. Every backslash written is one.
        boolean escaped =
                text.chars().anyMatch(c -> Character.isISOControl(c) || c == '\\' || c == 0x2028 || c == 0x2029);
        return new ScalarNode(tag, text, null, null, escaped ? ScalarStyle.DOUBLE_QUOTED : ScalarStyle.PLAIN);
    }
}
