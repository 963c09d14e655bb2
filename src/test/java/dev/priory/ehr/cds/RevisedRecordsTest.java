package dev.priory.ehr.cds;

import static dev.priory.testing.Fhir.DOSE;
import static dev.priory.testing.Fhir.LEVEL;
import static dev.priory.testing.Fhir.WEIGHT;
import static dev.priory.testing.Fhir.bundle;
import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fhir;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.net.http.HttpRequest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Records that are withdrawn, repeated, refused or implausible, from their import to the card. */
class RevisedRecordsTest {
    private static final String SECOND = DOSE.replace("m1", "m2").replace("03-02", "03-03");
    private static final String SERIES =
            "'doses': [{'time': 0, 'input': 'iv', 'amount': 100, 'duration': 2, 'count': %d, 'interval': 24}]";
    private static final String REFUSED = "No prediction: some of the patient's records could not be used";
    private static final String NUMBER = "Chance of success";
    private static final String LMP =
            "{'resourceType': 'Observation', 'id': 'lmp', 'status': 'final', 'code': {'coding': [{'system': 'http://loinc.org', 'code': '8665-2'}]}, 'subject': {'reference': 'Patient/p'}, 'valueDateTime': '2026-03-02'}";

    private final Api api = TestService.api();
    private String population = Clinic.population(0.05, 0.08, 0.1, 0.2);

    @BeforeEach
    void enrol() {
        api.put(population + "/patients/p", Fhir.TIME_ZERO).expect(201);
    }

    private void store(String fields) {
        api.put(population + "/patients/p", Fhir.TIME_ZERO.replace("}", ", " + fields + "}"))
                .expect(200);
    }

    private List<String> send(String... resources) {
        return outcomes(bundle(resources));
    }

    private List<String> delete(String url) {
        return outcomes(
                "{'resourceType': 'Bundle', 'entry': [{'request': {'method': 'DELETE', 'url': '%s'}}]}".formatted(url));
    }

    private List<String> outcomes(String body) {
        return api.post(population + "/fhir", body).expect(200).findValuesAsString("outcome");
    }

    private JsonNode patient() {
        return api.get(population + "/patients/p").expect(200);
    }

    private JsonNode prediction(String id) {
        return api.post(population + "/predictions", "{'patientId': '%s'}".formatted(id))
                .expect(201);
    }

    private List<String> warnings() {
        return prediction("p").get("warnings").findValuesAsString("code");
    }

