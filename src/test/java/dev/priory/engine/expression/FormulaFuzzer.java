package dev.priory.engine.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;

/** For Jazzer: any text is a formula, or is refused with a reason. */
public final class FormulaFuzzer {
    private FormulaFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        try {
            Formula.parse(text).names().forEach(name -> assertThat(text).contains(name.name()));
        } catch (FormulaException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }
}
