package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.ehr.Wording;
import dev.priory.testing.Api;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Keys;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.util.UriUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What the pages say and do, without a browser. */
@Slow
class PagesTest {
    private static final String HEADER = "patient,time,observable,value,diagnosis\n";
    private static final String GRID = "'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 20}";

    private final Api api = TestService.api();
    private final Visitor admin = Visitor.of(api);

    private String importPrior(String population, String nodes, String weights) {
        return api.post(
                        population + "/priors",
                        "{'parameters': ['K'], 'nodes': " + nodes + ", 'weights': " + weights + "}")
                .expect(201)
                .get("id")
                .asString();
    }

    private void activate(String population, String prior) {
        assertThat(admin.post("/dashboard" + population + "/active-prior", "priorId", prior)
                        .status())
                .isEqualTo(303);
    }

    private static String refusal(Api.Reply reply, int status) {
        return Visitor.html(reply, status).select(".problems").text();
    }

    private static JsonNode chart(Document page, int index) {
        return JsonMapper.shared()
                .readTree(page.select("[data-chart]").get(index).attr("data-chart"));
    }

    private static JsonNode layer(JsonNode chart, String label) {
        return chart.get("layers")
                .valueStream()
                .filter(layer -> layer.get("label").asString().startsWith(label))
                .findFirst()
                .orElseThrow();
    }

