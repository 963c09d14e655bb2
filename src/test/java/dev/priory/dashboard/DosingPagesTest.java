package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The regimens on a patient's page, for a drug whose clearance is known to be 4 L/h and whose volume is 50 L. */
class DosingPagesTest {
    private static final String MODEL = """
            id: known-on-a-page
            timeUnit: h
            published: {source: <i>a test</i>, patients: 100}
            parameters: {cl: {prior: {distribution: log-normal, median: 4, logSd: 0.00001}}}
            covariates: {kidney: {default: 1, range: {min: 0.5, max: 2}, description: Kidney function}}
            states: {central: {initial: 0, rate: -cl * kidney * central / 50}}
            inputs: {iv: {state: central, unit: mg}}
            observables: {level: {value: central / 50, unit: mg/L, error: {sd: 1}}}
            treatments: {once: {doses: [{time: 100, input: iv, amount: 500}], success: "at(level, 110) > 4"}}
            targets:
              auc: {limits: {auc24: {min: 400, max: 600}}, amounts: [500, 750, 1000, 2000], intervals: [12, 24]}
              trough: {limits: {trough: {min: 10}}, safetyLimits: {peak: {max: 40}}, amounts: [500, 1000], intervals: [12]}
            """;

    private final Api api = TestService.api();
    private final Visitor visitor = Visitor.of(api);
    private final String patient = Fixtures.population(Fixtures.model(MODEL)) + "/patients/p";
    private final String page = Links.ROOT + patient;

    /** Four doses of 1500 mg, of which the next is due two hours after the present. */
    private void store(double kidney, String more) {
        api.put(
                patient,
                "{'timeZero': '2026-03-02T02:00:00Z', 'covariates': {'kidney': " + kidney
                        + "}, 'doses': [{'time': 0, 'input': 'iv', 'amount': 1500, 'count': 4, 'interval': 12}]" + more
                        + "}");
    }

    private Api.Reply decide(Document panel, int row) {
        var fields = new ArrayList<>(
                List.of("regimen", panel.select("[name=regimen]").get(row).val(), "note", "<b>why</b>"));
        panel.select("#decision [type=hidden]")
                .forEach(field -> fields.addAll(List.of(field.attr("name"), field.val())));
        return visitor.post(page + "/decisions", fields.toArray(String[]::new));
    }

    private static JsonNode chart(Document panel) {
        return JsonMapper.shared().readTree(panel.expectFirst("[data-chart]").attr("data-chart"));
    }

    @Test
    void theRecommendedRowLeadsAndEachRowHasItsCurveOverTheTarget() {
        store(1, "");
        Document panel = visitor.page(page + "/dosing");

        assertThat(panel.select("#current").text()).contains("Too high", "1500 mg every 12 h", "750 mg·h/L");
        assertThat(panel.select("#recommended").text())
                .contains("1000 mg every 12 h", "500 mg·h/L", "4 Mar 2026, 02:00");
        assertThat(panel.select("#shortlist tbody th").eachText())
                .startsWith("1000 mg every 12 h Recommended", "1500 mg every 12 h Current", "2000 mg every 24 h");
        assertThat(panel.select("#tried tbody th").first().text()).contains("Recommended");
        assertThat(panel.text()).contains("a published population of 100 patients (<i>a test</i>)");

        JsonNode chart = chart(panel);
        assertThat(chart.at("/layers/0/y")).extracting(JsonNode::asDouble).containsExactly(400 / 24.0, 25.0);
        assertThat(chart.get("layers").findValuesAsString("key"))
                .isEqualTo(panel.select("[name=regimen]").eachAttr("value"));
        int at = chart.get("xs").valueStream().map(JsonNode::asDouble).toList().indexOf(60.0);
        double left = IntStream.rangeClosed(2, 5)
                .mapToDouble(n -> 30 * Math.exp(-0.96 * n))
                .sum();
        assertThat(chart.at("/layers/1/y/" + at).asDouble())
                .isCloseTo(left + 20 * Math.exp(-0.96), withinPercentage(0.1));
        assertThat(chart.at("/layers/2/y/" + at).asDouble())
                .isCloseTo(left + 30 * Math.exp(-0.96), withinPercentage(0.1));
        assertThat(chart.at("/names/" + at).asString()).isEqualTo("4 Mar 2026, 14:00");
        assertThat(chart.at("/ticks/1").asDouble() + " "
                        + chart.at("/tickNames/1").asString())
                .isEqualTo("22.0 3 Mar");
    }

