package dev.priory.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The options of an import, through HTTP and the database. */
class MappedImportTest {
    private static final String MODEL = """
        id: half-arrives
        timeUnit: h
        parameters: {k: {prior: {distribution: uniform, min: 0.02, max: 0.3}}}
        covariates: {sex: {default: 0, labels: {F: 1, M: 0, N: 2}}}
        states: {central: {initial: 0, rate: -k * central}}
        inputs: {iv: {state: central, unit: mg, fraction: 0.5}}
        observables: {level: {value: central / 10, unit: mg/L, error: {sd: 0.5}}}
        """;
    private static final String STUDY = "Subject,TIME,AMT,\"conc, total\",DOSE,SEX\na,0,50,.,50,F\na,2,.,3,50,F\n";
    private static final String RULES = "?map=Subject:ID&map=conc,%20total:DV&ignore=DOSE";

    private final Api api = TestService.api();
    private final String population = Fixtures.population(Fixtures.model(MODEL));

    private Api.Reply send(String query, String table) {
        return api.post(population + "/imports" + query, "text/csv", table);
    }

    @Test
    void theRulesOfAnImportAreRememberedForItsPopulation() {
        send(RULES + "&dryRun=true", STUDY).expect(200);
        assertThat(send("", STUDY).problems(422)).as("a dry run leaves nothing").hasSize(2);

        assertThat(send(RULES, STUDY).expect(200).get("warnings")).isEmpty();
        JsonNode again = send("", STUDY.replace("a,", "b,")).expect(200);

        assertThat(again.findValuesAsString("code")).containsExactly("MAPPING_REMEMBERED");
        assertThat(api.get(population + "/patients/b").expect(200)).isEqualTo(Api.json("""
                {'covariates': {'sex': 1.0}, 'covariateChanges': [],
                 'measurements': [{'time': 2.0, 'observable': 'level', 'value': 3.0}],
                 'doses': [{'time': 0.0, 'input': 'iv', 'amount': 50.0}]}"""));
        api.post(Fixtures.population("half-arrives") + "/imports", "text/csv", STUDY)
                .problems(422);
    }

    @Test
    void aFileWithOtherColumnsKeepsTheNamesAndLosesNoColumn() {
        send(RULES, STUDY).expect(200);

        assertThat(send("", "Subject,TIME,DOSE,DV\nc,0,50,.\n")
                        .expect(200)
                        .get("doses")
                        .asInt())
                .isEqualTo(1);
        send("", "ID,Subject,TIME,AMT,DV\nd,e,0,50,.\n").expect(200);
        api.get(population + "/patients/d").expect(200);
    }

    @Test
    void anIdLikeAStoredOneIsWarnedOf() {
        api.put(population + "/patients/Pt07", "{}").expect(201);

        assertThat(send("", "ID,TIME,AMT,DV\npt07,0,50,.\n")
                        .expect(200)
                        .at("/warnings/0/message")
                        .asString())
                .endsWith("'pt07' and 'Pt07'");
    }

    @Test
    void aRateThatIsKeptIsStoredAndExportedAndIsNotShownAsABolusByVersionOne() {
        send("?fractionScales=duration", "ID,TIME,AMT,RATE,DV\n1,0,100,10,.\n").expect(200);

        assertThat(api.get(population + "/patients/1").expect(200).at("/doses/0"))
                .isEqualTo(Api.json("{'time': 0.0, 'input': 'iv', 'amount': 100.0, 'rate': 10.0}"));
        assertThat(send("", api.get(population + "/export").text()).expect(200).findValuesAsString("code"))
                .doesNotContain("PATIENTS_REPLACED", "UNKNOWN_COLUMNS");
        assertThat(api.v1().get(population + "/patients/1").problem(409)).contains("v2");
        assertThat(api.put(
                                population + "/patients/2",
                                "{'doses': [{'time': 0, 'input': 'iv', 'amount': 1, 'rate': 1, 'duration': 1}]}")
                        .problem(422))
                .startsWith("doses[0].rate");
    }

    @Test
    void aTimeZeroMayHaveASpaceBeforeItsTime() {
        api.put(population + "/patients/a", "{'timeZero': '2026-03-02 08:00:00+01:00'}")
                .expect(201);

        assertThat(api.get(population + "/patients/a")
                        .expect(200)
                        .get("timeZero")
                        .asString())
                .isEqualTo("2026-03-02T08:00:00+01:00");
    }

    @ParameterizedTest
    @CsvSource({
        "?map=conc, map: write the file's column",
        "?map=, map: give this",
        "?ignore=a%00, ignore",
        "?repeatedDose=twice, repeatedDose: write one of"
    })
    void aMalformedRuleIsRefused(String query, String problem) {
        assertThat(send(query, STUDY).problem(400)).startsWith(problem);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "{1: 0}; a label is a text",
                "{f: 1, F: 0}; in some letter case",
                "{F: yes}; number",
                "{F: null}; covariates.wt.labels.F"
            })
    void labelsThatCouldBeMisreadAreRefused(String labels, String problem) {
        String model = Clinic.MODEL
                .replace("id: clinic", "id: labelled")
                .replace("unit: kg,", "unit: kg, labels: " + labels + ",");

        assertThat(api.post("/models", "application/yaml", model).problem(422)).contains(problem);
    }
}