    private static double[] numbers(JsonNode array) {
        return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "...",
                "a.json",
                "a+b c",
                "?x=1&y#z",
                "{id}",
                "__${1}__",
                "[[${1}]]",
                "'\"><b>",
                "redirect:x",
                "ü 春 😀",
                "outlook"
            })
    void everyIdThatTheApiTakesHasLinksThatWork(String id) {
        String population = Fixtures.population("spring");
        api.put(
                        population + "/patients/" + UriUtils.encode(id, StandardCharsets.UTF_8),
                        "{'measurements': [{'time': 1, 'observable': 'position', 'value': 2}]}")
                .expect(201);
        String prior = importPrior(population, "[[15], [30]]", "[0.5, 0.5]");
        activate(population, prior);

        Document patient = admin.page(admin.page("/dashboard" + population + "/patients")
                .expectFirst("tbody a")
                .attr("href"));
        Document frame = admin.page(
                admin.page("/dashboard/priors/" + prior).expectFirst("#figure").attr("hx-get"));

        assertThat(patient.expectFirst("h1 bdi").text()).isEqualTo(id);
        assertThat(admin.page(patient.expectFirst("#outlook").attr("hx-get")).select(".rate"))
                .hasSize(1);
        assertThat(admin.page(frame.expectFirst(".rows [hx-get]").attr("hx-get"))
                        .select(".chart"))
                .hasSize(3);
        assertThat(api.get("/audit-events?action=PREDICT&population=" + population.replace("/populations/", ""))
                        .expect(200)
                        .findValuesAsString("patientId"))
                .containsExactly(id, id);
        assertThat(api.get(population + "/predictions").expect(200).get("total").asInt())
                .isZero();
    }

    /** A spring of stiffness K is at -10 cos(sqrt(K / 0.7) t), and is measured with an sd of 1. */
    @Test
    void theFigureHoldsBayesRuleAndTheSpringsMotion() {
        String population = Fixtures.population("spring", HEADER + "a,1,position,-4,\nb,2,position,3,");
        String prior = importPrior(population, "[[18], [21]]", "[0.25, 0.75]");
        DoubleBinaryOperator position = (stiffness, time) -> -10 * Math.cos(Math.sqrt(stiffness / 0.7) * time);
        DoubleUnaryOperator likelihood =
                stiffness -> Math.exp(-Math.pow(position.applyAsDouble(stiffness, 1) + 4, 2) / 2);
        double soft = 25
                * likelihood.applyAsDouble(18)
                / (0.25 * likelihood.applyAsDouble(18) + 0.75 * likelihood.applyAsDouble(21));

        Document row = admin.page("/dashboard" + population + "/figure/" + prior + "/a?prior=" + prior);

        JsonNode marginal = chart(row, 0);
        assertThat(marginal.get("x").asString()).isEqualTo("K (N/m)");
        assertThat(Arrays.stream(numbers(layer(marginal, "Prior").get("y")))
                        .filter(y -> y > 0)
                        .toArray())
                .containsExactly(new double[] {25, 75}, within(1e-9));
        double[] posterior = numbers(layer(marginal, "Posterior").get("y"));
        int bin = (int) Arrays.stream(numbers(marginal.get("xs")))
                        .filter(edge -> edge <= 18)
                        .count()
                - 1;
        assertThat(posterior[bin]).isCloseTo(soft, within(0.01));
        for (int column = 1; column <= 2; column++) {
            double likelier = column == 1 ? 21 : 18;
            JsonNode course = chart(row, column);
            assertThat(numbers(layer(course, "Median").get("y")))
                    .containsExactly(
                            Arrays.stream(numbers(course.get("xs")))
                                    .map(time -> position.applyAsDouble(likelier, time))
                                    .toArray(),
                            within(0.01));
            assertThat(numbers(layer(course, "Measured").get("y")))
                    .containsExactly(column == 1 ? new double[] {-4, 3} : new double[] {-4});
        }
    }

    @Test
    void aPatientsPageGivesTheApisRatesAndWarningsInTheModelsUnits() {
        String population = Fixtures.population("spring");
        api.put(
                        population + "/patients/p",
                        "{'measurements': [{'time': 1, 'observable': 'position', 'value': -40, 'unit': 'mm'},"
                                + " {'time': 2, 'observable': 'position', 'value': 9, 'censored': 'BELOW'}]}")
                .expect(201);
        String page = "/dashboard" + population + "/patients/p";
        assertThat(admin.page(page).text()).contains("no active prior", "−40 mm", "Below 9 cm");
        activate(population, importPrior(population, "[[5], [15], [18], [21], [30]]", "[0.2, 0.2, 0.2, 0.2, 0.2]"));
        JsonNode expected =
                api.post(population + "/predictions", "{'patientId': 'p'}").expect(201);

        for (Document shown : List.of(
                admin.page(page + "/outlook"),
                admin.page("/dashboard/predictions/" + expected.get("id").asString()))) {
            assertThat(shown.select(".rate dd").eachText())
                    .containsExactly(
                            Wording.percent(expected.at("/treatments/pulses/successRate")
                                    .asDouble()),
                            Wording.percent(
                                    expected.at("/treatments/pulses/priorRate").asDouble()));
            assertThat(expected.get("warnings").findValuesAsString("code")).containsExactly("FEW_EFFECTIVE_NODES");
            assertThat(shown.select(".warnings li strong").eachText()).containsExactly("The estimate is coarse.");
        }
        JsonNode chart = chart(admin.page(page + "/outlook?until=10"), 0);
        assertThat(numbers(layer(chart, "Measured").get("y"))).containsExactly(-4);
        assertThat(numbers(layer(chart, "Below the limit").get("y"))).containsExactly(9);
        assertThat(numbers(chart.get("xs"))).startsWith(0).endsWith(10);

        Document viewed = Visitor.of(Keys.client("viewer")).page(page);
        assertThat(viewed.text()).contains("may not predict").doesNotContain("Record a prediction", "Audit trail");
        assertThat(viewed.select("a[href^=/dashboard/predictions/]")).hasSize(1);
    }

    /** A level peaks within hours of each daily dose, which even steps over a year would pass over. */
    @Test
    void aLongCourseIsDrawnWithItsPeaks() {
        String population = Fixtures.population(Fixtures.oralModel());
        api.put(
                        population + "/patients/p",
                        "{'doses': [{'time': 0, 'input': 'oral', 'amount': 600, 'count': 365, 'interval': 24}]}")
                .expect(201);
        activate(
                population,
                api.post(
                                population + "/priors",
                                "{'parameters': ['ka', 'ke', 'v', 'tlag'], 'nodes': [[0.8, 0.1, 60, 0]], 'weights': [1]}")
                        .expect(201)
                        .get("id")
                        .asString());
        DoubleUnaryOperator steady = t ->
                10 * 0.8 / 0.7 * (Math.exp(-0.1 * t) / -Math.expm1(-2.4) - Math.exp(-0.8 * t) / -Math.expm1(-19.2));
        double peak = IntStream.range(0, 2400)
                .mapToDouble(i -> steady.applyAsDouble(i / 100.0))
                .max()
                .orElseThrow();

        JsonNode chart = chart(admin.page("/dashboard" + population + "/patients/p/outlook"), 0);

        double[] times = numbers(chart.get("xs"));
        double[] levels = numbers(layer(chart, "Median").get("y"));
        for (int day = 340; day < 365; day++) {
            int today = day;
            assertThat(IntStream.range(0, times.length)
                            .filter(i -> (int) (times[i] / 24) == today)
                            .mapToDouble(i -> levels[i])
                            .max()
                            .orElseThrow())
                    .isCloseTo(peak, within(0.02 * peak));
        }
    }

    @Test
    void aPopulationCountsThePatientsWhoChangedSinceItsPrior() {
        String population = Fixtures.population(
                "spring", HEADER + "a,1,position,1,\nb,1,position,2,\nc,1,position,3,\nd,1,position,4,");
        Estimates.run(api, population, "{" + GRID + "}");
        assertThat(admin.page("/dashboard" + population).select("#changed").text())
                .isEqualTo("0 patients");

        api.post(
                        population + "/imports",
                        "text/csv",
                        HEADER + "a,1,position,1,\nb,1,position,5,\ne,1,position,3,\nf,1,position,3,")
                .expect(200);
        api.put(population + "/patients/e", "{}").expect(200);
        api.delete(population + "/patients/c").expect(204);

        assertThat(admin.page("/dashboard" + population).select(".due").text())
                .endsWith("4 patients 2 new, 1 revised, 1 deleted");
        assertThat(Visitor.of(Keys.client("viewer", population.replace("/populations/", "")))
                        .page("/dashboard")
                        .select("tbody tr")
                        .eachText())
                .singleElement()
                .asString()
                .contains("4 patients");
    }

    @Test
    void onlyWhatWasPreviewedIsImported() {
        String population = Fixtures.population("spring");
        String path = "/dashboard" + population + "/import";
        String file = "patient;time;observable;value\na;1;position;1,234\n";
        Document preview = Visitor.html(admin.upload(path + "/preview?decimal=COMMA", file), 200);
        String confirm = path + "?fingerprint="
                + preview.expectFirst("[name=fingerprint]").val();
        assertThat(preview.select("section tbody tr").first().text()).isEqualTo("position (cm) Measured 1 1.234 1");

        assertThat(refusal(admin.upload(confirm + "&decimal=COMMA", file.replace("234", "235")), 409))
                .contains("preview it again");
        assertThat(refusal(admin.upload(confirm + "&decimal=POINT", file), 422)).contains("row 2, column value");
        assertThat(api.get(population).expect(200).get("patients").asInt()).isZero();
        api.put(population + "/patients/a", "{}").expect(201);
        assertThat(refusal(admin.upload(confirm + "&decimal=COMMA", file), 409))
                .as("it would now replace a record")
                .contains("changed");
        api.delete(population + "/patients/a").expect(204);

        assertThat(admin.upload(confirm + "&decimal=COMMA", file).status()).isEqualTo(303);
        assertThat(api.get(population + "/patients/a")
                        .expect(200)
                        .at("/measurements/0/value")
                        .asDouble())
                .isEqualTo(1.234);
        assertThat(admin.upload(path + "/preview", " ".repeat(TestService.MAX_BODY_BYTES + 1))
                        .problem(413))
                .contains("limit");
    }

    @Test
    void goingBackRestoresThePriorOfEachDiagnosis() {
        String population = Fixtures.population("spring", Fixtures.example("springs.csv"));
        JsonNode estimation = Estimates.run(api, population, "{'byDiagnosis': true, " + GRID + "}");
        Document soft =
                admin.page("/dashboard/estimations/" + estimation.get("id").asString() + "?diagnosis=soft");
        JsonNode npmle = Estimates.prior(estimation, "NPMLE", "soft");
        assertThat(soft.select("#scores tbody tr").eachText().get(1))
                .contains(
                        "NPMLE", Formats.fixed(npmle.get("heldOutLogLikelihood").asDouble(), 1), "Converged", "Active");
        assertThat(admin.page(soft.expectFirst("#figure").attr("hx-get")).select("datalist option"))
                .hasSize(npmle.get("patients").asInt());
        assertThat(admin.page(soft.expectFirst("#figure").attr("hx-get")).text())
                .contains("all patients with the diagnosis soft");
        activate(population, soft.expectFirst("[name=priorId]").val());
        assertThat(admin.page("/dashboard").select(".notice").text()).contains("prior for soft is now active");
        JsonNode mixed = api.get(population + "/active-prior").expect(200);
        activate(population, importPrior(population, "[[20]]", "[1]"));
        String fingerprint = admin.page("/dashboard" + population)
                .expectFirst("[name=fingerprint]")
                .val();

        assertThat(admin.post("/dashboard" + population + "/previous-prior", "fingerprint", fingerprint)
                        .status())
                .isEqualTo(303);

        assertThat(refusal(admin.post("/dashboard" + population + "/previous-prior", "fingerprint", fingerprint), 409))
                .contains("changed meanwhile");
        assertThat(api.get(population + "/active-prior").expect(200)).isEqualTo(mixed);
        activate(
                population,
                admin.page("/dashboard/estimations/" + estimation.get("id").asString())
                        .expectFirst("[name=priorId]")
                        .val());
        assertThat(admin.page("/dashboard" + population).select("#active").text())
                .contains("Method Non-informative", "Scored on");
        api.delete(population).expect(204);
    }

    @Test
    void anEstimationIsStartedOnceFollowedAndCancelled() {
        String population = Fixtures.population("spring", Fixtures.example("springs.csv"));
        String[] form = {
            "submission",
            "once",
            "methods",
            "NPMLE",
            "strategy",
            "GRID",
            "count",
            "2000",
            "iterations",
            "1000000",
            "gamma",
            ""
        };
        String page =
                admin.post("/dashboard" + population + "/estimations", form).header("Location");
        try {
            assertThat(admin.post("/dashboard" + population + "/estimations", form)
                            .header("Location"))
                    .isEqualTo(page);
            Estimates.await(
                    api,
                    page.replace("/dashboard", ""),
                    e -> e.at("/progress/stage").asString().contains("NPMLE"));
            assertThat(admin.page(page + "/progress")
                            .select("[aria-current], strong")
                            .eachText())
                    .containsExactly("Fitting", "Cross-validating the NPMLE prior");
            assertThat(admin.page("/dashboard" + population).select("button").eachText())
                    .containsExactly("Sign out", "Cancel");
            assertThat(admin.page("/dashboard" + population + "?page=1")
                            .select("button")
                            .eachText())
                    .containsExactly("Sign out", "Cancel");
        } finally {
            admin.post(page + "/cancel");
        }
        assertThat(admin.get(page + "/progress").header("Location")).isEqualTo(page);
        assertThat(admin.page(page).text()).contains("was cancelled");
    }

    @Test
    void aFailedEstimationSaysWhy() {
        String model = Fixtures.model(
                "{id: " + TestService.newId("undefined")
                        + ", parameters: {a: {prior: {distribution: uniform, min: 1, max: 2}}}, observables: {y: {value: sqrt(-a), error: {sd: 1}}}}");
        String population = Fixtures.population(model, HEADER + "a,1,y,1,\nb,1,y,2,");
        String path = Estimates.submit(api, population, "{" + GRID + "}");
        String error = Estimates.await(api, path, e -> e.has("finishedAt"))
                .get("error")
                .asString();

        assertThat(admin.page("/dashboard" + path).select(".problems").text()).isEqualToIgnoringCase(error);
        activate(
                population,
                api.post(population + "/priors", "{'parameters': ['a'], 'nodes': [[1]], 'weights': [1]}")
                        .expect(201)
                        .get("id")
                        .asString());
        assertThat(refusal(admin.get("/dashboard" + population + "/patients/a/outlook"), 422))
                .isNotEmpty()
                .doesNotContain("in the request");
    }

    @Test
    void aKeyIsShownOnceAndRevoked() {
        String population = Fixtures.population("spring").replace("/populations/", "");
        assertThat(refusal(admin.post("/dashboard/keys", "name", "n", "role", "CLINIC"), 422))
                .contains("either all");
        assertThat(refusal(
                        admin.post(
                                "/dashboard/keys",
                                "name",
                                "n",
                                "role",
                                "CLINIC",
                                "all",
                                "true",
                                "population",
                                population),
                        422))
                .contains("either all");

        Document made = Visitor.html(
                admin.post("/dashboard/keys", "name", "<i>n</i>", "role", "CLINIC", "population", population), 200);

        var client = new Api(api.address(), made.expectFirst("#secret").val());
        assertThat(client.get("/populations").expect(200).findValuesAsString("id"))
                .containsExactly(population);
        assertThat(made.select("tbody tr").first().text()).startsWith("<i>n</i> clinic " + population);
        assertThat(admin.get("/dashboard/keys").text()).doesNotContain(client.key());
        admin.post(made.expectFirst("tbody form").attr("hx-post"));
        client.get("/populations").problem(401);
    }

    @Test
    void badInputGetsAPageThatNamesTheCause() {
        String population = Fixtures.population("spring", HEADER + "a,1,position,1,");
        String prior = importPrior(population, "[[20]]", "[1]");
        String foreign = importPrior(Fixtures.population("spring"), "[[20]]", "[1]");
        activate(population, prior);
        """
        400  /audit?from=yesterday                      from
        400  /audit?patientId=%00                       patientId
        400  /audit?page=-1                             page
        400  /keys?page=x                               page
        404  /nothing                                   no such page
        405  /sign-out                                  GET is not allowed
        404  /priors/1                                  no prior
        404  POP/patients/b                             no patient
        422  POP/patients/a/outlook?until=NaN           until
        422  POP/patients/a/outlook?until=-1            until
        422  POP/patients/a/outlook?until=1e300         until
        422  POP/figure?prior=                          1 to 10
        400  POP/figure?prior=1                         prior
        422  POP/figure?prior=OWN&prior=FOREIGN         has no prior
        422  POP/figure/FOREIGN?prior=OWN               has no prior
        422  POP/figure/FOREIGN/a?prior=OWN             has no prior
        422  POP/figure?prior=OWN&parameter=k           'K'
        404  POP/figure?prior=OWN&patient=b             no patient
        """.replace("POP", population)
                .replace("OWN", prior)
                .replace("FOREIGN", foreign)
                .lines()
                .map(line -> line.split("  +"))
                .forEach(row -> assertThat(refusal(admin.get("/dashboard" + row[1]), Integer.parseInt(row[0])))
                        .as(row[1])
                        .contains(row[2]));
        assertThat(refusal(admin.post("/dashboard" + population + "/estimations", "count", "many"), 400))
                .contains("count", "whole number");
        assertThat(refusal(admin.post("/dashboard" + population + "/active-prior", "priorId", foreign), 422))
                .contains("has no prior");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "-0.0, 0",
        "0.5, 0.500",
        "-12.345, −12.3",
        "999.4, 999",
        "999.6, '1,000'",
        "0.00001234, 1.23e−5",
        "2.5e12, 2.50e12",
        "NaN, –"
    })
    void anEstimateHasThreeDigits(double value, String text) {
        assertThat(Formats.number(value)).isEqualTo(text);
    }
}
