package dev.priory.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.CovariateRanges;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.table.Reading;
import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Where a model holds, and what cannot be right. */
class CovariateRangesTest {
    private static final String YAML = """
        id: ranged
        timeUnit: h
        parameters: {k: {prior: {distribution: uniform, min: 0.02, max: 0.3}}}
        covariates:
          scr: {unit: mg/dL, molarMass: 113.12, default: 1, range: {min: 0.4, max: 6}}
          molar: {unit: umol/L, molarMass: 113.12, default: 50, range: {min: 20, max: 150}}
          wt: {unit: kg, default: 70, range: {min: 40, max: 160}}
          ht: {unit: cm, default: 170, range: {min: 140, max: 200}}
          age: {unit: a, default: 50, range: {min: 18, max: 90}, possible: {min: 0, max: 125}}
          apgar: {default: 9, range: {min: 1, max: 10}}
          pna: {unit: d, default: 100, range: {min: 90}}
          z: {default: 0, range: {min: -2, max: 2}}
        states: {x: {initial: 0, rate: -k * x / scr}}
        inputs: {iv: {state: x}}
        observables: {level: {value: x / wt, error: {sd: 1}}}
        """;
    private static final CatalogModel MODEL = Reading.model(YAML);

    private static Patient with(String name, double value) {
        return Patient.EMPTY.withCovariates(Map.of(name, value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        scr   | 106   | scr cannot be 106 mg/dL, as the model is for 0.4 to 6 mg/dL; it is probably in µmol/L, which makes it 1.2 mg/dL
        scr   | 45    | probably in µmol/L, which makes it 0.509 mg/dL
        scr   | 1200  | check the value and its unit
        scr   | -1    | check the value and its unit
        molar | 0.6   | probably in mg/dL, which makes it 53 umol/L
        wt    | 72000 | probably in g, which makes it 72 kg
        ht    | 1.75  | probably in m, which makes it 175 cm
        age   | 480   | only 0 to 125 years is possible; it is probably in months, which makes it 40 years
        """)
    void whatCannotBeRightIsRefusedWithItsLikelyUnit(String name, double value, String message) {
        assertThatThrownBy(() -> Subjects.of("a", with(name, value), MODEL))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        scr   | 14  | scr of 14 mg/dL lies outside the model's range, 0.4 to 6 mg/dL
        wt    | 3   | wt of 3 kg
        wt    | 220 | Check that it is not in lb, which makes it 99.8 kg
        age   | 0.1 | age of 0.1 years
        apgar | 0   | apgar of 0
        pna   | 10  | range, 90 days or more
        z     | -50 | z of -50
        """)
    void whatIsOnlyUnusualIsWarnedOf(String name, double value, String message) {
        Patient patient = with(name, value);

        assertThat(Subjects.of("a", patient, MODEL).course().covariates()).containsEntry(name, value);
        assertThat(CovariateRanges.warnings(patient, MODEL.spec()))
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains(message));
    }

    @Test
    void everyWayInIsHeldToTheRange() {
        Api api = TestService.api();
        String population = Fixtures.population(Fixtures.model(YAML));
        String prior = api.post(population + "/priors", "{'parameters': ['k'], 'nodes': [[0.1]], 'weights': [1]}")
                .expect(201)
                .get("id")
                .asString();
        String predict = "{'priorId': '" + prior + "', 'patient': %s}";
        String later = "{'covariates': {'wt': 40}, 'covariateChanges': [{'time': 9, 'covariate': 'scr', 'value': %s}]}";
        String table = "ID,TIME,AMT,DV,SCR,WT\n1,0,9,.,106,30\n";

        assertThat(api.put(population + "/patients/a", later.formatted(106)).problem(422))
                .contains("covariateChanges[0].value", "µmol/L");
        assertThat(api.post(population + "/predictions", predict.formatted(later.formatted(106)))
                        .problem(422))
                .contains("µmol/L");
        assertThat(api.post(population + "/imports", "text/csv", table).problem(422))
                .contains("row 2, column SCR", "µmol/L", "?map=SCR:scr (UNIT)");
        assertThat(codes(api.post(population + "/imports?map=SCR:scr%20(umol/L)", "text/csv", table)
                        .expect(200)))
                .contains("COVARIATE_OUT_OF_RANGE");
        assertThat(codes(api.post(population + "/predictions", predict.formatted(later.formatted(7)))
                        .expect(201)))
                .contains("COVARIATE_OUT_OF_RANGE");
        assertThat(codes(api.post(population + "/predictions", predict.formatted(later.formatted(6)))
                        .expect(201)))
                .doesNotContain("COVARIATE_OUT_OF_RANGE");
    }

    private static String codes(JsonNode answer) {
        return answer.get("warnings").findValuesAsString("code").toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {min: 0.4, max: 6}  | {min: 6, max: 0.4}  | covariates.scr.range: give a min
        {min: 40, max: 160} | {max: 5}            | covariates.wt.range: must hold the covariate's default
        {min: 0, max: 125}  | {min: 20, max: 125} | covariates.age.possible: must hold the whole range
        """)
    void aRangeThatContradictsItselfIsRefused(String right, String wrong, String problem) {
        assertThat(TestService.api()
                        .post("/models", "application/yaml", YAML.replace(right, wrong))
                        .problem(422))
                .startsWith(problem);
    }
}
