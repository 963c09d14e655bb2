package dev.priory.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Estimates;
import dev.priory.testing.TestService;
import java.nio.charset.StandardCharsets;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What a table says reaches a prediction. The prior has one node, so each level has a closed form. */
class CoursesTest {
    private static final String NONMEM = "ID,TIME,AMT,DV,EVID,CMT,RATE,ADDL,II,SS,CENS,WT,CRCL\n";

    private final Api api = TestService.api();
    private final String population = Clinic.population(0.1);

    /** Goes through the export too, which must lose nothing. */
    private JsonNode predict(String table, double time) {
        api.post(population + "/imports", "text/csv", table.replace('|', '\n')).expect(200);
        JsonNode patient = api.get(population + "/patients/1").expect(200);
        api.delete(population + "/patients/1");
        api.put(population + "/patients/1", patient.toString()).expect(201);
        assertThat(api.post(
                                population + "/imports",
                                "text/csv",
                                api.get(population + "/export").text())
                        .expect(200)
                        .findValuesAsString("code"))
                .doesNotContain("PATIENTS_REPLACED");
        return api.post(population + "/predictions", "{'patientId': '1', 'times': [%s]}".formatted(time))
                .expect(201);
    }

    private void expectLevel(String rows, double time, double level) {
        // The integrator's tolerance, with room for the gap before a reset.
        assertThat(predict(NONMEM + rows, time).at("/trajectories/level/mean/0").asDouble())
                .isCloseTo(level, within(1e-4 * (level + 1)));
    }

    private static double decay(double hours) {
        return Math.exp(-0.1 * hours);
    }

