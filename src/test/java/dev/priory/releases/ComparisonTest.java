package dev.priory.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A comparison that overlooked differences would let {@link ReleasesTest} pass on anything. */
class ComparisonTest {
    private static List<String> differences(Comparison comparison, String present) {
        return comparison.differences(
                "/api/v1/x", Api.json("{'id': 'a', 'rates': [0.5], 'code': 'X'}"), Api.json(present));
    }

    @Test
    void onlyComputedAnswersMayRoundDifferentlyAndHaveNewIds() {
        String present = "{'id': 'b', 'rates': [0.5000000000001], 'code': 'X'}";

        assertThat(differences(Comparison.COMPUTED, present)).isEmpty();
        assertThat(differences(Comparison.STORED, present))
                .containsExactly(
                        "/api/v1/x/id was \"a\", and is \"b\"", "/api/v1/x/rates/0 was 0.5, and is 0.5000000000001");
    }

    @Test
    void anAnswerOfV2MayGainAFieldButNotLoseOne() {
        JsonNode less = Api.json("{'rates': [{'low': 0}]}");
        JsonNode more = Api.json("{'rates': [{'low': 0, 'high': 1}]}");

        assertThat(Comparison.STORED.differences("/api/v2/x", less, more)).isEmpty();
        assertThat(Comparison.STORED.differences("/api/v2/x", more, less))
                .containsExactly("/api/v2/x/rates/0/high was 1, and is absent");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id': 'a', 'rates': [0.50000001], 'code': 'X'}",
                "{'id': 'a', 'rates': ['0.5'], 'code': 'X'}",
                "{'id': 'a', 'rates': [0.5, 0.5], 'code': 'X'}",
                "{'id': 'a', 'rates': [0.5], 'code': 'Y'}",
                "{'id': 'a', 'rates': [0.5], 'code': 'X', 'more': 1}",
                "{'rates': [0.5], 'code': 'X'}"
            })
    void anyOtherChangeIsFound(String present) {
        assertThat(differences(Comparison.COMPUTED, present)).hasSize(1);
    }
}
