package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventsTest {
    private static Model model(String rate, String events) {
        return Models.of("""
                parameters: {p: {prior: {distribution: uniform, min: 1, max: 8}, nominal: 5}}
                covariates: {fed: {default: 0}}
                states:
                  x: {initial: 0, rate: '%s'}
                  clock: {initial: 0, rate: 1}
                  next: {initial: 2, rate: 0}
                events: {%s}
                observables: {x: {value: x}}
                """.formatted(rate, events));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            e: {when: t >= p, set: {x: 7}}                                                  | 5    | 7
            e: {when: t > p, set: {x: 7}}                                                   | 5    | 0
            e: {when: t > p, set: {x: clock}}                                               | 9    | 5
            e: {when: t == p, set: {x: clock}}                                              | 9    | 5
            e: {when: t >= 0, set: {x: 7}}                                                  | 0    | 7
            e: {when: t > 0, set: {x: 7}}                                                   | 1    | 7
            e: {when: t >= 0, set: {x: 7}, firesAtStart: false}                             | 1    | 0
            e: {when: t >= 1, delay: 2, set: {x: clock}}                                    | 9    | 3
            e: {when: t >= 1, delay: 2, set: {x: clock}, valuesFromTrigger: true}           | 9    | 1
            e: {when: t >= 1 and t < 2, delay: 2, set: {x: 7}}                              | 9    | 7
            e: {when: t >= 1 and t < 2, delay: 2, set: {x: 7}, persistent: false}           | 9    | 0
            e: {when: 'mod(t, 24) >= 8 and mod(t, 24) < 8.001', set: {x: x + 1}}            | 1000 | 42
            e: {when: 'mod(t, 24) == 0', set: {x: x + 1}}                                   | 100  | 5
            e: {when: sin(t) > 0.99, set: {x: x + 1}}                                       | 100  | 16
            e: {when: t >= next, set: {x: x + 1, next: next + 3}}                           | 11   | 4
            e: {when: t >= 1, set: {x: next, next: x}}                                      | 2    | 2
            a: {when: t >= 1, set: {x: 3}}, b: {when: t >= 1, set: {x: 2 * x}}              | 2    | 6
            a: {when: next == 9, set: {x: clock}}, b: {when: t >= 4, set: {next: 9}}        | 5    | 4
            """)
    void anEventFiresWhenItsConditionTurnsTrue(String events, double time, double expected) {
        assertThat(Models.values(model("0", events), "x", Course.NONE, time).get(0))
                .isCloseTo(expected, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-0.1 * x", "-0.1 * max(x, -1)"})
    void measuresSeeTheJumps(String rate) {
        Model model = model(rate, "dose: {when: t >= next, set: {x: x + 10, next: next + 12}}");

        assertThat(Models.measure(model, Map.of(), Course.NONE, "peak(x, 0, 20)"))
                .isCloseTo(10 + 10 * Math.exp(-1.2), within(1e-5));
        assertThat(Models.measure(model, Map.of(), Course.NONE, "auc(x, 0, 20)"))
                .isCloseTo(100 * (2 - Math.exp(-1.8) - Math.exp(-0.6)), within(1e-4));
    }

    @Test
    void aCovariateMaySetAnEventOff() {
        var course = new Course(Map.of(), List.of(new CovariateChange(3, "fed", 1)), List.of());

        assertThat(Models.values(model("0", "e: {when: fed == 1, set: {x: clock}}"), "x", course, 9.0))
                .containsExactly(3.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            e: {when: clock > 1, set: {x: 1}}                                               | only events at set times
            e: {when: t > 1, set: {p: 1}}                                                   | make 'p' a state with the rate 0
            e: {when: t, set: {x: 1}}                                                       | must be a condition
            a: {when: x == 0, set: {x: 1}}, b: {when: x == 1, set: {x: 0}}                  | more steps than are allowed
            """)
    void whatCannotBeFollowedIsRefusedByName(String events, String cause) {
        assertThatThrownBy(() -> Models.values(model("0", events), "x", Course.NONE, 9.0))
                .hasMessageContaining(cause);
    }
}
