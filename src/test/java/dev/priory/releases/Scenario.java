package dev.priory.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import dev.priory.testing.Api;
import dev.priory.testing.CdsClient;
import dev.priory.testing.Fhir;
import dev.priory.testing.Visitor;
import java.net.http.HttpRequest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import tools.jackson.databind.JsonNode;

/** Fills a release's database over HTTP with a little of everything. All data are made up. Single quotes stand for double quotes. */
final class Scenario {
    /** The newest API of the release that is being recorded, such as {@code /api/v2}. */
    static final String API = Objects.requireNonNull(System.getProperty("priory.api"), "-Dpriory.api");

    static final String WARD = API + "/populations/ward";
    static final String SAMPLED = API + "/populations/sampled";
    static final String HOPELESS = API + "/populations/hopeless";

    /** Patients to delete, by their populations. No other text in the database contains one of these ids. */
    static final Map<String, String> TO_DELETE =
            Map.of(WARD, "erased-misfit", SAMPLED, "erased-sampled", HOPELESS, "erased-impossible");

    private static final String DRUG = """
            id: drug
            timeUnit: h
            parameters:
              ke: {prior: {distribution: log-uniform, min: 0.03, max: 0.4}, unit: /h}
              v: {prior: {distribution: uniform, min: 15, max: 60}, unit: L}
            covariates:
              wt: {unit: kg, default: 70, codes: [29463-7]}
            states:
              central: {initial: 0, rate: -ke * central}
            inputs:
              iv: {state: central, unit: mg, codes: ["urn:drugs|theo"]}
            observables:
              level: {value: central / (v * wt / 70), unit: mg/L, error: {sd: 0.2 + 0.08 * predicted}, codes: [4049-3]}
            treatments:
              standard:
                doses: [{time: 24, input: iv, amount: 300, count: 3, interval: 12}]
                success: trough(level, 48, 60) >= 3
            """;

    private static final String SBML = """
            <sbml xmlns="http://www.sbml.org/sbml/level2/version5" level="2" version="5">
              <model id="decay">
                <listOfCompartments><compartment id="plasma" size="30"/></listOfCompartments>
                <listOfSpecies><species id="drug" name="Präparat" compartment="plasma" initialAmount="100"/></listOfSpecies>
                <listOfParameters><parameter id="t" value="3"/></listOfParameters>
                <listOfReactions>
                  <reaction id="elimination">
                    <listOfReactants><speciesReference species="drug"/></listOfReactants>
                    <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>t</ci><ci>drug</ci></apply></math></kineticLaw>
                  </reaction>
                </listOfReactions>
              </model>
            </sbml>""";

    private static final String FULL_RECORD = """
            {'diagnosis': 'fast', 'timeZero': '2020-03-02T08:00:00+01:00', 'covariates': {'wt': 61},
             'covariateChanges': [{'time': 8, 'covariate': 'wt', 'value': 63}], 'resets': [-100],
             'measurements': [{'time': 2, 'observable': 'level', 'value': 0.0104, 'unit': 'g/L', 'sd': 0.0015},
                              {'time': 9, 'observable': 'level', 'value': 4.1},
                              {'time': 23, 'observable': 'level', 'value': 1.5, 'censored': 'BELOW'}],
             'doses': [{'time': -24, 'input': 'iv', 'amount': 100, 'interval': 12, 'steadyState': true},
                       {'time': 0, 'input': 'iv', 'amount': 150, 'duration': 0.5, 'count': 2, 'interval': 1}]}""";

    private final Api api;
    private final Map<String, String> keys = new LinkedHashMap<>();

    Scenario(Api api) {
        this.api = api;
    }

    /** The secret of each key, by its name. */
    Map<String, String> keys() {
        return keys;
    }

    /** Everything that needs a worker, and what rests on it. */
    void fill() throws JOSEException {
        upload(API + "/models", "application/yaml", DRUG);
        upload(API + "/models", "application/sbml+xml", SBML);
        post(
                API + "/populations",
                "{'id': 'ward', 'model': 'drug', 'timeZone': 'Europe/Berlin', 'fhirBase': 'https://ehr.example.org/fhir'}");
        upload(WARD + "/imports", "text/csv", cohort());
        put(WARD + "/patients/full", FULL_RECORD);
        fitPriors();
        namePatientsInWarnings();
        sampleChains();
        failAnEstimation();
        makeKeys();
        predict();
        showACard();
    }

