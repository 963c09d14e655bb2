package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jsoup.Connection;
import org.jsoup.nodes.FormElement;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The forms in which a patient, their doses and their measurements are entered and corrected. */
class RecordFormsTest {
    private static final String MODEL = """
        id: ward
        timeUnit: h
        parameters: {cl: {prior: {distribution: uniform, min: 1, max: 8}}}
        covariates:
          wt: {unit: kg, range: {min: 40, max: 160}, description: body weight}
          scr: {unit: mg/dL, molarMass: 113.12, range: {min: 0.4, max: 6}, description: serum creatinine}
          female: {labels: {F: 1, M: 0}, description: sex}
        states: {x: {initial: 0, rate: -cl / scr / wt * x}}
        inputs: {iv: {state: x, unit: mg}}
        observables: {level: {value: x / wt, unit: mg/L, error: {sd: 1}}}
        """;
    private static final String KNOWN = "'covariates': {'wt': 70, 'scr': 1, 'female': 0}";

    private final Api api = TestService.api();
    private final Visitor visitor = Visitor.of(api);
    private final String population = inBerlin(MODEL);
    private final String patient = population + "/patients/a";
    private final String record = "/dashboard" + patient + "/record";

    private String inBerlin(String model) {
        String path = Fixtures.population(Fixtures.model(model));
        api.send(
                        "PATCH",
                        path,
                        "application/json",
                        "{\"timeZone\": \"Europe/Berlin\"}".getBytes(StandardCharsets.UTF_8))
                .expect(200);
        return path;
    }

    private FormElement form(String page, String selector) {
        return (FormElement) visitor.page(page).selectFirst("main " + selector);
    }

    private FormElement correction(String list) {
        return form(
                visitor.page(record)
                        .selectFirst("a[href*=/record/" + list + "/]")
                        .attr("href"),
                "form");
    }

    /** Sends what the form holds, with these names and values typed over it. */
    private Api.Reply submit(FormElement form, String... typed) {
        var fields = new LinkedHashMap<String, String>();
        for (Connection.KeyVal field : form.formData()) {
            fields.put(field.key(), field.value());
        }
        for (int i = 0; i < typed.length; i += 2) {
            assertThat(form.getElementsByAttributeValue("name", typed[i]))
                    .as(typed[i])
                    .isNotEmpty();
            fields.put(typed[i], typed[i + 1]);
        }
        var pairs = new ArrayList<String>();
        fields.forEach((name, value) -> pairs.addAll(List.of(name, value)));
        return visitor.post(form.attr("hx-post"), pairs.toArray(String[]::new));
    }

    private JsonNode saved(Api.Reply reply) {
        assertThat(reply.status()).as(reply.text()).isIn(204, 303);
        return api.get(patient).expect(200);
    }

    private static String refusal(Api.Reply reply, int status) {
        return Visitor.html(reply, status).select(".problems").text();
    }

