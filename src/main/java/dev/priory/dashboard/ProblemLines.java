package dev.priory.dashboard;

import dev.priory.platform.web.ProblemDocument;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;

/** Finds the lines of a model's text at which its problems are. */
public final class ProblemLines {
    private static final Pattern AT_LINE = Pattern.compile("line (\\d{1,9}), column");
    private static final int LONGEST_QUOTE = 300;

    /** {@code line} counts from 1, and is 0 for a problem of the whole text. */
    public record Mistake(String location, String message, int line, String quote) {}

    private ProblemLines() {}

    static List<Mistake> in(String text, ProblemDocument problem) {
        List<String> lines = text.lines().toList();
        // Only a text that was read without fault is known to be of a safe depth and size.
        Node root = problem.status() == HttpStatus.BAD_REQUEST.value() ? null : compose(text);
        return problem.errors().stream()
                .map(error -> {
                    Matcher position = AT_LINE.matcher(error.location());
                    int line = Math.min(
                            lines.size(),
                            position.lookingAt()
                                    ? Integer.parseInt(position.group(1))
                                    : lineOf(root, error.location()));
                    String quote = line == 0
                            ? ""
                            : StringUtils.truncate(lines.get(line - 1).strip(), LONGEST_QUOTE);
                    return new Mistake(error.location(), error.message(), line, quote);
                })
                .sorted(Comparator.comparingInt(Mistake::line))
                .toList();
    }

    private static @Nullable Node compose(String text) {
        try {
            return new Compose(LoadSettings.builder().build())
                    .composeString(text)
                    .orElse(null);
        } catch (YamlEngineException jsonThatIsNoYaml) {
            return null;
        }
    }

    /** The line of the deepest entry on a path such as {@code treatments.low.doses[0].amount} that the text has. */
    private static int lineOf(@Nullable Node node, String path) {
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                if (entry.getKeyNode() instanceof ScalarNode key) {
                    String rest = after(key.getValue(), path);
                    if (rest != null) {
                        return deeperOr(key, entry.getValueNode(), rest);
                    }
                }
            }
        } else if (node instanceof SequenceNode sequence) {
            for (int i = 0; i < sequence.getValue().size(); i++) {
                String rest = after("[" + i + "]", path);
                if (rest != null) {
                    return deeperOr(
                            sequence.getValue().get(i), sequence.getValue().get(i), rest);
                }
            }
        }
        return 0;
    }

    private static int deeperOr(Node here, Node value, String rest) {
        int deeper = rest.isEmpty() ? 0 : lineOf(value, rest);
        return deeper > 0 ? deeper : here.getStartMark().map(Mark::getLine).orElse(-1) + 1;
    }

    /** The rest of the path, or null unless it starts with this step. */
    private static @Nullable String after(String step, String path) {
        if (step.isEmpty() || !path.startsWith(step)) {
            return null;
        }
        String rest = path.substring(step.length());
        return rest.startsWith(".") ? rest.substring(1) : rest.isEmpty() || rest.startsWith("[") ? rest : null;
    }
}