    private String card(String... prefetch) {
        String call =
                "{'hook': 'patient-view', 'hookInstance': '1', 'context': {'userId': 'Practitioner/1', 'patientId': 'p'}, 'prefetch': {'observations': null, 'administrations': %s}}"
                        .formatted(prefetch.length == 0 ? "null" : bundle(prefetch));
        JsonNode card = api.send(api.anonymous(population.replace("/populations", "/cds-services"))
                        .header("Authorization", "Bearer " + api.key())
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(call.replace('\'', '"'))))
                .expect(200)
                .at("/cards/0");
        return card.get("summary").asString() + "\n" + card.get("detail").asString();
    }

    private static String with(String resource, String fields) {
        return resource.replaceFirst("'status'", fields + ", 'status'");
    }

    private static String weight(String id, String date, int grams) {
        return WEIGHT.replace("w1", id).replace("2026-02-20", date).replace("61000", "" + grams);
    }

    @Test
    void aStoredDoseThatIsChartedAsNotGivenStopsTheCardUntilTheRecordIsMended() {
        String notDone = SECOND.replace("completed", "not-done").replaceFirst(", 'dosage.*", "}");
        store(SERIES.formatted(2));

        assertThat(card(DOSE, notDone)).startsWith(REFUSED).contains("takes back a dose of iv");
        assertThat(card(DOSE, notDone, SECOND.replace("m2", "retry"))).startsWith(NUMBER);
        assertThat(send(notDone)).containsExactly("REFUSED");
        assertThat(card()).startsWith(REFUSED);
        assertThat(warnings()).contains("RECORD_REFUSED");
        store(SERIES.formatted(1));
        assertThat(card(DOSE, notDone)).startsWith(NUMBER).contains("Doses used: 1");
    }

    @Test
    void deletingADoseThatIsOneOfAStoredSeriesStopsTheCard() {
        store(SERIES.formatted(2));

        assertThat(send(SECOND)).containsExactly("UNCHANGED");
        assertThat(delete("MedicationAdministration/m2")).containsExactly("REFUSED");
        assertThat(card()).startsWith(REFUSED);
    }

    @Test
    void aResultIsRetractedEvenAfterATableRepeatedIt() {
        String error = LEVEL.replace("final", "entered-in-error");
        String table = "patient,time,level,iv,timeZero\np,0,,100,2026-03-02T07:00Z\np,5,6.1,,";
        send(LEVEL);
        api.post(population + "/imports", "text/csv", table).expect(200);

        assertThat(send(error)).containsExactly("RETRACTED");
        assertThat(patient().get("measurements")).isEmpty();
        api.post(population + "/imports", "text/csv", table).expect(200);
        assertThat(card()).startsWith(REFUSED).contains("takes back a sample of level");
    }

    @Test
    void aRefusalStandsUntilTheResourceIsMendedOrWithdrawn() {
        String tablets = SECOND.replace("'g'", "'{tbl}'");
        send(DOSE, SECOND, LEVEL);

        assertThat(send(tablets)).containsExactly("REFUSED");
        assertThat(card()).startsWith(REFUSED).contains("MedicationAdministration/m2");
        assertThat(warnings()).contains("RECORD_REFUSED");
        assertThat(card(SECOND)).startsWith(NUMBER).contains("Doses used: 2");
        send(SECOND, tablets.replace("m2", "m3"));
        assertThat(card()).startsWith(REFUSED).contains("m3").doesNotContain("m2");
        delete("MedicationAdministration/m3");
        assertThat(card()).startsWith(NUMBER);
        assertThat(warnings()).doesNotContain("RECORD_REFUSED");
        send(tablets.replace("'id': 'm2',", ""));
        assertThat(card()).startsWith(NUMBER).contains("A resource without an id was left out");
    }

    @Test
    void anEstimationWarnsOfTheRefusalsThatStoodAtItsSubmission() {
        String request = "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 10}}";
        send(DOSE, SECOND.replace("'g'", "'{tbl}'"), LEVEL);
        String before = Estimates.submit(api, population, request);
        send(SECOND);

        assertThat(Estimates.run(api, population, request).findValuesAsString("code"))
                .doesNotContain("RECORDS_INCOMPLETE");
        assertThat(Estimates.await(api, before, e -> e.has("finishedAt"))
                        .get("warnings")
                        .toString())
                .contains("RECORDS_INCOMPLETE", "For 1 of the patients", "as for patient 'p'. ");
        api.delete(population + "/patients/p").expect(204);
        assertThat(api.get(before).text()).contains("as for patient [deleted]. ");
    }

    @Test
    void oneDoseCountsOnceUnderAnyOfItsNames() {
        String both = with(DOSE, "'identifier': [{'system': 'urn:mar', 'value': '7'}]");

        assertThat(send(both.replace("'id': 'm1',", ""))).containsExactly("ADDED");
        assertThat(card(both)).contains("Doses used: 1");
        assertThat(send(both.replace("0.1", "0.2"))).containsExactly("REPLACED");
        assertThat(send(both.replace("m1", "m2").replace("03-02", "03-03"))).containsExactly("ADDED");
        assertThat(send(SECOND.replace("m2", "twin"))).containsExactly("REFUSED");
        assertThat(send(SECOND.replace("m2", "twin"), SECOND.replace("completed", "entered-in-error")))
                .containsExactly("ADDED", "RETRACTED");
        assertThat(delete("MedicationAdministration/m1")).containsExactly("RETRACTED");
        assertThat(send(LEVEL.replace("'id': 'o1',", ""), LEVEL)).containsExactly("ADDED", "UNCHANGED");
        assertThat(card()).contains("Measurements used: 1. Doses used: 1");
    }

    @Test
    void aDeletedResourceComesBackWithALaterVersionOnly() {
        String first = with(DOSE, "'meta': {'versionId': '1', 'lastUpdated': '2026-03-05T00:00:00Z'}");
        send(first);
        delete("MedicationAdministration/m1");

        assertThat(card(first)).contains("Doses used: 0", "m1 was left out: it was withdrawn");
        assertThat(send(first.replace("'1'", "'3'").replace("03-05", "03-07"))).containsExactly("ADDED");
    }

    @Test
    void aReportTakesItsResultsWithIt() {
        String report = "{'resourceType': 'DiagnosticReport', 'id': 'r', 'status': 'final', 'contained': [%s]}"
                .formatted(LEVEL);
        send(report, report.replace("'r'", "'s'").replace("T12", "T13"));

        send(report.replaceFirst("final", "corrected").replace("o1", "o2").replace("6.1", "9.1"), report);
        assertThat(patient().get("measurements").findValuesAsString("value")).containsExactly("9.1", "6.1");
        assertThat(send("{'resourceType': 'DiagnosticReport', 'id': 'r', 'status': 'entered-in-error'}"))
                .containsExactly("RETRACTED");
        assertThat(delete("DiagnosticReport/s")).containsExactly("RETRACTED");
        assertThat(patient().get("measurements")).isEmpty();
    }

    @Test
    void timeZeroIsItsLatestVersionAndGivesNoNumberOnceWithdrawn() {
        population = Fixtures.population(Fixtures.model(Clinic.MODEL
                .replace("id: clinic", "id: dated\ntimeZeroCodes: [8665-2]")
                .replace("timeUnit: h", "timeUnit: d")));
        String prior = api.post(population + "/priors", "{'parameters': ['k'], 'nodes': [[0.1]], 'weights': [1]}")
                .expect(201)
                .get("id")
                .asString();
        api.put(population + "/active-prior", "{'priorId': '%s'}".formatted(prior))
                .expect(200);

        assertThat(send(LMP.replace("final", "corrected").replace("03-02", "03-01"), LMP))
                .containsExactly("ADDED", "SKIPPED");
        assertThat(card()).startsWith(NUMBER).contains("from 2026-03-01");
        assertThat(send(LMP.replace("final", "entered-in-error"))).containsExactly("REFUSED");
        assertThat(card()).startsWith(REFUSED).contains("timeZero came from");
        store("'doses': []");
        assertThat(card()).startsWith(NUMBER);
    }

    @Test
    void theFirstWeightHoldsFromTheStartAsInATable() {
        String late = weight("w1", "2026-03-02T20:00:00Z", 35_000);
        api.post(
                        population + "/imports",
                        "text/csv",
                        "patient,time,level,iv,duration,wt\nt,0,,100,2,\nt,5,6.1,,,\nt,13,,,,35")
                .expect(200);
        send(DOSE, LEVEL, late);

        assertThat(prediction("p").get("parameters")).isEqualTo(prediction("t").get("parameters"));
        send(late.replace("35000", "36000"));
        assertThat(patient().at("/covariates/wt").asDouble()).isEqualTo(36);
        send(late.replace("final", "entered-in-error"));
        assertThat(patient().get("covariates")).isEmpty();
        store("'covariates': {'wt': 61}");
        send(weight("w2", "2026-03-03", 61_000));
        delete("Observation/w2");
        assertThat(patient().at("/covariates/wt").asDouble()).isEqualTo(61);
    }

    @Test
    void impossibleValuesGiveNoNumberAndOddOnesAWarning() {
        store("'covariates': {'wt': 70}");

        assertThat(card(DOSE, WEIGHT))
                .contains("Covariates: wt 61 kg (2026-02-20)")
                .doesNotContain("The value wt");
        assertThat(card(DOSE, weight("w", "2026-03-01", -70_000)))
                .startsWith(REFUSED)
                .contains("above 0");
        assertThat(card(DOSE, weight("w", "2026-03-01", 70)))
                .contains("wt 0.07 kg (2026-03-01) is far from the stored 70");
        assertThat(card(DOSE, weight("w", "2009-03-02", 12_000)))
                .contains("wt 12 kg (2009-03-02) is from over a year before");
        assertThat(card(DOSE.replace("2026", "2962"))).startsWith(REFUSED).contains("in the future");
        assertThat(card(DOSE, LEVEL.replace("2026", "2962"))).startsWith(REFUSED);
        store(SERIES.formatted(1) + ", 'measurements': [{'time': 1e6, 'observable': 'level', 'value': 1}]");
        assertThat(card()).startsWith("No prediction").contains("future");
    }

    @Test
    void whatIsLeftOutIsNotedAndAnOldClashDoesNotStopTheCard() {
        assertThat(card(
                        weight("a", "2019-01-01", 70_000),
                        weight("b", "2019-01-01", 80_000),
                        DOSE,
                        SECOND.replace("urn:drugs", "urn:local")))
                .startsWith(NUMBER)
                .contains("wt 70 kg (2019-01-01) is from over a year before", "m2 was left out", "urn:local\\|theo");
        assertThat(card(DOSE, weight("a", "2026-03-01", 70_000), weight("b", "2026-03-01", 80_000)))
                .startsWith(REFUSED);
    }

    @Test
    void aPatientWithoutTimeZeroGetsNoNumber() {
        api.put(population + "/patients/p", "{" + SERIES.formatted(1) + "}").expect(200);

        assertThat(card()).startsWith("No prediction").contains("cannot be aligned in time");
    }
}
