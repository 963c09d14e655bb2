package dev.priory.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class TargetDosingTest {
    /** Four doses of 1000 mg, of which the first was 46 hours before the present. */
    private static final String ADULT = """
            'covariates': {'age': 60, 'wt': 80, 'scr': 1.0, 'female': 0}, 'timeZero': '%s',
            'doses': [{'time': 0, 'input': 'iv', 'amount': 1000, 'duration': 2}, {'time': 12.2, 'input': 'iv', 'amount': 1000, 'duration': 2},
                      {'time': 23.9, 'input': 'iv', 'amount': 1000, 'duration': 2}, {'time': 36, 'input': 'iv', 'amount': 1000, 'duration': 2}]""".formatted(TestService.PRESENT.minus(Duration.ofHours(46)));

    /** One compartment, whose volume is known and whose clearance nearly is. */
    private static final String KNOWN = """
            id: known
            timeUnit: h
            published: {source: a test, patients: 100}
            parameters: {cl: {prior: {distribution: log-normal, median: 4, logSd: 0.00001}}}
            covariates: {kidney: {default: 1}}
            states: {central: {initial: 0, rate: -cl * kidney * central / 50}}
            inputs: {iv: {state: central}}
            observables: {level: {value: central / 50, error: {sd: 1}}}
            targets:
              steady: {limits: {auc24: {min: 400, max: 600}}, amounts: [500, 1000, 2000], intervals: [24, 12]}
              soon: {limits: {trough: {min: 10}}, safetyLimits: {peak: {max: 40}}, after: 20}
            """;

    /** A clearance and a volume, with their posterior weight. */
    private record Point(double cl, double v, double weight) {
        /** After an infusion has ended. */
        double level(double amount, double duration, double since) {
            double k = cl / v;
            return amount / duration / cl * -Math.expm1(-k * duration) * Math.exp(-k * (since - duration));
        }

        double steady(JsonNode regimen, double since) {
            double interval = regimen.get("interval").asDouble();
            return level(
                            regimen.get("amount").asDouble(),
                            regimen.get("duration").asDouble(),
                            since)
                    / -Math.expm1(-cl / v * interval);
        }

        double auc24(JsonNode regimen) {
            return 24
                    * regimen.get("amount").asDouble()
                    / regimen.get("interval").asDouble()
                    / cl;
        }

        double trough(JsonNode regimen) {
            return steady(regimen, regimen.get("interval").asDouble());
        }

        double peak(JsonNode regimen) {
            return steady(regimen, regimen.get("duration").asDouble());
        }
    }

    private final Api api = TestService.api();

    @Test
    void aNeonatesChancesAndExposuresMatchQuadrature() {
        JsonNode answer = search("vancomycin-dao-2020", """
                'covariates': {'pma': 31, 'wt': 1.5, 'scr': 0.7}, 'measurements': [{'time': 11.5, 'observable': 'level', 'value': 7}],
                'doses': [{'time': 0, 'input': 'iv', 'amount': 20, 'duration': 1}]""", "'target': 'auc'").expect(200);
        double typical = 0.273 * Math.pow(1.5, 0.438) * Math.pow(54 / 61.88, 0.473) / (1 + Math.pow(46.4 / 31, 3.54));
        var points = new ArrayList<Point>();
        for (int i = -5000; i <= 5000; i++) {
            var point = new Point(typical * Math.exp(Math.sqrt(0.0511) * i / 1000), 0.628 * 1.5, 1);
            double level = point.level(20, 1, 11.5);
            points.add(new Point(
                    point.cl(), point.v(), normal(i / 1000.0, 1) * normal(7 - level, Math.hypot(1.98, 0.236 * level))));
        }

        assertThat(answer.get("alternatives")).hasSize(24).allSatisfy(judged -> {
            JsonNode regimen = judged.get("regimen");
            assertChance(judged.get("successRate"), points, p -> p.auc24(regimen) >= 400 && p.auc24(regimen) <= 600);
            assertChance(judged.at("/exposures/auc24/aboveRate"), points, p -> p.auc24(regimen) > 600);
            assertChance(judged.at("/exposures/auc24/belowRate"), points, p -> p.auc24(regimen) < 400);
            assertExposures(judged, points);
        });
        assertThat(answer.at("/alternatives/0/successRate").asDouble()).isGreaterThan(0.6);
        assertThat(answer.has("current")).isFalse();
        assertThat(answer.at("/target/start").asDouble()).isEqualTo(12);
    }

    @Test
    void changedLimitsAndSafetyLimitsMatchQuadratureInTwoParameters() {
        JsonNode answer = search(
                        "phenobarbital-grasela-1985",
                        """
                'covariates': {'wt': 2, 'apgar': 9}, 'measurements': [{'time': 90, 'observable': 'level', 'value': 12}],
                'doses': [{'time': 0, 'input': 'iv', 'amount': 40, 'duration': 0.25}]""",
                        "'target': 'level', 'limits': {'trough': {'min': 20}}, 'safetyLimits': {'peak': {'max': 30}}, 'intervals': [24]")
                .expect(200);
        var points = new ArrayList<Point>();
        for (int i = -500; i <= 500; i++) {
            for (int j = -50; j <= 50; j++) {
                double z = (i + j / 101.0) / 100;
                var point = new Point(
                        2 * 0.00469555 * Math.exp(Math.sqrt(0.0293508) * z),
                        2 * 0.984258 * Math.exp(Math.sqrt(0.027906) * j / 10),
                        1);
                double level = point.level(40, 0.25, 90);
                points.add(new Point(
                        point.cl(),
                        point.v(),
                        normal(z, 1) * normal(j / 10.0, 1) * normal(12 - level, Math.hypot(0.1, 0.11507 * level))));
            }
        }

        assertThat(answer.at("/target/limits")).isEqualTo(Api.json("{'trough': {'min': 20.0}, 'peak': {'max': 40.0}}"));
        assertThat(answer.get("alternatives")).hasSize(8).allSatisfy(judged -> {
            JsonNode regimen = judged.get("regimen");
            assertChance(judged.get("successRate"), points, p -> p.trough(regimen) >= 20 && p.peak(regimen) <= 30);
            assertChance(judged.get("unsafeRate"), points, p -> p.peak(regimen) > 30);
        });
        assertExposures(answer.get("recommended"), points);
    }

    @Test
    void aTargetAloneGivesADoseFromTheNextOneOnAndTheDecisionIsKept() {
        String population = Fixtures.population("vancomycin-thomson-2009");
        api.put(population + "/patients/p", "{" + ADULT + ", " + level(26) + "}")
                .expect(201);
        JsonNode answer = api.post(population + "/regimen-searches", "{'patientId': 'p', 'target': 'auc'}")
                .expect(200);
        JsonNode best = answer.get("recommended");

        assertThat(OffsetDateTime.parse(best.get("firstDoseAt").asString()).toInstant())
                .isEqualTo(TestService.PRESENT.plus(Duration.ofHours(2)));
        assertThat(answer.at("/current/regimen"))
                .isEqualTo(Api.json("{'amount': 1000.0, 'interval': 12.0, 'duration': 2.0}"));
        assertThat(answer.at("/current/exposures/auc24/p50").asDouble()).isGreaterThan(600);
        assertThat(best.at("/exposures/auc24/p50").asDouble()).isBetween(400.0, 600.0);
        assertThat(best.at("/regimen/amount").asDouble()
                        / best.at("/regimen/interval").asDouble())
                .isLessThan(1000.0 / 12);

        JsonNode made = api.post(
                        population + "/predictions",
                        "{'patientId': 'p', 'target': 'auc', 'decision': {'note': 'Level on Friday', 'regimen': "
                                + best.get("regimen") + "}}")
                .expect(201);
        api.put(population + "/patients/p", "{" + ADULT + "}").expect(200);
        JsonNode kept = api.get("/predictions/" + made.get("id").asString()).expect(200);

        assertThat(kept).isEqualTo(made);
        assertThat(kept.at("/decision/chosen")).isEqualTo(best);
        assertThat(kept.get("target")).isEqualTo(answer.get("target"));
        assertThat(kept.at("/decision/chosenBy").asString()).isEqualTo("admin");
        assertThat(kept.at("/decision/note").asString()).isEqualTo("Level on Friday");
        assertThat(api.get(population + "/predictions?patientId=p").expect(200).at("/items/0/chosenByName"))
                .isEqualTo(kept.at("/decision/chosenByName"));
        JsonNode again = api.post(population + "/predictions", kept.get("input").toString())
                .expect(201);
        assertThat(again.get("current")).isEqualTo(answer.get("current"));
        assertThat(again.has("decision")).isFalse();
        assertThat(api.v1()
                        .get("/predictions/" + made.get("id").asString())
                        .expect(200)
                        .has("decision"))
                .isFalse();
    }

    @Test
    void aRegimenThatIsOnTargetIsKept() {
        JsonNode answer = search("vancomycin-thomson-2009", ADULT + ", " + level(13), "'target': 'auc'")
                .expect(200);

        assertThat(answer.get("recommended")).isNotNull().isEqualTo(answer.get("current"));
    }

    @Test
    void noDoseIsRecommendedFromALevelThatTheModelCannotExplain() {
        JsonNode answer = search("vancomycin-thomson-2009", ADULT + ", " + level(400), "'target': 'auc'")
                .expect(200);

        assertThat(codes(answer)).contains("NO_NODE_FITS");
        assertThat(answer.has("recommended")).isFalse();
        assertThat(answer.get("reached").asBoolean()).isFalse();
    }

    @Test
    void whileTheOnlyLevelIsInDoubtEachRegimenHasTheRiskThatItWouldHaveIfTheLevelWereTrue() {
        String model = Fixtures.model("""
                id: doubted
                timeUnit: h
                published: {source: a test, patients: 100}
                parameters: {cl: {prior: {distribution: log-normal, median: 4, logSd: 0.25}}}
                states: {central: {initial: 0, rate: -cl * central / 50}}
                inputs: {iv: {state: central}}
                observables: {level: {value: central / 50, error: {sd: 0.1, scale: log, wild: 0.03}}}
                targets:
                  auc: {limits: {auc24: {min: 400, max: 600}}, safetyLimits: {trough: {max: 40}}, amounts: [250, 500, 1000], intervals: [12], duration: 1}
                """);
        String patient =
                "'doses': [{'time': 0, 'input': 'iv', 'amount': 1000, 'duration': 1, 'count': 8, 'interval': 12}],"
                        + " 'measurements': [{'time': 95, 'observable': 'level', 'value': %s}]";
        var ifTrue = new ArrayList<Point>();
        for (int i = -10_000; i <= 5_000; i++) {
            var point = new Point(4 * Math.exp(0.25 * i / 1000), 50, 1);
            double level = IntStream.range(0, 8)
                    .mapToDouble(dose -> point.level(1000, 1, 95 - 12 * dose))
                    .sum();
            ifTrue.add(new Point(point.cl(), 50, normal(i / 1000.0, 1) * normal(Math.log(70 / level), 0.1)));
        }

        JsonNode usual = search(model, patient.formatted(14), "'target': 'auc'").expect(200);
        JsonNode doubted =
                search(model, patient.formatted(70), "'target': 'auc'").expect(200);

        assertThat(usual.at("/recommended/regimen/amount").asDouble()).isEqualTo(1000);
        assertThat(codes(doubted)).contains("REPEAT_MEASUREMENT");
        assertThat(doubted.has("recommended")).isFalse();
        assertThat(doubted.get("reached").asBoolean()).isFalse();
        assertThat(doubted.at("/current/unsafeRate").asDouble()).isGreaterThan(0.99);
        assertThat(doubted.at("/current/successRate").asDouble()).isLessThan(0.01);
        assertThat(doubted.get("alternatives"))
                .hasSize(3)
                .allSatisfy(judged ->
                        assertChance(judged.get("unsafeRate"), ifTrue, p -> p.trough(judged.get("regimen")) > 40));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            vancomycin-goti-2018   | auc        | 'age': 60, 'wt': 80, 'scr': 1.0, 'female': 0            | 12 | 750 | 1000
            tobramycin-hennig-2013 | once-daily | 'age': 25, 'wt': 60, 'ht': 170, 'scr': 0.8, 'female': 0 | 24 | 420 | 600
            """)
    void aNewPatientGetsAUsualDose(
            String model, String target, String covariates, double interval, double least, double most) {
        JsonNode answer = search(model, "'covariates': {" + covariates + "}", "'target': '" + target + "'")
                .expect(200);

        assertThat(answer.at("/recommended/regimen/interval").asDouble()).isEqualTo(interval);
        assertThat(answer.at("/recommended/regimen/amount").asDouble()).isBetween(least, most);
        assertThat(answer.at("/recommended/firstDose").asDouble()).isZero();
    }

    @Test
    void aWindowFollowsTheRegimenThroughAPauseAndALoadingDose() {
        JsonNode answer = api.post(Fixtures.population(Fixtures.model(KNOWN)) + "/predictions", """
                {'patient': {'doses': [{'time': 0, 'input': 'iv', 'amount': 800, 'count': 10, 'interval': 12}]},
                 'target': 'soon', 'start': 24, 'times': [20, 60],
                 'alternatives': [{'amount': 600, 'interval': 8, 'loadingDose': 1500, 'pause': 6}]}""")
                .expect(201);
        DoubleBinaryOperator bolus = (amount, since) -> amount / 50 * Math.exp(-0.08 * since);
        double loaded = bolus.applyAsDouble(800, 30) + bolus.applyAsDouble(800, 18) + 30;
        // The doses are at 30, 38, 46 and 54, and the last is the first to lie 20 hours after the loading dose.
        double peak = loaded * Math.exp(-0.08 * 24) + bolus.applyAsDouble(600, 16) + bolus.applyAsDouble(600, 8) + 12;
        JsonNode judged = answer.at("/alternatives/0");

        assertThat(judged.get("firstDose").asDouble()).isEqualTo(30);
        assertNear(judged.at("/firstInterval/peak/p50"), loaded);
        assertNear(judged.at("/exposures/peak/p50"), peak);
        assertNear(judged.at("/exposures/trough/p50"), peak * Math.exp(-0.08 * 8));
        assertNear(judged.at("/exposures/auc24/p50"), 3 * peak * -Math.expm1(-0.08 * 8) / 0.08);
        assertNear(judged.at("/trajectory/p50/0"), bolus.applyAsDouble(800, 20) + bolus.applyAsDouble(800, 8));
        assertNear(judged.at("/trajectory/p50/1"), peak * Math.exp(-0.08 * 6));
        assertThat(codes(answer)).contains("PLANNED_DOSES_REPLACED").doesNotContain("OWN_DOSES_CONTINUE");
    }

    @Test
    void aSteadyStateGoesByTheLatestCovariatesAndWarnsOfWhatIsLeftInThePatient() {
        JsonNode answer =
                search(Fixtures.model(KNOWN), """
                'doses': [{'time': 0, 'input': 'iv', 'amount': 2000, 'count': 4, 'interval': 12}],
                'covariateChanges': [{'time': 50, 'covariate': 'kidney', 'value': 0.5}]""", "'target': 'steady'").expect(200);

        assertNear(answer.at("/current/exposures/auc24/p50"), 2000);
        assertThat(answer.at("/recommended/regimen")).isEqualTo(Api.json("{'amount': 1000.0, 'interval': 24.0}"));
        assertThat(answer.get("reached").asBoolean()).isTrue();
        assertThat(codes(answer)).contains("HIGH_AT_FIRST");
    }

    @Test
    void whereNoRegimenIsOnTargetNoneIsRecommendedAndTheNearestLeads() {
        JsonNode answer = search(Fixtures.model(KNOWN), "'covariates': {'kidney': 10}", "'target': 'steady'")
                .expect(200);

        assertThat(answer.has("recommended")).isFalse();
        assertThat(answer.at("/alternatives/0/regimen")).isEqualTo(Api.json("{'amount': 2000.0, 'interval': 12.0}"));
        assertThat(codes(answer)).contains("TARGET_NOT_REACHED");
    }

    @ParameterizedTest
    @CsvSource({"20, 24, PLANNED_DOSES_REPLACED", "40, 48, ", "50, 50, ", "70, 70, DOSES_OVERDUE"})
    void theNextDoseGoesByTheClock(int hoursAgo, double start, String warning) {
        JsonNode answer = search(
                        Fixtures.model(KNOWN),
                        "'covariates': {'kidney': 1}, 'timeZero': '"
                                + TestService.PRESENT.minus(Duration.ofHours(hoursAgo))
                                + "', 'doses': [{'time': 0, 'input': 'iv', 'amount': 1000, 'count': 4, 'interval': 12}]",
                        "'target': 'steady'")
                .expect(200);

        assertThat(answer.at("/target/start").asDouble()).isEqualTo(start);
        assertThat(codes(answer))
                .filteredOn(code -> code.contains("DOSES"))
                .isEqualTo(warning == null ? List.of() : List.of(warning));
    }

    @Test
    void aStartByTheClockCountsFromTimeZero() {
        JsonNode answer = search(
                        Fixtures.model(KNOWN),
                        "'timeZero': '2026-03-01T08:00:00Z'",
                        "'target': 'steady', 'startAt': '2026-03-02T10:30:00+01:00', 'pause': 3")
                .expect(200);

        assertThat(answer.at("/target/start").asDouble()).isEqualTo(25.5);
        assertThat(answer.at("/recommended/firstDoseAt").asString()).isEqualTo("2026-03-02T12:30:00Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'target': 'stedy'                                      | target: unknown target 'stedy'
            'target': 'soon'                                       | amounts: are required
            'target': 'steady', 'limits': {'auc24': {'min': 700}}  | limits.auc24: the min, 700.0, must lie below the max
            'target': 'steady', 'success': 'true'                  | success: is decided by the target
            'target': 'steady', 'startAt': '2026-03-02T10:30:00Z'  | startAt: needs a patient with a timeZero
            'target': 'steady', 'start': 5                         | start: must lie after the record's last reset
            'target': 'steady', 'pause': -1                        | pause: must lie between
            'target': 'steady', 'continuous': true, 'loadingDose': 1 | loadingDose: would take the place
            'pause': 1                                             | pause: goes with a target
            'start': 1                                             | success: is required
            """)
    void aMistakeIsNamed(String fields, String problem) {
        String patient = "'doses': [{'time': 5, 'input': 'iv', 'amount': 1000, 'interval': 12, 'steadyState': true}]";

        assertThat(search(Fixtures.model(KNOWN), patient, fields).problem(422)).startsWith(problem);
    }

    @Test
    void aModelsTargetIsChecked() {
        String faulty = KNOWN.replace("id: known", "id: " + TestService.newId("faulty"))
                + "  bad: {observable: levl, amounts: [0], amountsPer: wt, rate: 1, duration: 1}\n";

        assertThat(api.post("/models", "application/yaml", faulty).problems(422))
                .map(problem -> problem.substring("targets.bad.".length(), problem.indexOf(':')))
                .containsExactly("observable", "limits", "amounts[0]", "amountsPer", "rate");
    }

    private Api.Reply search(String model, String patient, String fields) {
        return api.post(
                Fixtures.population(model) + "/regimen-searches", "{'patient': {" + patient + "}, " + fields + "}");
    }

    private static String level(double value) {
        return "'measurements': [{'time': 35.5, 'observable': 'level', 'value': " + value + "}]";
    }

    private static List<String> codes(JsonNode answer) {
        return answer.get("warnings").findValuesAsString("code");
    }

    private static double normal(double x, double sd) {
        return Math.exp(-x * x / (2 * sd * sd)) / sd;
    }

    private static void assertNear(JsonNode actual, double expected) {
        assertThat(actual.asDouble()).isCloseTo(expected, withinPercentage(0.01));
    }

    /** Sampling aims at a standard error of 0.006 at most, and evenly spread draws leave much less in so few dimensions. */
    private static void assertChance(JsonNode actual, List<Point> points, Predicate<Point> holds) {
        double total = points.stream().mapToDouble(Point::weight).sum();
        assertThat(actual.asDouble())
                .isCloseTo(
                        points.stream().filter(holds).mapToDouble(Point::weight).sum() / total, within(0.01));
    }

    private static void assertExposures(JsonNode judged, List<Point> points) {
        JsonNode regimen = judged.get("regimen");
        assertPercentiles(judged.at("/exposures/auc24"), points, p -> p.auc24(regimen));
        assertPercentiles(judged.at("/exposures/trough"), points, p -> p.trough(regimen));
        assertPercentiles(judged.at("/exposures/peak"), points, p -> p.peak(regimen));
    }

    private static void assertPercentiles(JsonNode exposure, List<Point> points, ToDoubleFunction<Point> measure) {
        List<Point> sorted =
                points.stream().sorted(Comparator.comparingDouble(measure)).toList();
        double total = points.stream().mapToDouble(Point::weight).sum();
        for (String name : List.of("p05", "p50", "p95")) {
            double left = total * Integer.parseInt(name.substring(1)) / 100;
            int place = 0;
            for (; left > sorted.get(place).weight(); place++) {
                left -= sorted.get(place).weight();
            }
            assertThat(exposure.get(name).asDouble())
                    .isCloseTo(measure.applyAsDouble(sorted.get(place)), withinPercentage(1));
        }
    }
}
