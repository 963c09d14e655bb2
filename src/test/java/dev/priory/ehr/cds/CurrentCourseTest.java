package dev.priory.ehr.cds;

import static dev.priory.ehr.cds.Vancomycin.DOSES;
import static dev.priory.ehr.cds.Vancomycin.DRUG;
import static dev.priory.ehr.cds.Vancomycin.LEVELS;
import static dev.priory.ehr.cds.Vancomycin.MODEL;
import static dev.priory.ehr.cds.Vancomycin.call;
import static dev.priory.ehr.cds.Vancomycin.quantity;
import static dev.priory.ehr.cds.Vancomycin.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.testing.Fhir;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A card is about the course that is running, and the dose that is due next. */
class CurrentCourseTest {
    private static final double YEAR = 365 * 24;

    private final Vancomycin ward = new Vancomycin();

    @Test
    void aPatientWhoWasNeverStoredCountsFromTheFirstDose() {
        JsonNode card = ward.card(ward.course(0));

        ward.assertUsual(card);
        assertThat(ward.recorded(card).at("/input/patient/timeZero").asString()).isEqualTo(ward.at(0));
        assertThat(text(card)).contains("next dose, at 2026-03-04 02:00 UTC");
        ward.api.get(ward.population + "/patients/p").problem(404);
        assertThat(ward.api
                        .get("/audit-events?patientId=p&action=PREDICT&population="
                                + ward.population.replace("/populations/", ""))
                        .expect(200)
                        .findValuesAsString("resource"))
                .containsExactly(card.get("uuid").asString());
    }

    @ParameterizedTest
    @ValueSource(doubles = {3 * YEAR, 30 * 24})
    void anEarlierCourseIsLeftOutWhereverTimeZeroLies(double ago) {
        String earlier = String.join(
                "\n",
                ward.doses(-ago, 6),
                ward.level(35.5 - ago, 8.5),
                ward.covariates(-ago).replace("70.0", "90"));

        JsonNode card = ward.card(earlier, ward.course(0));
        ward.assertUsual(card);
        assertThat(text(card)).contains("earlier courses: 6 doses and 1 levels");

        ward.store("'timeZero': '%s'".formatted(ward.at(-ago)));
        assertThat(ward.send(earlier)).containsOnly("ADDED");
        ward.assertUsual(ward.card(ward.course(0)));
    }

    @Test
    void anUnusableRecordStopsTheCardOnlyInItsOwnCourse() {
        DoubleFunction<List<String>> unusable = hours -> List.of(
                ward.dose(hours).replace("'mg'", "'{dose}'"),
                ward.observation("2160-0", hours, "'valueString': 'haemolysed'"),
                ward.observation("2160-0", hours + 1, "'valueQuantity': {'value': 0.2, 'unit': 'mg'}"),
                ward.dose(hours + 1).replace(DRUG, "'medicationReference': {'reference': 'Medication/gone'}"));

        for (String record : unusable.apply(5)) {
            assertThat(text(ward.card(record, ward.course(0)))).contains("could not be used");
        }
        String old = String.join("\n", unusable.apply(-2 * YEAR));
        ward.assertUsual(ward.card(old, ward.course(0)));
        ward.store("'timeZero': '%s'".formatted(ward.at(0)));
        assertThat(ward.send(old)).containsOnly("REFUSED");
        ward.assertUsual(ward.card(ward.course(0)));
    }

    @Test
    void aPauseWithinACourseIsNamed() {
        assertThat(text(ward.card(ward.doses(-240, 2), ward.course(0))))
                .startsWith("warning")
                .contains("Doses used: 6", "No dose or level is charted from");
    }

    @Test
    void aSlowDrugKeepsItsEarlierDoses() {
        var slow = new Vancomycin(MODEL.replace("crcl / 100", "crcl / 10000"));

        assertThat(text(slow.card(slow.dose(-112 * 24), slow.dose(-56 * 24), slow.dose(0))))
                .contains("Doses used: 3")
                .doesNotContain("earlier courses", "pause");
    }

    @Test
    void onDayEightTheTreatmentStartsWithTheNextDose() {
        ward.store("'timeZero': '%s'".formatted(ward.at(-132)));

        JsonNode card = ward.card(ward.covariates(-133), ward.doses(-132, 15), ward.level(35.5 - 132, 13));

        assertThat(text(card)).startsWith("info").contains("next dose, at 2026-03-04 02:00 UTC");
        assertThat(ward.recorded(card).at("/treatments/same-dose/successRate").asDouble())
                .isCloseTo(laterTreatment(DOSES.replace("'count': 4", "'count': 15"), 180, 1000), within(1e-9))
                .isGreaterThan(0.8);
    }

    @Test
    void anOverdueDoseIsDueNowAndTheCardSaysSo() {
        JsonNode card = ward.card(ward.course(-20));

        assertThat(text(card))
                .contains("next dose, at 2026-03-04 00:00 UTC", "No dose is charted since 2026-03-02 18:00 UTC");
        assertThat(ward.recorded(card).at("/treatments/same-dose/successRate").asDouble())
                .isCloseTo(laterTreatment(DOSES, 66, 1000), within(1e-9));
    }

