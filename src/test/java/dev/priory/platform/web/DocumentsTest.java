package dev.priory.platform.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class DocumentsTest {
    enum Side {
        BELOW,
        ABOVE
    }

    record Item(
            double amount,
            @Nullable Integer count,
            @Nullable Side side) {}

    record Sample(
            @Nullable String name,
            @Nullable Boolean flag,
            @Nullable List<Item> items,
            @Nullable Map<String, String> formulas,
            double @Nullable [][] nodes) {}

    private final Documents documents = new Documents(JsonMapper.shared());

    private Sample json(String text) {
        return documents.readJson(text.replace('\'', '"').getBytes(StandardCharsets.UTF_8), Sample.class);
    }

    private Sample yaml(String text) {
        return documents.readYaml(text.replace("\\n", "\n").getBytes(StandardCharsets.UTF_8), Sample.class);
    }

    @Test
    void reportsEveryMistakeWithItsPath() {
        var refused = catchThrowableOfType(InvalidInputException.class, () -> json("""
                {'nmae': 'x', 'flag': 1, 'nodes': [[1, null]], 'formulas': {'a': null, 'b': 'x\\u0000', 'c': '\\ud800'},
                 'items': [{}, {'amount': null}, {'amount': '5'}, {'amount': 'NaN'}, {'amount': 1e999}, null,
                           {'amount': 1, 'count': 2.5, 'side': 'below'}, {'amount': 1, 'count': 3000000000}]}"""));

        assertThat(refused.problems())
                .extracting(Problem::location)
                .containsExactly(
                        "nmae",
                        "flag",
                        "items[0].amount",
                        "items[1].amount",
                        "items[2].amount",
                        "items[3].amount",
                        "items[4].amount",
                        "items[5]",
                        "items[6].count",
                        "items[6].side",
                        "items[7].count",
                        "formulas.a",
                        "formulas.b",
                        "formulas.c",
                        "nodes[0][1]");
        assertThat(refused)
                .hasMessageContainingAll(
                        "did you mean 'name'?",
                        "did you mean 'BELOW'?",
                        "expected a finite number, but found the text \"5\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'name': 'a', 'name': 'b'}     | Duplicate
            {'name': 'a'} {}               | more text after
            {'name': 'a'                   | not valid JSON
            {'items': [{'amount': NaN}]}   | NaN
            {'items': [{'amount': 1e9999999999999}]} | number
            ` `                            | empty
            """)
    void refusesMalformedJson(String text, String cause) {
        assertThatThrownBy(() -> json(text))
                .isInstanceOf(ApiException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("`");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name: a\\nname: b                | appears twice
            name: a\\n---\\nname: b          | second document
            name: [a                         | not valid YAML
            name: ! a                        | tags
            name: !!java.net.URL [a]         | tags
            items: &a [*a]                   | anchor
            items: [{amount: .nan}]          | finite number
            items: [{amount: 0x10}]          | finite number
            flag: yes                        | true or false
            items: [{amount: max(1, 2)}]     | put quotes around a formula
            `# only a comment`               | empty
            """)
    void refusesYamlThatWouldBeMisread(String text, String cause) {
        assertThatThrownBy(() -> yaml(text)).hasMessageContaining(cause);
    }

    @Test
    void yamlTextStaysTextInItsOrder() {
        Sample sample = yaml(
                "name: 007\nflag: true\nformulas: {on: no, y: true, a: 1e-3, null: 1.10}\nitems: [&i {amount: .5, count: 010}, *i]");

        assertThat(sample.name()).isEqualTo("007");
        assertThat(sample.flag()).isTrue();
        assertThat(sample.formulas())
                .containsExactly(
                        Map.entry("on", "no"),
                        Map.entry("y", "true"),
                        Map.entry("a", "1e-3"),
                        Map.entry("null", "1.10"));
        assertThat(sample.items()).containsExactly(new Item(0.5, 10, null), new Item(0.5, 10, null));
    }

    @Test
    void aJsonNumberMayStandForText() {
        assertThat(json("{'formulas': {'a': 1.10, 'b': -3}}").formulas())
                .containsExactly(Map.entry("a", "1.10"), Map.entry("b", "-3"));
    }

    @Test
    void refusesAliasBombsAndDeepNesting() {
        var bomb = new StringBuilder("a0: &a0 [x]\n");
        for (int i = 1; i < 30; i++) {
            bomb.append("a%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ",").repeat(9)));
        }

        assertThatThrownBy(() -> yaml(bomb.toString())).hasMessageContaining("aliases");
        assertThatThrownBy(() -> yaml("[".repeat(100_000))).hasMessageContaining("nested");
        assertThatThrownBy(() -> json("[".repeat(100_000))).hasMessageContaining("nesting depth");
    }

    @Test
    void readsByteOrderMarksAndRefusesOtherEncodings() {
        String text = "\uFEFF{\"name\": \"\u00b5g\"}";
        for (var charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            assertThat(documents.readJson(text.getBytes(charset), Sample.class).name())
                    .isEqualTo("\u00b5g");
        }
        assertThatThrownBy(
                        () -> documents.readJson(text.substring(1).getBytes(StandardCharsets.ISO_8859_1), Sample.class))
                .hasMessageContaining("not UTF-8");
    }
}