    /** Twenty patients with two diagnoses. Their readings are noisier than the model says, which gets priors tempered. */
    private static String cohort() {
        var random = new Random(1);
        var table = new StringBuilder("patient,time,observable,value,input,amount,diagnosis,wt\n");
        for (int patient = 0; patient < 20; patient++) {
            boolean fast = patient % 2 == 0;
            double ke = (fast ? 0.16 : 0.07) * Math.exp(0.2 * random.nextGaussian());
            int wt = 55 + random.nextInt(40);
            double volume = 32 * Math.exp(0.2 * random.nextGaussian()) * wt / 70;
            String rest = (fast ? "fast," : "slow,") + wt + "\n";
            table.append("p" + patient + ",0,,,iv,300," + rest);
            for (int time : new int[] {1, 3, 6, 10}) {
                double level = 300 / volume * Math.exp(-ke * time);
                double reading = level + 2.5 * (0.2 + 0.08 * level) * random.nextGaussian();
                table.append(String.format(Locale.ROOT, "p%d,%d,level,%.2f,,,%s", patient, time, reading, rest));
            }
        }
        return table.toString();
    }

    private void fitPriors() {
        JsonNode everyMethod = estimate(
                WARD,
                "{'methods': ['NPMLE', 'MPLE', 'DS_MLE', 'EARLY_STOPPED', 'REFERENCE'], 'nodes': {'strategy': 'SOBOL', 'count': 32}}");
        assertThat(everyMethod.findValues("temperature"))
                .as("a tempered prior")
                .anyMatch(value -> value.asDouble() > 1);
        JsonNode imported = post(
                WARD + "/priors",
                "{'parameters': ['v', 'ke'], 'nodes': [[25, 0.06], [30, 0.17], [38, 0.08], [42, 0.13]], 'weights': [1, 2, 3, 2]}");
        put(WARD + "/active-prior", "{'priorId': %s}".formatted(imported.get("id")));
        JsonNode adaptive = estimate(
                WARD,
                "{'methods': ['NPMLE'], 'nodes': {'strategy': 'ADAPTIVE', 'count': 16}, 'byDiagnosis': true, 'fitErrorScale': true, 'activate': true}");
        assertThat(adaptive.findValues("errorScale"))
                .as("a fitted error scale")
                .anyMatch(value -> value.asDouble() != 1);
        assertThat(adaptive.findValuesAsString("diagnosis")).contains("fast", "slow");
    }

