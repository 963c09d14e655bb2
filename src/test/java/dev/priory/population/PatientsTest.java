package dev.priory.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import tools.jackson.databind.JsonNode;

class PatientsTest {
    private static final String PATIENT = """
            {'diagnosis': 'pcos', 'timeZero': '2026-03-02T08:00:00+01:00', 'covariates': {'wt': 61.0},
             'covariateChanges': [{'time': 48.0, 'covariate': 'wt', 'value': 63.0}],
             'measurements': [{'time': 120.0, 'observable': 'level', 'value': 10.4, 'unit': 'mg/L', 'sd': 2.0},
                              {'time': 144.0, 'observable': 'level', 'value': 0.5, 'censored': 'BELOW'}],
             'doses': [{'time': 0.0, 'input': 'oral', 'amount': 600.0, 'duration': 0.5, 'count': 5, 'interval': 24.0}]}""";

    private final Api api = TestService.api();
    private final String population = Fixtures.population(Fixtures.oralModel());

    @Test
    void aPatientReadsBackAsSentUntilDeleted() {
        String path = population + "/patients/M%C3%BCller%201.a";
        api.put(path, "{}").expect(201);
        api.put(path, PATIENT).expect(200);

        assertThat(api.get(path).expect(200)).isEqualTo(Api.json(PATIENT));
        assertThat(api.get(population + "/patients").expect(200).at("/items/0"))
                .isEqualTo(Api.json("{'id': 'M\u00fcller 1.a', 'diagnosis': 'pcos', 'measurements': 2, 'doses': 1}"));
        api.delete(path).expect(204);
        assertThat(api.get(path).problem(404)).contains("no patient");
        assertThat(api.delete(path).problem(404)).contains("no patient");
        assertThat(api.get("/populations/none/patients/1").problem(404)).contains("no population");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mg/L               | IU/L             | measurements[0].unit
            'value': 10.4,     | ``               | measurements[0].value
            'amount': 600.0    | 'amount': -1     | doses[0].amount
            'count': 5,        | ``               | doses[0].count
            'input': 'oral'    | 'input': 'orl'   | doses[0].input
            'wt': 61.0         | 'weight': 61     | covariates.weight
            +01:00             | ``               | timeZero
            '2026-             | '+12026-         | timeZero
            'pcos'             | 'pcos '          | diagnosis
            """)
    void aMistakeIsLocatedAndNothingIsStored(String right, String wrong, String location) {
        assertThat(api.put(population + "/patients/1", PATIENT.replace(right, wrong))
                        .problem(422))
                .startsWith(location + ": ");
        api.get(population + "/patients/1").problem(404);
    }

    @Test
    void listsComeInPages() {
        IntStream.of(4, 2, 5, 1, 3)
                .forEach(i -> api.put(population + "/patients/p" + i, "{}").expect(201));
        JsonNode page = api.get(population + "/patients?page=1&size=2").expect(200);

        assertThat(page.findValuesAsString("id")).containsExactly("p3", "p4");
        assertThat(page.get("total").asInt()).isEqualTo(5);
        assertThat(api.get(population).expect(200).get("patients").asInt()).isEqualTo(5);
        assertThat(api.get("/populations?size=1000").expect(200).findValuesAsString("id"))
                .contains(population.substring("/populations/".length()));
    }

    @Test
    void aPopulationNeedsAFreeIdAndAModel() {
        String taken = api.get(population).expect(200).get("id").asString();

        assertThat(api.post("/populations", "{'id': '" + taken + "', 'model': 'spring'}")
                        .problem(409))
                .startsWith("id:");
        assertThat(api.post("/populations", "{'id': 'a b', 'model': 'spring'}").problem(422))
                .startsWith("id:");
        assertThat(api.post("/populations", "{'id': 'a', 'model': 'sprnig'}").problem(422))
                .contains("did you mean 'spring'?");
    }

    @Test
    void anExportImportsBackToTheSamePatients() {
        Map<String, String> patients = Map.of(
                "full", PATIENT,
                "SD", "{}",
                "NA", "{'diagnosis': '.', 'covariateChanges': [{'time': 1e-9, 'covariate': 'wt', 'value': 70}]}",
                "=1+1", "{'diagnosis': '@SUM(A1, \\\"x\\\")', 'covariates': {'wt': 0.30000000000000004}}",
                "%27=a", "{'diagnosis': '#1'}");
        patients.forEach((id, patient) ->
                api.put(population + "/patients/" + id, patient).expect(201));
        Api.Reply export = api.get(population + "/export");
        String copy = Fixtures.population(Fixtures.oralModel(), export.text());

        assertThat(export.header("Content-Type")).startsWith("text/csv");
        assertThat(export.text()).doesNotContainPattern("(?m)(^|,)\"?[=@]");
        assertThat(api.get(copy + "/export").text()).isEqualTo(export.text());
        patients.keySet()
                .forEach(id -> assertThat(api.get(copy + "/patients/" + id).expect(200))
                        .isEqualTo(api.get(population + "/patients/" + id).expect(200)));
    }

    @Test
    void anExportHoldsNoConnectionWhileItsReaderTakesTheRows() throws IOException {
        api.put(population + "/patients/only", PATIENT).expect(201);
        var received = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int from, int length) {
                assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
                super.write(bytes, from, length);
            }
        };

        TestService.bean(Tables.class).export(population.substring(population.lastIndexOf('/') + 1), received);

        assertThat(received.toString(StandardCharsets.UTF_8)).contains("only,", "pcos");
    }
}