    @Test
    void aRegimenThatTheModelDoesNotListIsJudgedToo() {
        JsonNode card = ward.card(ward.course(0).replace("1000.0", "750"));

        assertThat(card.get("summary").asString()).startsWith("Chance of success: as before (750 mg every 12 h) ");
        assertThat(ward.recorded(card)
                        .get("treatments")
                        .get("as before (750 mg every 12 h)")
                        .get("successRate")
                        .asDouble())
                .isCloseTo(laterTreatment(DOSES.replace("1000", "750"), 48, 750), within(1e-9))
                .isGreaterThan(0.5);
    }

    /** The model's treatment written out by hand for another start. */
    private double laterTreatment(String doses, int start, int amount) {
        String auc = "auc(level, %d, %d)".formatted(start + 48, start + 72);
        return ward.api
                .post(
                        ward.population + "/predictions",
                        "{'patient': {%s, %s}, 'treatments': {'later': {'doses': [{'time': %d, 'input': 'iv', 'amount': %d, 'duration': 2, 'count': 6, 'interval': 12}], 'success': '%s >= 400 and %<s <= 600'}}}"
                                .formatted(doses, LEVELS, start, amount, auc))
                .expect(201)
                .at("/treatments/later/successRate")
                .asDouble();
    }

    @Test
    void aCourseThatHasEndedGetsNoNumber() {
        assertThat(ward.cards(call(ward.course(-2 * YEAR)))).isEmpty();
        assertThat(ward.cards(call(ward.course(-7 * 24)))).isEmpty();

        ward.store("'timeZero': '%s'".formatted(ward.at(-2 * YEAR)));
        assertThat(text(ward.card(ward.course(-2 * YEAR))))
                .startsWith("info: No prediction: no decision is open")
                .contains("ended on 2024-03-03")
                .doesNotContain("%");
    }

    @Test
    void aTreatmentThatIsTiedToTheClockIsNotMovedAndLapses() {
        var timed = new Vancomycin(MODEL.replace("-cl * crcl", "-cl * (1 + t / 1e9) * crcl"));
        timed.store("'covariates': {'wt': 70}");

        timed.assertUsual(timed.card(timed.course(0)));
        assertThat(text(timed.card(timed.course(-12)))).contains("no decision is open", "same-dose passed");
    }

    @Test
    void aPatientWhoIsNotOnTheDrugGetsNoCard() {
        String other = ward.dose(0).replace("11124", "161");

        assertThat(ward.cards(call())).isEmpty();
        assertThat(ward.cards(
                        call(other, ward.covariates(0), ward.observation("2160-0", 1, "'valueString': 'haemolysed'"))))
                .isEmpty();
        assertThat(text(ward.card(other, ward.level(3, 13)))).contains("no dose of the model's drug");
        assertThat(text(ward.card(ward.dose(0).replace("'mg'", "'mL'")))).contains("could not be used");
    }

    @Test
    void aLevelBeforeTheFirstChartedDoseHintsAtDosesGivenElsewhere() {
        JsonNode card = ward.card(ward.course(0), ward.level(-2, 1));

        assertThat(text(card)).startsWith("warning").contains("measured before its first charted dose");
        assertThat(ward.recorded(card).get("warnings").toString()).contains("CHECK_THE_RECORD", "first charted dose");
    }

    @Test
    void aValueThatWasReplacedBeforeTheCourseRaisesNoWarning() {
        var ranged = new Vancomycin(MODEL.replace("default: 70,", "default: 70, range: {min: 40, max: 200},"));
        DoubleFunction<String> light =
                hours -> ward.observation("29463-7", hours, "'valueQuantity': " + quantity(25, "kg"));

        ranged.assertUsual(ranged.card(light.apply(-30 * YEAR), light.apply(-48), ward.course(0)));
        assertThat(text(ranged.card(light.apply(5), ward.course(0)))).contains("outside the model's range");
    }

    @Test
    void pagedResultsMatterOnlyWhereThePatientMayBeOnTheDrug() {
        BinaryOperator<String> paged = (call, key) -> call.replace("'" + key + "': {", "'" + key + "': {'total': 99, ");

        assertThat(ward.cards(paged.apply(call(ward.covariates(0)), "observations")))
                .isEmpty();
        assertThat(text(ward.cards(paged.apply(call(ward.covariates(0)), "administrations"))
                        .get(0)))
                .contains("incomplete");
        assertThat(text(ward.cards(paged.apply(call(ward.course(0)), "observations"))
                        .get(0)))
                .contains("incomplete");
    }

    @Test
    void aStoredRecordWithAnEarlierCourseSaysSo() {
        ward.store("'timeZero': '%s'".formatted(ward.at(0)));
        Function<String, String> imported = resources -> ward.api
                .post(ward.population + "/fhir", Fhir.bundle(resources.lines().toArray(String[]::new)))
                .expect(200)
                .get("warnings")
                .toString();
        Supplier<String> predicted = () -> ward.api
                .post(ward.population + "/predictions", "{'patientId': 'p'}")
                .expect(201)
                .get("warnings")
                .toString();

        assertThat(imported.apply(ward.course(0)) + predicted.get()).doesNotContain("earlier course");
        assertThat(imported.apply(ward.doses(-3 * YEAR, 2))).contains("patient p also holds an earlier course");
        assertThat(predicted.get()).contains("CHECK_THE_RECORD", "earlier course");
        ward.assertUsual(ward.card());
    }
}
