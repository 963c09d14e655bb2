package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.catalog.CatalogModel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where NONMEM reads a file otherwise than our own rules do. The levels are closed forms. */
class NonmemRulesTest {
    private static final CatalogModel HALF_ARRIVES =
            Reading.model(Reading.PLAIN_YAML.replace("unit: mg}", "unit: mg, fraction: 0.5}"));
    private static final CatalogModel RENAL = Reading.model(Reading.PLAIN_YAML
            .replace("covariates: {", "covariates: {crcl: {}, ")
            .replace("-k * central", "-k * crcl / 100 * central"));
    private static final String INFUSION = "ID,TIME,AMT,RATE,DV|1,0,100,10,.|1,5,.,.,2";
    private static final String FAILING_KIDNEY =
            "ID,TIME,AMT,DV,CRCL,WT|1,0,100,.,100,70|1,10,.,3,80,70|1,24,.,1,40,35";

    private static double infused(double rate, double duration, double time) {
        return -rate * Math.expm1(-0.1 * Math.min(time, duration)) * Math.exp(-0.1 * Math.max(0, time - duration));
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 5, 10, 12})
    void aFractionShortensTheInfusionOrLowersItsRate(double time) {
        assertThat(Reading.level(HALF_ARRIVES, INFUSION + " ?fractionScales=DURATION", time))
                .isCloseTo(infused(10, 5, time), within(1e-9));
        assertThat(Reading.level(HALF_ARRIVES, INFUSION, time)).isCloseTo(infused(5, 10, time), within(1e-9));
    }

    @Test
    void aFractionLeavesAnEndlessInfusionAloneAndTheImportSaysSo() {
        String constant = "ID,TIME,AMT,RATE,SS,DV|1,0,0,3,1,.";

        assertThat(Reading.level(HALF_ARRIVES, constant, 0)).isCloseTo(3, within(1e-6));
        assertThat(Reading.codes(Reading.read(HALF_ARRIVES, constant))).containsExactly("RATE_WITH_FRACTION");
        assertThat(Reading.codes(Reading.read(HALF_ARRIVES, constant + " ?fractionScales=DURATION")))
                .isEmpty();
    }

    @Test
    void aRateThatIsKeptSurvivesTheExport() {
        var patients = Reading.read(HALF_ARRIVES, INFUSION + " ?fractionScales=DURATION")
                .patients();

        assertThat(Reading.read(HALF_ARRIVES, Reading.export(HALF_ARRIVES, patients))
                        .patients())
                .isEqualTo(patients);
    }

    @Test
    void aNegativeRateLeavesThePaceToTheInputAndZeroIsABolus() {
        CatalogModel slow = Reading.model(Reading.PLAIN_YAML.replace("unit: mg}", "unit: mg, duration: 4}"));
        CatalogModel pumped = Reading.model(Reading.PLAIN_YAML.replace("unit: mg}", "unit: mg, rate: 25}"));
        String bolus = INFUSION.replace(",10,", ",0,");

        assertThat(Reading.level(slow, INFUSION.replace(",10,", ",-2,"), 2)).isCloseTo(infused(25, 4, 2), within(1e-9));
        assertThat(Reading.level(pumped, INFUSION.replace(",10,", ",-1,"), 5))
                .isCloseTo(infused(25, 4, 5), within(1e-9));
        assertThat(Reading.level(slow, bolus, 2)).isCloseTo(10 * Math.exp(-0.2), within(1e-9));
        assertThat(Reading.codes(Reading.read(slow, bolus))).containsExactly("RATE_ZERO");
    }

    @Test
    void seriesThatAddAndConstantInfusionsAreReadAndSurviveTheExport() {
        String twoSeries = "ID,TIME,AMT,DV,SS,II,ADDL|1,0,100,.,1,24,2|1,12,200,.,2,24,2|1,26,.,7,0,0,0";
        String constant = "ID,TIME,AMT,RATE,SS,DV|1,0,0,3,1,.|1,2,0,0,0,2";

        assertThat(Reading.level(Reading.PLAIN, twoSeries, 26))
                .isCloseTo((10 * Math.exp(-0.2) + 20 * Math.exp(-1.4)) / -Math.expm1(-2.4), within(1e-6));
        assertThat(Reading.level(Reading.PLAIN, constant, 2)).isCloseTo(3 * Math.exp(-0.2), within(1e-6));
        for (String table : List.of(twoSeries, constant)) {
            var contents = Reading.read(Reading.PLAIN, table);
            assertThat(Reading.codes(contents)).isEmpty();
            assertThat(Reading.read(Reading.PLAIN, Reading.export(Reading.PLAIN, contents.patients()))
                            .patients())
                    .isEqualTo(contents.patients());
        }
        assertThat(Reading.codes(Reading.read(Reading.PLAIN, twoSeries.replace(",2,24,2", ",1,24,2"))))
                .containsExactly("STEADY_STATES_ADDED");
    }

    @Test
    void aRowsCovariatesHoldUpToItOrFromIt() {
        String asNonmem = FAILING_KIDNEY + " ?covariateTiming=UP_TO_ROW";

        // The change lies two millionths of an hour after the earlier row.
        assertThat(Reading.level(RENAL, asNonmem, 10)).isCloseTo(10 * Math.exp(-0.8), within(1e-6));
        assertThat(Reading.level(RENAL, asNonmem, 24)).isCloseTo(20 * Math.exp(-0.8 - 0.56), within(1e-6));
        assertThat(Reading.level(RENAL, FAILING_KIDNEY, 23)).isCloseTo(10 * Math.exp(-1 - 1.04), within(1e-9));
    }

    @Test
    void theImportWarnsOnlyWhereTheChoiceMattersAndWasNotMade() {
        assertThat(Reading.codes(Reading.read(HALF_ARRIVES, INFUSION))).containsExactly("RATE_WITH_FRACTION");
        assertThat(Reading.codes(Reading.read(HALF_ARRIVES, INFUSION + " ?fractionScales=RATE")))
                .isEmpty();
        assertThat(Reading.codes(Reading.read(Reading.PLAIN, INFUSION))).isEmpty();
        assertThat(Reading.codes(Reading.read(RENAL, FAILING_KIDNEY))).containsExactly("COVARIATE_TIMING");
        assertThat(Reading.codes(Reading.read(RENAL, FAILING_KIDNEY + " ?covariateTiming=FROM_ROW")))
                .isEmpty();
        assertThat(Reading.codes(Reading.read(RENAL, "ID,TIME,AMT,DV,CRCL|1,0,100,.,90|1,10,.,3,90")))
                .isEmpty();
    }
}