    @Test
    @Slow
    void aPharmacistEntersAPatientFourDosesAndALevelAndCorrectsThem() throws IOException {
        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), "/dashboard" + population + "/patients");
            browser.press("New patient");
            browser.type(
                    "main",
                    "patientId",
                    "a",
                    "covariates.wt",
                    "72,5",
                    "covariates.scr",
                    "106",
                    "covariates.female",
                    "1");
            browser.press("Add the patient");
            browser.awaitText(".problems", "probably in µmol/L");
            browser.type("main", "covariates.scr.unit", "µmol/L");
            browser.press("Add the patient");
            browser.awaitText(".facts", "1.199 mg/dL");
            browser.type(
                    "#dose",
                    "amount",
                    "1000",
                    "date",
                    "2026-03-02",
                    "clock",
                    "08:00",
                    "duration",
                    "2",
                    "count",
                    "4",
                    "interval",
                    "12");
            browser.press("Add the dose");
            browser.awaitText("[aria-label=Doses]", "the last at 3 Mar 2026, 20:00");
            browser.type("#measurement", "value", "142", "date", "2026-03-04", "clock", "07:30");
            browser.press("Add the measurement");
            browser.awaitText("[aria-label=Measurements]", "4 Mar 2026, 07:30");
            browser.find("[aria-label^='Correct the measurement']").click();
            browser.awaitText("h1", "Correct a measurement");
            browser.type("main", "value", "14.2");
            browser.press("Save the correction");
            browser.awaitText(".notice", "The measurement is corrected");
            browser.press("See the prediction");
            browser.awaitText("main", "Add or correct");
            assertThat(browser.consoleErrors()).allMatch(error -> error.contains("422"));
        }

        JsonNode stored = api.get(patient).expect(200);
        assertThat(stored.get("timeZero").asString()).isEqualTo("2026-03-02T08:00:00+01:00");
        assertThat(stored.at("/covariates/wt").asDouble()).isEqualTo(72.5);
        assertThat(stored.at("/covariates/scr").asDouble()).isCloseTo(106 / 88.4, within(1e-4));
        assertThat(stored.get("doses"))
                .isEqualTo(
                        Api.json(
                                "[{'time': 0.0, 'input': 'iv', 'amount': 1000.0, 'duration': 2.0, 'count': 4, 'interval': 12.0}]"));
        assertThat(stored.get("measurements"))
                .isEqualTo(Api.json("[{'time': 47.5, 'observable': 'level', 'value': 14.2}]"));
    }

    @Test
    void aFormThatIsSavedAsItCameChangesNothing() {
        JsonNode before = api.put(patient, """
                {'diagnosis': '<b>\\"x', 'timeZero': '2026-10-24T02:30:00+02:00', 'covariates': {'wt': 70.123456789012345, 'scr': 1, 'female': 0.5},
                 'covariateChanges': [{'time': 25, 'covariate': 'scr', 'value': 1.5}],
                 'doses': [{'time': 0.123456, 'input': 'iv', 'amount': 1.25, 'unit': 'g', 'rate': 0.5, 'interval': 12, 'count': 2, 'steadyState': true, 'adds': true}],
                 'measurements': [{'time': 24, 'observable': 'level', 'value': 2, 'censored': 'BELOW', 'sd': 0.3}]}""").expect(201);

        for (String list : List.of("doses", "measurements", "covariateChanges")) {
            assertThat(saved(submit(correction(list)))).as(list).isEqualTo(before);
        }
        assertThat(saved(submit(form("/dashboard" + patient + "/details", "form"))))
                .isEqualTo(before);
    }

    @Test
    void aCorrectionKeepsWhatOthersAddedAndNeverUndoesTheirs() {
        api.put(patient, "{" + KNOWN + ", 'doses': [{'time': 12, 'input': 'iv', 'amount': 100}]}")
                .expect(201);
        FormElement dose = correction("doses");
        FormElement details = form("/dashboard" + patient + "/details", "form");
        api.post(patient + "/doses", "{'time': 0, 'input': 'iv', 'amount': 500}")
                .expect(201);

        assertThat(saved(submit(dose, "amount", "1000")).findValuesAsString("amount"))
                .containsExactly("500.0", "1000.0");
        assertThat(saved(submit(details, "covariates.wt", "80")).get("doses")).hasSize(2);
        assertThat(refusal(submit(dose, "amount", "7"), 409)).contains("meanwhile");
        assertThat(refusal(submit(details, "covariates.scr", "2"), 409)).contains("meanwhile");
        assertThat(saved(visitor.post(correction("doses").attr("hx-post") + "/remove"))
                        .findValuesAsString("amount"))
                .containsExactly("1000.0");
    }

    @Test
    void aSeriesIsListedSoThatAMissedDoseCanGo() {
        api.put(patient, "{" + KNOWN + "}").expect(201);
        FormElement dose = form(record, "#dose form");
        String[] series = {
            "amount", "9", "date", "2026-03-02", "clock", "08:00", "count", "3", "interval", "1 d", "duration", "90"
        };
        assertThat(refusal(submit(dose, series), 422)).contains("write minutes like 90 min");
        series[series.length - 1] = "90 min";
        saved(submit(dose, series));

        saved(submit(form(correction("doses").attr("hx-post"), "form[hx-post$=/split]")));
        String second = visitor.page(record)
                .selectFirst("[aria-label='Correct the dose of 3 Mar 2026, 08:00']")
                .attr("href");

        assertThat(saved(visitor.post(second + "/remove")).get("doses")).isEqualTo(Api.json("""
                [{'time': 0.0, 'input': 'iv', 'amount': 9.0, 'duration': 1.5}, {'time': 48.0, 'input': 'iv', 'amount': 9.0, 'duration': 1.5}]"""));
    }

    @Test
    void aNewPatientReplacesNobody() {
        JsonNode before = api.put(patient, "{" + KNOWN + "}").expect(201);

        Api.Reply again = submit(
                form("/dashboard" + population + "/new-patient", "form"),
                "patientId",
                "a",
                "covariates.wt",
                "50",
                "covariates.scr",
                "2",
                "covariates.female",
                "1");

        assertThat(refusal(again, 409)).contains("already");
        assertThat(api.get(patient).expect(200)).isEqualTo(before);
    }

    @Test
    void whatHasTwoReadingsIsRefusedUntilOneIsChosen() {
        api.put(patient, "{" + KNOWN + ", 'timeZero': '2026-10-25T00:00:00+02:00'}")
                .expect(201);
        FormElement dose = form(record, "#dose form");

        assertThat(refusal(submit(dose, "amount", "1,250", "date", "2026-10-25", "clock", "08:00"), 422))
                .contains("could be 1250 or 1.250");
        assertThat(refusal(submit(dose, "amount", "9", "date", "2026-10-25", "clock", "02:30"), 422))
                .contains("came twice");
        assertThat(refusal(submit(dose, "amount", "9", "date", "2026-03-29", "clock", "02:30"), 422))
                .contains("skipped 02:30");
        assertThat(refusal(submit(dose, "amount", "9", "date", "0026-10-25", "clock", "08:00"), 422))
                .contains("four digits");
        assertThat(saved(submit(dose, "amount", "9", "date", "2026-10-25", "clock", "02:30", "pass", "second"))
                        .at("/doses/0/time")
                        .asDouble())
                .isEqualTo(3.5);
    }

    @Test
    void aNewValueIsConvertedAndWarnedOf() {
        api.put(patient, "{" + KNOWN + ", 'timeZero': '2026-03-02T08:00:00+01:00'}")
                .expect(201);

        JsonNode stored = saved(submit(
                form(record, "#change-scr form"),
                "covariates.scr",
                "884",
                "covariates.scr.unit",
                "µmol/L",
                "date",
                "2026-03-03",
                "clock",
                "06:00"));

        assertThat(stored.at("/covariateChanges/0/time").asDouble()).isEqualTo(22);
        assertThat(stored.at("/covariateChanges/0/value").asDouble()).isCloseTo(10, within(1e-3));
        assertThat(visitor.page(record).select(".warnings").text()).contains("outside the model's range");
    }

    @Test
    void aModelThatCountsDaysKeepsItsDatesWhenTimeZeroIsCorrected() {
        String cycles = inBerlin("""
            id: cycle
            timeUnit: d
            parameters: {a: {prior: {distribution: uniform, min: 1, max: 8}}}
            observables: {lh: {value: a * sin(t), error: {sd: 1}}}
            """);
        String page = "/dashboard" + cycles + "/patients/c";
        submit(form("/dashboard" + cycles + "/new-patient", "form"), "patientId", "c", "date", "2026-10-20");
        submit(form(page + "/record", "#measurement form"), "value", "4", "date", "2026-10-30");
        assertThat(api.get(cycles + "/patients/c")
                        .expect(200)
                        .at("/measurements/0/time")
                        .asDouble())
                .isEqualTo(10);

        submit(form(page + "/details", "form"), "date", "2026-10-27");

        assertThat(api.get(cycles + "/patients/c")
                        .expect(200)
                        .at("/measurements/0/time")
                        .asDouble())
                .isEqualTo(3);
        assertThat(visitor.page(page)
                        .select("[aria-label=Measurements] td")
                        .first()
                        .text())
                .isEqualTo("30 Oct 2026");
    }
}