    private static double logDensityAtMean(double sd) {
        return -Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    @Test
    void additionalDosesRunPastLaterSamples() {
        expectLevel(
                "1,0,100,0,1,2,0,2,12,0,0,70,100|1,5,0,6,0,2,0,0,0,0,0,70,100",
                30,
                10 * (decay(30) + decay(18) + decay(6)));
    }

    @Test
    void steadyState() {
        expectLevel("1,0,100,0,1,2,0,0,12,1,0,70,100", 5, 10 * decay(5) / (1 - decay(12)));
    }

    @Test
    void anInfusionCountsOnceWhereTwoObservablesAreSampledAtItsEnds() {
        expectLevel(
                "1,0,0,0.1,0,2,0,0,0,0,0,70,100|1,0,0,0.1,0,3,0,0,0,0,0,70,100|1,0,100,0,1,2,50,0,0,0,0,70,100|1,2,0,9,0,2,0,0,0,0,0,70,100|1,2,0,18,0,3,0,0,0,0,0,70,100",
                4,
                50 * (1 - decay(2)) * decay(2));
    }

    @Test
    void anInfusionIntoTheSecondInputArrivesThereAfterALagLongerThanTheInterval() {
        DoubleUnaryOperator unending = t -> 50 / 0.9 * ((1 - decay(t)) / 0.1 - (1 - Math.exp(-t))) / 10;
        double level = DoubleStream.of(20, 8)
                .map(t -> unending.applyAsDouble(t) - unending.applyAsDouble(t - 2))
                .sum();

        expectLevel("1,0,100,0,1,1,50,3,12,0,0,70,100", 50, level);
    }

    @Test
    void aCovariateIsCarriedForwardOrInterpolated() {
        // Clearance rises from 1 to 2 over ten hours, so its integral is 15.
        expectLevel("1,0,100,0,1,2,0,0,0,0,0,70,100|1,10,0,0,2,2,0,0,0,0,0,140,200", 12, 5 * decay(15 + 4));
    }

    @Test
    void aResetEmptiesTheBodyAndEndsEarlierRepeats() {
        expectLevel("1,0,100,0,1,2,0,5,12,0,0,70,100|1,20,50,0,4,2,0,0,0,0,0,70,100", 40, 5 * decay(20));
    }

    @Test
    void afterARestartASampleAtTheStartSeesTheReset() {
        String table = NONMEM
                + "1,0,100,0,1,2,0,0,0,0,0,70,100|1,5,0,%s,0,2,0,0,0,0,0,70,100|1,0,0,0,3,2,0,0,0,0,0,70,100|1,0,0,0,0,2,0,0,0,0,0,70,100|1,0,50,0,1,2,0,0,0,0,0,70,100|1,3,0,%s,0,2,0,0,0,0,0,70,100"
                        .formatted(10 * decay(5), 5 * decay(3));

        assertThat(predict(table, 1).get("logEvidence").asDouble())
                .isCloseTo(
                        logDensityAtMean(0.5 + decay(5))
                                + logDensityAtMean(0.5)
                                + logDensityAtMean(0.5 + 0.5 * decay(3)),
                        within(1e-3));
        assertThat(api.post(population + "/imports", "text/csv", table.replace('|', '\n'))
                        .text())
                .contains("TIMES_SHIFTED");
    }

    @Test
    void aLimitAtTheTrueLevelHasTheChanceOneHalf() {
        String rows = "1,0,100,0,1,2,0,0,0,0,0,70,100|1,5,0,%s,0,2,0,0,0,0,1,70,100|1,9,0,%s,0,2,0,0,0,0,-1,70,100"
                .formatted(10 * decay(5), 10 * decay(9));

        assertThat(predict(NONMEM + rows, 1).get("logEvidence").asDouble()).isCloseTo(2 * Math.log(0.5), within(1e-3));
    }

    @Test
    void aValueAndItsSdAreConvertedAndKeptAsSent() {
        double micromolar = 10 * decay(5) / 0.18016;
        JsonNode prediction = predict(
                "patient,time,observable,value,unit,sd,input,amount|1,0,,,g,,iv,0.1|1,5,level,%s,µmol/l,10,,"
                        .formatted(micromolar),
                1);

        assertThat(prediction.get("logEvidence").asDouble()).isCloseTo(logDensityAtMean(1.8016), within(1e-3));
        assertThat(prediction.at("/input/patient/measurements/0/unit").asString())
                .isEqualTo("µmol/l");
    }

    @Test
    void withoutMeasurementsThePosteriorIsThePrior() {
        String other = Clinic.population(0.05, 0.2);
        api.post(other + "/imports", "text/csv", NONMEM + "1,0,100,0,1,2,0,0,0,0,0,70,100")
                .expect(200);

        assertThat(api.post(other + "/predictions", "{'patientId': '1'}")
                        .expect(201)
                        .at("/parameters/k/mean")
                        .asDouble())
                .isCloseTo(0.125, within(1e-9));
    }

    @Test
    void onePatientIsEnoughToEstimateFrom() {
        predict(NONMEM + "1,0,100,0,1,2,0,0,0,0,0,70,100|1,9,0,4,0,2,0,0,0,0,0,70,100", 1);

        assertThat(Estimates.run(api, population, "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 20}}")
                        .get("priors"))
                .isNotEmpty();
    }

    @Test
    void datesUseTheStoredTimeZeroAndThePopulationsZone() {
        api.put(population + "/patients/1", "{'timeZero': '2026-03-02T08:00:00Z'}")
                .expect(201);
        BiFunction<String, String, Api.Reply> patch = (field, value) -> api.send(
                "PATCH",
                population,
                "application/json",
                Api.json("{'%s': '%s'}".formatted(field, value)).toString().getBytes(StandardCharsets.UTF_8));
        String table = "patient,time,level\n1,03/02/2026 08:00,3";

        assertThat(api.post(population + "/imports?dateOrder=MDY", "text/csv", table)
                        .text())
                .contains("TIME_ZONE_ASSUMED");
        assertThat(patch.apply("timeZone", "Mars/Olympus").problem(422)).startsWith("timeZone");
        patch.apply("timeZone", "America/New_York").expect(200);
        api.post(population + "/imports?dateOrder=MDY", "text/csv", table).expect(200);
        assertThat(api.get(population + "/patients/1")
                        .expect(200)
                        .at("/measurements/0/time")
                        .asDouble())
                .isEqualTo(5);
    }
}