    @Test
    void aDecisionKeepsTheLimitsAndTheNextViewStartsFromThem() {
        store(1, "");
        Document panel = visitor.page(
                page
                        + "/dosing?limits.auc24.min=300&limits.auc24.max=450,5&amount=1600&interval=24&duration=90min&loadingDose=1800&date=2026-03-04&clock=08:00");
        assertThat(panel.select("#shortlist tbody th").eachText())
                .startsWith(
                        "1800 mg once, then 750 mg every 12 h Recommended",
                        "1800 mg once, then 1600 mg every 24 h Yours over 1.5 h, the loading dose over 1.5 h");

        Document report = visitor.page(decide(panel, 1).header("Location"));

        assertThat(report.select("#answer").text())
                .contains("300 to 450.5", "Not the model's usual limits", "<b>why</b>");
        assertThat(report.select("#chosen").text())
                .contains(
                        "1800 mg once, then 1600 mg every 24 h",
                        "Too high at first",
                        "4 Mar 2026, 08:00",
                        "400 mg·h/L");
        assertThat(report.select(".warnings").text()).contains("Too high at first");
        assertThat(chart(visitor.page(report.expectFirst("#compare [hx-get]").attr("hx-get")))
                        .get("layers")
                        .findValuesAsString("key"))
                .hasSize(5);
        assertThat(Visitor.of(Keys.client("viewer"))
                        .page(page)
                        .select("#decided")
                        .text())
                .contains("1600 mg every 24 h", "admin key");
        assertThat(visitor.page(page + "/dosing").text()).contains("300 to 450.5", "1600 mg every 24 h Last decision");
        assertThat(visitor.page(page + "/dosing?target=auc")
                        .select("#answer h2")
                        .text())
                .contains("400 to 600");
    }

    @Test
    void aCurrentRegimenThatIsRecommendedIsListedOnce() {
        store(1.5, "");
        Document panel = visitor.page(page + "/dosing?amount=1500&interval=12");

        assertThat(panel.select("#answer .tile").eachText())
                .singleElement()
                .asString()
                .contains("go on as before", "1500 mg every 12 h");
        assertThat(panel.select("#shortlist tbody th").eachText())
                .filteredOn(row -> row.startsWith("1500"))
                .containsExactly("1500 mg every 12 h Recommended Yours Current");
    }

    @Test
    void aDecisionOnARecordThatHasChangedIsRefused() {
        store(1, "");
        Document panel = visitor.page(page + "/dosing");
        store(1.1, "");

        assertThat(Visitor.html(decide(panel, 0), 409).text()).contains("has changed since this page was shown");
        assertThat(visitor.page(page).select("#recorded").text()).contains("None yet");
    }

    @Test
    void noDoseIsShownWhereTheResultIsNotToBeUsed() {
        store(1, ", 'measurements': [{'time': 35, 'observable': 'level', 'value': 90}]");
        Document panel = visitor.page(page + "/dosing");

        assertThat(panel.text())
                .contains("No dose is recommended", "Do not use")
                .doesNotContainPattern("mg every|node|posterior");
        assertThat(panel.select("#decision")).isEmpty();

        Document own = visitor.page(page + "/dosing?amount=1000&interval=12");
        assertThat(own.select("#shortlist tbody th").eachText()).containsExactly("1000 mg every 12 h Yours");
        Document report = visitor.page(decide(own, 0).header("Location"));
        assertThat(report.select("#answer").text()).contains("Do not use").doesNotContain("Median on target");
    }

