package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.RecordWarnings;
import dev.priory.population.records.Patient;
import dev.priory.prediction.Predictions;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.Priors;
import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Clinic;
import dev.priory.testing.Fhir;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.springframework.aop.framework.ProxyFactory;
import tools.jackson.databind.json.JsonMapper;

@Slow
class AdvicePagesTest {
    private final Api api = TestService.api();

    /** The page of a patient with six daily doses and one level. */
    private String patient(String model, String prior) {
        String population = Fixtures.population(model);
        api.put(population + "/patients/p", """
                {'doses': [{'time': 24, 'input': 'oral', 'amount': 600, 'count': 6, 'interval': 24}],
                 'measurements': [{'time': 150, 'observable': 'level', 'value': 12}]}""").expect(201);
        api.put(
                        population + "/active-prior",
                        "{'priorId': "
                                + api.post(population + "/priors", prior)
                                        .expect(201)
                                        .get("id") + "}")
                .expect(200);
        return Links.ROOT + population + "/patients/p";
    }

    @Test
    void bothFormsWorkAsTheyComeAndShowMistakesInPlace() throws IOException {
        String page = patient(Fixtures.oralModel(), """
                {'parameters': ['ka', 'ke', 'v', 'tlag'], 'nodes': [[0.5, 0.03, 110, 1], [0.5, 0.07, 50, 1]], 'weights': [1, 1]}""");
        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), page);
            browser.settle();
            browser.press("Which dose");
            browser.press("Which measurement");
            assertThat(browser.find("#which-dose [name=success]").getDomProperty("value"))
                    .isEqualTo("trough(level, lastDose, courseEnd) >= 5");
            assertThat(browser.find("#which-dose [name=start]").getDomProperty("value"))
                    .isEqualTo("168");

            browser.press("Rank regimens");
            browser.awaitText("#regimens .verdict", "No safety limit");
            // By sums of exponentials, the faster node's trough is 4.4 mg/L with 250 mg and 5.3 mg/L with 300 mg.
            assertThat(browser.texts("#regimens .verdict p strong")).containsExactly("300 mg every 12 h");
            assertThat(browser.texts("#regimens tbody tr")).hasSize(60);
            browser.awaitText("#announcer", "300 mg every 12 h");
            assertThat(browser.find("#announcer").getText()).doesNotContain("350 mg");
            browser.find("#regimens .plot").sendKeys(Keys.END);
            browser.awaitText("#announcer", "Amount (mg): 1,000; Success: over 99;");
            assertThat(browser.find("#which-dose [name=to]").getAccessibleName())
                    .isEqualTo("Amounts up to");
            assertThat(browser.find("#regimens .outdated").isDisplayed()).isFalse();
            browser.find("[name=duration]").sendKeys("0");
            assertThat(browser.find("#regimens .outdated").isDisplayed()).isTrue();
            browser.press("Rank readings");
            browser.awaitText("#readings .verdict", "while the treatment is given");
            assertThat(browser.texts("#readings .warnings"))
                    .singleElement()
                    .asString()
                    .contains("The estimate is coarse");
            browser.resize(375);
            assertThat(browser.driver().executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .isEqualTo(true);
            assertThat(browser.consoleErrors()).isEmpty();

            browser.find("[name=safety]").sendKeys("peak(levl, lastDose, courseEnd) < 9\n");
            browser.awaitText("#which-dose .problems", "did you mean 'level'");
            assertThat(browser.find("#regimens").isDisplayed())
                    .as("the answer to another question")
                    .isFalse();
        }
    }

    @Test
    void dosesListedOneByOneAreContinuedAndAMisfitIsNotRecommended() {
        String page = patient(Fixtures.oralModel(), """
                {'parameters': ['ka', 'ke', 'v', 'tlag'], 'nodes': [[0.5, 0.03, 110, 1], [0.5, 0.07, 50, 1]], 'weights': [1, 1]}""");
        Visitor visitor = Visitor.of(api);
        String[] form = ("input=oral&start=192&from=100&to=200&step=100&intervals=8 12,24&courseLength=48&wanted=90"
                        + "&success=at(level, courseEnd) > 0")
                .split("[=&]");
        Document fitting = Visitor.html(visitor.post(page + "/regimens", form), 200);
        assertThat(fitting.select("tbody th").text()).contains("every 8 h", "every 12 h", "every 24 h");
        assertThat(fitting.select(".verdict").text())
                .contains("100 mg every 24 h")
                .doesNotContain("Do not use");

        api.put(page.substring(Links.ROOT.length()), """
                {'doses': [{'time': 144, 'input': 'oral', 'amount': 600}, {'time': 168, 'input': 'oral', 'amount': 600}],
                 'measurements': [{'time': 150, 'observable': 'level', 'value': 400}]}""").expect(200);

        assertThat(visitor.page(page + "/advice").select("[name=start]").val()).isEqualTo("192");
        assertThat(visitor.page(page + "/outlook").select("#rates").text())
                .contains("Do not use", "Adds 600 mg oral at 144 h, 5 times, every 24 h");
        assertThat(Visitor.html(visitor.post(page + "/regimens", form), 200)
                        .select(".verdict.note")
                        .text())
                .startsWith("Do not use")
                .doesNotContain("mg");
    }

    @Test
    void aModelWithoutTreatmentsStartsFromThePatientsOwnDoses() {
        String page = patient("one-compartment-oral", """
                {'parameters': ['ka', 'tlag', 'cl', 'v'], 'nodes': [[0.5, 1, 3.3, 110], [0.5, 1, 3.5, 50]], 'weights': [1, 1]}""");
        Visitor visitor = Visitor.of(api);

        Document forms = visitor.page(page + "/advice");
        assertThat(forms.select("#which-dose input").eachAttr("value"))
                .containsSubsequence("50", "1000", "50", "12, 24, 48", "168", "120");
        Document answer = Visitor.html(
                visitor.post(
                        page + "/readings", "success", "at(level, 168) > 5", "from", "150", "to", "168", "step", "6"),
                200);
        assertThat(answer.select(".verdict p strong").text()).isEqualTo("level at 168 h");
        Document refusal = Visitor.html(
                visitor.post(page + "/readings", "success", "cl > 3", "from", "1", "to", "2", "step", "0"), 422);
        assertThat(refusal.select(".problems").text()).isEqualTo("Times: step must be above 0");
    }

    /** With k = 0.1 or 0.2, 100 mg leave 3.7 or 1.4 mg/L after ten hours. */
    @Test
    void aRankingOfNothingGoodNamesNoBest() {
        String population = Clinic.population(0.1, 0.2);
        api.put(population + "/patients/p", "{}").expect(201);
        String page = Links.ROOT + population + "/patients/p";
        Visitor visitor = Visitor.of(api);
        String doses = "input=iv&start=0&from=50&to=100&step=50&wanted=90&success=at(level, 10) > ";

        Document hopeless = Visitor.html(visitor.post(page + "/regimens", (doses + 4).split("[=&]")), 200);
        Document even = Visitor.html(visitor.post(page + "/regimens", (doses + 3).split("[=&]")), 200);
        Document early = Visitor.html(
                visitor.post(page + "/readings", "observable", "level", "from", "1", "to", "3", "step", "1"), 200);

        assertThat(hopeless.select(".verdict").text())
                .contains("None of the regimens tried is likely to work", "under 1%")
                .doesNotContain("mg");
        assertThat(even.select(".verdict").text()).contains("The nearest is: 100 mg once", "success: 50%.");
        assertThat(early.select(".verdict").text()).contains("None of these readings");
        assertThat(early.expectFirst("[data-chart]").attr("data-chart")).doesNotContain("Best");
    }

    @Test
    void aRecordThatStopsTheCardsIsNotRecommendedOn() {
        String population = Clinic.population(0.1, 0.2);
        api.put(population + "/patients/p", Fhir.TIME_ZERO).expect(201);
        api.post(population + "/fhir", Fhir.bundle(Fhir.DOSE.replace("'g'", "'{tbl}'")))
                .expect(200);
        String page = Links.ROOT + population + "/patients/p";
        Visitor visitor = Visitor.of(api);

        Document outlook = visitor.page(page + "/outlook");
        Document doses = Visitor.html(
                visitor.post(
                        page + "/regimens",
                        "input=iv&start=0&from=50&to=100&step=50&wanted=90&success=at(level, 1) > 1".split("[=&]")),
                200);

        assertThat(outlook.select(".warnings").text()).contains("MedicationAdministration/m1 was left out");
        assertThat(outlook.select("#rates").text()).contains("Do not use: this patient's record is in doubt");
        assertThat(doses.select(".verdict.note").text()).startsWith("Do not use");
    }

    @Test
    void roundingClaimsNothing() {
        assertThat(Formats.chance(0.896, 0.9)).isEqualTo("just under 90%");
        assertThat(Formats.chance(Math.nextDown(0.9), 0.9)).isEqualTo("90%");
        assertThat(Formats.chance(0.894, 0.9)).isEqualTo("89%");
        assertThat(Formats.chance(0.9, 0.9)).isEqualTo("90%");
        assertThat(Formats.interval(0.6, 0.6)).isEqualTo("not known for this prior");
        assertThat(Formats.interval(0.948, 0.952)).isEqualTo("95% to 95%");
        assertThat(Formats.interval(0.0, 0.004)).isEqualTo("under 1%");
        assertThat(DoubleStream.of(0, 0.004, 0.5, 0.996, 1).mapToObj(Formats::share))
                .containsExactly("0%", "under 1%", "50%", "over 99%", "100%");
    }

    /** The store has no such patient, so a second reading by the prediction would fail. */
    @Test
    void anOutlookReadsThePatientOnce() {
        String id = Clinic.population(0.1).replace("/populations/", "");
        Patient unstored = TestService.bean(JsonMapper.class).readValue("{}", Patient.class);
        var readings = new AtomicInteger();
        var patients = new ProxyFactory(TestService.bean(Patients.class));
        patients.addAdvice((MethodInterceptor) call -> {
            readings.incrementAndGet();
            return unstored;
        });
        var pages = new PatientPages(
                TestService.bean(Populations.class),
                (Patients) patients.getProxy(),
                TestService.bean(ActivePriors.class),
                TestService.bean(Priors.class),
                TestService.bean(Predictions.class),
                TestService.bean(RecordWarnings.class),
                TestService.bean(PatientCharts.class));

        assertThat(pages.outlook(id, "p", PatientCharts.Wish.USUAL).getModel()).containsKey("prediction");
        assertThat(readings).hasValue(1);
    }
}
