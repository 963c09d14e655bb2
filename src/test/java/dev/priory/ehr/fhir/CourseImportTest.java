package dev.priory.ehr.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Fhir;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Inpatient;
import dev.priory.testing.TestService;
import java.time.Duration;
import java.time.OffsetDateTime;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** An import with {@code currentCourse=true} stores a patient as a card sees them. */
class CourseImportTest {
    private final Api api = TestService.api();
    private final String population = Fixtures.population("vancomycin-thomson-2009");
    private final Inpatient patient = new Inpatient(TestService.PRESENT, 82, 1.3, 21);

    private JsonNode send(String query, String bundle) {
        return api.post(population + "/fhir" + query, bundle).expect(200);
    }

    private JsonNode stored(String id) {
        return api.get(population + "/patients/" + id).expect(200);
    }

    @Test
    void aNewPatientIsStoredWithTheirLastCourseTheirAgeAndTheirSex() {
        String bundle = patient.bundle().replaceFirst("'value': 1000.0", "'value': -1");
        JsonNode trial = send("?currentCourse=true&dryRun=true", bundle);
        api.get(population + "/patients/p").problem(404);
        JsonNode result = send("?currentCourse=true", bundle);

        assertThat(result).isEqualTo(trial);
        // The Patient, four doses, a level, a weight and a creatinine.
        assertThat(result.get("counts")).isEqualTo(Api.json("{'ADDED': 8, 'SKIPPED': 75}"));
        assertThat(OffsetDateTime.parse(stored("p").get("timeZero").asString()).toInstant())
                .isEqualTo(patient.at(0));
        JsonNode predicted =
                api.post(population + "/predictions", "{'patientId': 'p'}").expect(201);
        JsonNode byHand = api.post(population + "/predictions", "{'patient': %s}".formatted(patient.byHand()))
                .expect(201);
        assertThat(predicted.at("/parameters/cl/mean").asDouble())
                .isCloseTo(byHand.at("/parameters/cl/mean").asDouble(), within(1e-6));
        assertThat(predicted.get("warnings")).isEqualTo(byHand.get("warnings"));
        assertThat(send("?currentCourse=true", bundle).get("counts"))
                .isEqualTo(Api.json("{'SKIPPED': 75, 'UNCHANGED': 8}"));
    }

    @Test
    void withoutTheParameterNobodyIsStored() {
        JsonNode result = send("", patient.bundle());

        assertThat(result.get("counts").propertyNames()).containsExactly("REFUSED", "SKIPPED");
        api.get(population + "/patients/p").problem(404);
    }

    @Test
    void aPatientWhoCannotBeStoredCostsTheOthersNothing() {
        String unborn = patient.bundle()
                .replaceFirst(", 'birthDate': '[^']*'", "")
                .replace("'p'", "'q'")
                .replace("Patient/p", "Patient/q")
                .replaceAll("'id': '(\\d+-)", "'id': 'q$1");
        String untreated = "{'resourceType': 'Patient', 'id': 'r', 'gender': 'male', 'birthDate': '1950-01-01'}";
        JsonNode result = send("?currentCourse=true", Fhir.bundle(patient.bundle(), unborn, untreated));

        assertThat(api.get(population + "/patients").expect(200).get("total").asInt())
                .isOne();
        assertThat(stored("p").get("doses")).hasSize(4);
        assertThat(result.get("entries")
                        .valueStream()
                        .filter(entry -> entry.get("outcome").asString().equals("REFUSED")))
                .isNotEmpty()
                .allSatisfy(entry -> assertThat(entry.toString()).contains("\"patientId\":\"q\"", "covariates.age"));
    }

    @Test
    void aStoredPatientKeepsTheirTimeZeroTheirSexAndTheirEarlierCourse() {
        api.put(
                        population + "/patients/p",
                        "{'timeZero': '%s', 'covariates': {'age': 40, 'female': 0, 'wt': 70, 'scr': 1}, 'doses': [{'time': 0, 'input': 'iv', 'amount': 500}]}"
                                .formatted(patient.at(-9000)))
                .expect(201);
        JsonNode result = send("?currentCourse=true", patient.bundle());

        assertThat(result.at("/entries/0/outcome").asString()).isEqualTo("REPLACED");
        assertThat(result.at("/warnings/0/message").asString()).contains("patient p also holds an earlier course");
        assertThat(stored("p").get("covariates"))
                .isEqualTo(Api.json("{'age': 61.0, 'female': 0.0, 'wt': 70.0, 'scr': 1.0}"));
        assertThat(stored("p").get("doses").findValuesAsString("time"))
                .containsExactly("0.0", "9000.0", "9012.0", "9024.0", "9036.0");
    }

    @Test
    void theAgeIsThatAtTheTimeOfTheCourse() {
        send(
                "?currentCourse=true",
                new Inpatient(TestService.PRESENT.minus(Duration.ofDays(3000)), 82, 1.3, 21).bundle());

        assertThat(stored("p").at("/covariates/age").asDouble()).isEqualTo(61);
    }
}