    /** Two patients whom no node fits, and whose records lack a dose that the EHR sent in tablets. One of them stays. */
    private void namePatientsInWarnings() {
        List<String> misfits = List.of(TO_DELETE.get(WARD), "kept-misfit");
        for (String patient : misfits) {
            put(WARD + "/patients/" + patient, inThePast(Fhir.TIME_ZERO));
            String tablets =
                    Fhir.DOSE.replace("'m1'", "'m2'").replace("03-02", "03-01").replace("'g'", "'{tbl}'");
            post(
                    WARD + "/fhir",
                    about(patient, Fhir.bundle(Fhir.DOSE, tablets, Fhir.WEIGHT, Fhir.LEVEL.replace("6.1", "61"))));
        }
        JsonNode warnings = estimate(
                        WARD, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 25}, 'iterations': 5}")
                .get("warnings");
        for (String code : List.of("PATIENTS_NOT_FITTED", "RECORDS_INCOMPLETE")) {
            assertThat(warnings)
                    .anySatisfy(warning ->
                            assertThat(warning.toString()).contains(code).contains(misfits));
        }
    }

    private void sampleChains() {
        post(API + "/populations", "{'id': 'sampled', 'model': 'drug'}");
        upload(
                SAMPLED + "/imports",
                "text/csv",
                "ID,TIME,DOSE,OUT\nfull,0,300,.\nfull,6,.,5.2\ns2,0,300,.\ns2,6,.,3.1\n%s,0,300,.\n%<s,6,.,6.9\n"
                        .formatted(TO_DELETE.get(SAMPLED)));
        estimate(SAMPLED, sampling(100));
    }

    private static String sampling(int steps) {
        return "{'methods': ['NPMLE'], 'nodes': {'strategy': 'POSTERIOR_SAMPLES', 'count': 24, 'steps': %d}, 'iterations': 5}"
                .formatted(steps);
    }

    private void failAnEstimation() {
        post(
                API + "/models",
                "{'id': 'short-lived', 'timeUnit': 'h', 'parameters': {'a': {'prior': {'distribution': 'uniform', 'min': 1, 'max': 2}}},"
                        + " 'observables': {'y': {'value': 'sqrt(a - t)', 'error': {'sd': '1'}}}}");
        post(API + "/populations", "{'id': 'hopeless', 'model': 'short-lived'}");
        upload(
                HOPELESS + "/imports",
                "text/csv",
                "patient,time,observable,value\nearly,0,y,1\n" + TO_DELETE.get(HOPELESS) + ",5,y,1");
        JsonNode failed = FinishedJob.await(
                api, submit(HOPELESS, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 10}}"));
        assertThat(failed.path("error").toString()).contains(TO_DELETE.get(HOPELESS));
    }

    private void makeKeys() {
        makeKey("ward", "'role': 'clinic', 'populations': ['ward']");
        makeKey("viewer", "'role': 'viewer'");
        Exchange.send(api, "DELETE", API + "/keys/" + makeKey("revoked", "'role': 'admin'"), null, null)
                .succeeded();
        assertThat(Exchange.send(api, "GET", SAMPLED, keys.get("ward"), null).status())
                .isEqualTo(403);
    }

    private String makeKey(String name, String rights) {
        JsonNode key = post(API + "/keys", "{'name': '%s', %s}".formatted(name, rights));
        keys.put(name, key.get("key").asString());
        return key.get("id").asString();
    }

    private void predict() {
        post(WARD + "/predictions", "{'patientId': 'p1', 'times': [12, 20]}");
        post(WARD + "/predictions", "{'patientId': '%s'}".formatted(TO_DELETE.get(WARD)));
        post(SAMPLED + "/predictions", "{'patientId': '%s', 'times': [12]}".formatted(TO_DELETE.get(SAMPLED)));
        post(
                WARD + "/predictions",
                "{'patient': " + FULL_RECORD + ", 'times': [12], 'treatments': {'double': {'doses':"
                        + " [{'time': 24, 'input': 'iv', 'amount': 600, 'count': 3, 'interval': 12}], 'success': 'trough(level, 48, 60) >= 3'}}}");
    }

    /** For a patient who stays, and whose FHIR sources stay with them. */
    private void showACard() throws JOSEException {
        // A card is about a course that is still running.
        String yesterday = LocalDate.now(ZoneOffset.UTC).minusDays(1).toString();

        put(WARD + "/patients/charted", Fhir.TIME_ZERO.replace("2026-03-02", yesterday));
        post(
                WARD + "/fhir",
                about("charted", Fhir.bundle(Fhir.DOSE, Fhir.WEIGHT)).replace("2020-03-02", yesterday));
        String call =
                "{'hook': 'patient-view', 'hookInstance': 'd1577c69-dfbe-44ad-ba6d-3e05e953b2ea', 'context': {'userId': 'Practitioner/1', 'patientId': 'charted'},"
                        + " 'prefetch': {'observations': "
                        + about("charted", Fhir.bundle(Fhir.LEVEL.replace("6.1", "2.1")))
                                .replace("2020-03-02", yesterday)
                        + ", 'administrations': null}}";
        JsonNode card = callAsEhr("/cds-services/ward", call).at("/cards/0");
        callAsEhr(
                "/cds-services/ward/feedback",
                "{'feedback': [{'card': %s, 'outcome': 'overridden', 'overrideReason': {'userComment': 'too frail'}, 'outcomeTimestamp': '2020-03-03T10:00:00Z'}]}"
                        .formatted(card.get("uuid")));
    }

    private JsonNode callAsEhr(String path, String json) throws JOSEException {
        return Exchange.send(api, "POST", path, CdsClient.sign(CdsClient.claims(path)), Api.json(json))
                .succeeded()
                .answer();
    }

    /** The cookies of a new dashboard session. */
    Map<String, String> signIn() {
        return Visitor.of(new Api(api.address(), keys.get("ward"))).cookies();
    }

    /** An estimation that goes on from the stored chains. */
    String submitLongerChains() {
        return submit(SAMPLED, sampling(200));
    }

    /** To be called while no worker runs, as is the next. */
    String queueFixedRequest() {
        post(submit(WARD, "{'seed': 2}") + "/cancel", "{}");
        return submit(
                WARD,
                "{'methods': ['NPMLE', 'MPLE', 'DS_MLE', 'EARLY_STOPPED'], 'nodes': {'strategy': 'GRID', 'count': 25}}");
    }

    String queueDefaultRequest() {
        return submit(WARD, "{}");
    }

    /** FHIR resources about this patient, with ids of their own. */
    private static String about(String patient, String resources) {
        return inThePast(resources)
                .replace("Patient/p'", "Patient/" + patient + "'")
                .replace("'id': '", "'id': '" + patient + "-");
    }

    private static String inThePast(String json) {
        return json.replace("'2026-", "'2020-");
    }

    private JsonNode estimate(String population, String request) {
        JsonNode estimation = FinishedJob.await(api, submit(population, request));
        assertThat(estimation.get("status").asString())
                .as(estimation.toString())
                .isEqualTo("SUCCEEDED");
        return estimation;
    }

    private String submit(String population, String request) {
        return API + "/estimations/"
                + post(population + "/estimations", request).get("id").asString();
    }

    private JsonNode post(String path, String json) {
        return Exchange.send(api, "POST", path, null, Api.json(json))
                .succeeded()
                .answer();
    }

    private void put(String path, String json) {
        Exchange.send(api, "PUT", path, null, Api.json(json)).succeeded();
    }

    private void upload(String path, String type, String text) {
        Api.Reply reply = api.send(api.anonymous(path)
                .header("Authorization", "Bearer " + api.key())
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofString(text)));
        assertThat(reply.status()).as(reply.text()).isIn(200, 201);
    }
}
