package dev.priory.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Clinic;
import dev.priory.testing.TestService;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClinicFieldsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
        180.16             => 0                => observables.level.molarMass: must lie
        4049-3             => 4049-4           => observables.level.codes[0]: the check digit
        4049-3             => theophylline     => observables.level.codes[0]: write a LOINC code
        4049-3             => 29463-7          => observables.level.codes[0]: covariates.wt.codes[0] has this code too
        urn:routes|oral    => urn:routes|iv    => inputs.oral.codes[0]: inputs.iv.codes[0] has this code too
        outeq: 2           => outeq: 1         => observables.metabolite.aliases.outeq: observables.level.aliases.outeq has this number too
        outeq: 2           => input: 2         => observables.metabolite.aliases.input: unknown column
        wt: {unit: kg,     => wt: {            => covariates.wt.unit: is required
        """)
    void aMistakeIsNamedAtItsField(String right, String wrong, String problem) {
        assertThat(TestService.api()
                        .post("/models", "application/yaml", Clinic.MODEL.replace(right, wrong))
                        .problem(422))
                .startsWith(problem);
    }
}