    @Test
    void whereNothingIsOnTargetNothingIsPickedAndTheRecordKeepsThat() {
        store(10, "");
        Document panel = visitor.page(page + "/dosing");

        assertThat(panel.select("#answer").text()).contains("Too low", "No dose is recommended");
        assertThat(panel.select("[name=regimen][checked]")).isEmpty();
        assertThat(visitor.page(decide(panel, 1).header("Location"))
                        .select(".warnings")
                        .text())
                .contains("Target not reached", "Kidney function of 10 lies outside");
    }

    /** The area of one 12-hour interval is half of a day's, so this formula asks for twice the dose. */
    @Test
    void aFormulaShowsWhatItMeasuresAndOverHowLong() {
        store(1, "");
        assertThat(visitor.page(page + "/advice").select("details#which-dose:not([open])"))
                .hasSize(1);

        Document answer = Visitor.html(
                visitor.post(
                        page + "/regimens",
                        "input",
                        "iv",
                        "start",
                        "48",
                        "from",
                        "1000",
                        "to",
                        "2000",
                        "step",
                        "1000",
                        "intervals",
                        "12",
                        "courseLength",
                        "240",
                        "wanted",
                        "90",
                        "success",
                        "auc(level, lastDose, courseEnd) >= 400"),
                200);

        assertThat(answer.select(".verdict").text())
                .contains("2000 mg every 12 h", "is 500 (500 to 500) over 12 h, from 276 to 288 h");
        assertThat(answer.select("tbody tr").eachText().get(1)).contains("1000 mg", "250 (250 to 250) over 12 h");
        assertThat(visitor.page(page + "/outlook").select(".rate .measures").text())
                .startsWith("at(level, 110) is 4.62")
                .endsWith("at 110 h");
    }

    @Test
    void aDoseWithoutTheUsualInfusionTimeIsPointedOut() {
        String other = Fixtures.population("vancomycin-dao-2020") + "/patients/p";
        api.put(
                        other,
                        "{'covariates': {'pma': 31, 'wt': 1.5, 'scr': 0.7}, 'doses': [{'time': 0, 'input': 'iv', 'amount': 20, 'duration': 1}, {'time': 12, 'input': 'iv', 'amount': 20}]}")
                .expect(201);

        assertThat(visitor.page(Links.ROOT + other + "/dosing")
                        .select(".warnings")
                        .text())
                .contains("The dose at time 12 h has no infusion time");
    }

    /** At half the clearance, 41.6 mg/L are left at the next dose. With 10 more from 500 mg, the first mean level is under 25 after a pause of 16.5 h. */
    @Test
    void aRegimenThatWouldStartTooHighComesWithAPause() {
        store(0.5, "");
        Document panel = visitor.page(page + "/dosing");
        assertThat(panel.select("#recommended").text())
                .contains("500 mg every 12 h", "Too high at first", "a pause of 18 h");

        Document paused = visitor.page(
                page + "/dosing?pause=" + panel.select("#pause [name=pause]").val());
        assertThat(paused.select("#recommended").text())
                .contains("Pause 18 h, then 500 mg every 12 h", "4 Mar 2026, 20:00")
                .doesNotContain("Too high");
    }

    @Test
    void theLimitsOfANarrowTargetAreWrittenApart() {
        store(0.3, "");

        assertThat(visitor.page(page + "/dosing").select("#current svg text").eachAttr("text-anchor"))
                .containsExactly("end", "start");
    }

    @Test
    void aSecondTargetHasItsSafetyLimit() {
        store(1, "");
        Document panel = visitor.page(page + "/dosing?target=trough");

        assertThat(panel.select("#answer header").text())
                .contains("trough of at least 10 mg/L", "For safety: peak of at most 40 mg/L");
        assertThat(panel.select("#current").text()).contains("Too high", "Peak: 48.6 mg/L", "safety limit: over 99%");
        assertThat(panel.select("#recommended").text()).contains("1000 mg every 12 h", "Trough: 12.4 mg/L");
    }

    @Test
    void aPublishedPriorHasItsNameAndNoIntervalOfItsOwn() {
        store(1, "");

        assertThat(visitor.page(page + "/outlook").select("#rates").text())
                .contains("over 99%")
                .doesNotContain("interval");
        assertThat(Visitor.of(Keys.client("viewer", patient.split("/", -1)[2]))
                        .page("/dashboard")
                        .select("tbody")
                        .text())
                .contains("Published")
                .doesNotContain("informative");
    }

    @Test
    void theHistoryJoinsLikeDosesAndShowsTheLatestCovariate() {
        api.put(patient, """
                {'timeZero': '2026-03-02T08:00:00Z', 'covariates': {'kidney': 1}, 'covariateChanges': [{'time': 30, 'covariate': 'kidney', 'value': 0.7}],
                 'measurements': [{'time': 36, 'observable': 'level', 'value': 2, 'censored': 'BELOW'}],
                 'doses': [{'time': 0, 'input': 'iv', 'amount': 2, 'unit': 'g'}, {'time': 12, 'input': 'iv', 'amount': 1000}, {'time': 24.5, 'input': 'iv', 'amount': 1000},
                           {'time': 36.25, 'input': 'iv', 'amount': 1000}, {'time': 60, 'input': 'iv', 'amount': 1000, 'count': 2, 'interval': 24}]}""").expect(201);
        Document shown = visitor.page(page);

        assertThat(shown.select("#history li").eachText())
                .containsExactly(
                        "2000 mg iv 2 Mar 2026, 08:00",
                        "3 × 1000 mg iv about every 12 h 2 Mar 2026, 20:00 to 3 Mar 2026, 20:15",
                        "2 × 1000 mg iv every 24 h 4 Mar 2026, 20:00 to 5 Mar 2026, 20:00",
                        "< 2 mg/L 3 Mar 2026, 20:00, 11.5 h after a dose");
        assertThat(shown.select(".facts").text()).contains("0.7 since 3 Mar 2026, 14:00");
        assertThat(visitor.page(page + "/dosing").select(".warnings").text())
                .contains("doses from 4 Mar 2026, 20:00 on");
    }

    @Test
    void aMistakeIsNamedInTheFormsWords() {
        store(1, "");
        """
        amount=1000                          | Every: fill this in
        amount=1,250&interval=12             | Amount: '1,250' could be
        amount=1000&interval=0               | Every: must lie between
        amount=1000&interval=12&duration=90  | Infused over: each infusion would run on
        limits.auc24.min=700                 | AUC over 24 h: the min, 700.0, must lie below
        loadingDose=-1                       | Loading dose: must lie between
        date=2026-03-04                      | Start at: fill this in
        target=ac                            | unknown target 'ac'
        """.lines().map(line -> line.split(" +\\| ")).forEach(row -> assertThat(
                        Visitor.html(visitor.get(page + "/dosing?" + row[0]), 422)
                                .text())
                .as(row[0])
                .contains(row[1]));
    }

    /** The next dose was due 22 hours before the present. */
    @Test
    void noDoseIsMissedDuringAPauseThatWasDecidedOn() {
        api.put(
                patient,
                "{'timeZero': '2026-03-01T02:00:00Z', 'covariates': {'kidney': 1}, 'doses': [{'time': 0, 'input': 'iv', 'amount': 1500, 'count': 4, 'interval': 12}]}");
        String missing = "Doses may be missing";

        decide(visitor.page(page + "/dosing?date=2026-03-03&clock=02:00&pause=6"), 0);
        assertThat(visitor.page(page + "/dosing").text()).contains(missing);

        decide(visitor.page(page + "/dosing?date=2026-03-03&clock=02:00&pause=24"), 0);
        assertThat(visitor.page(page + "/dosing").text()).doesNotContain(missing);
    }
}
