package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.patient.Dose;
import dev.priory.testing.Browser;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import dev.priory.testing.SyntheticVancomycin;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pharmacist's first day: from an empty service to a printed dose, without a file or a formula. */
@Slow
class DayOneTest {
    private static final String KEY = "the-admin-key-of-a-service-on-its-first-day";
    private static final ZoneId ZONE = ZoneId.of("Asia/Tokyo");
    private static final double LEVEL = 19;

    /** In points. The page rounds by 0.5, and sampling aims at a standard error of 0.6 at most. */
    private static final double CHANCE_ERROR = 2;

    /** The clearance's logarithm is integrated in cells of this width, in sds. */
    private static final double CELL = 0.1;

    private static final double[] POSTERIOR = posteriorOfClearance();

    @Test
    void fromAnEmptyServiceToAPrintedDose(@TempDir Path scratch) throws IOException {
        LocalDateTime first =
                LocalDateTime.now(ZONE).truncatedTo(ChronoUnit.HOURS).minusHours(40);
        try (var service = new ServiceProcess(scratch, ServiceProcess.BRISK, Map.of("PRIORY_ADMIN_KEY", KEY));
                var browser = new Browser(service.address())) {
            browser.signIn(KEY, "/");
            browser.awaitText("main", "There is no population yet");
            browser.type("main", "id", "ward", "model", "vancomycin-thomson-2009", "timeZone", ZONE.getId());
            browser.press("Create");
            enterPatient(browser, first);

            browser.press("See the dose");
            browser.awaitText("#recommended", "1250 mg every 24 h");
            assertThat(browser.find("#history").getText())
                    .contains("4 × 1000 mg iv every 12 h", "19 mg/L", "11.5 h after a dose");
            assertThat(browser.find("#answer h2").getText()).contains("AUC over 24 h of 400 to 600 mg·h/L");
            assertThat(browser.find("#current").getText()).contains("1000 mg every 12 h", "Too high");
            assertThat(browser.find("#recommended").getText())
                    .contains(first.plusHours(48)
                            .format(DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm", Locale.ENGLISH)));
            List<String> rows = browser.texts("#shortlist tbody tr");
            assertThat(rows)
                    .hasSize(5)
                    .allSatisfy(DayOneTest::assertMatchesQuadrature)
                    .first()
                    .asString()
                    .contains("Recommended");
            assertThat(browser.find("main").getText())
                    .doesNotContainPattern("(?i)\\b(nodes?|posterior|prior|bits|non-informative)\\b|auc\\(");

            browser.find("#shortlist tbody tr:nth-child(2) input").click();
            browser.awaitText("#compare .legend", "1000 mg every 12 h (current)");
            browser.find("#shortlist tbody input").click();
            browser.find("[name=note]").sendKeys("Level on <b>Friday</b>");
            browser.press("Record the decision");
            browser.awaitText("h1", "Dosing report for patient MRN 4711");
            assertThat(browser.texts("#shortlist tbody tr").get(0))
                    .isEqualTo(rows.get(0).replace("Recommended", "Chosen"));
            assertPrintsWhole(browser);
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }

    private static void enterPatient(Browser browser, LocalDateTime first) {
        browser.awaitText("h1", "New patient");
        browser.type(
                "main",
                "patientId",
                "MRN 4711",
                "covariates.age",
                "68",
                "covariates.wt",
                "82",
                "covariates.scr",
                "1.2",
                "covariates.female",
                "0");
        browser.press("Add the patient");
        browser.type(
                "#dose",
                "amount",
                "1000",
                "date",
                first.toLocalDate().toString(),
                "clock",
                first.toLocalTime().toString(),
                "duration",
                "2",
                "count",
                "4",
                "interval",
                "12");
        browser.press("Add the dose");
        browser.awaitText("[aria-label=Doses]", "4 times");
        LocalDateTime taken = first.plusMinutes(35 * 60 + 30);
        browser.type(
                "#measurement",
                "value",
                String.valueOf(LEVEL),
                "date",
                taken.toLocalDate().toString(),
                "clock",
                taken.toLocalTime().toString());
        browser.press("Add the measurement");
        browser.awaitText("[aria-label=Measurements]", "19");
    }

    private static void assertPrintsWhole(Browser browser) {
        String pdf = browser.print();
        assertThat(Pattern.compile("/Type /Page\\b").matcher(pdf).results())
                .as("pages")
                .hasSize(1);

        browser.showAsPrinted();
        assertThat(browser.find("body").getText())
                .contains(
                        "MRN 4711",
                        "68 years",
                        "4 × 1000 mg",
                        "19 mg/L",
                        "400 to 600",
                        "Chosen by admin key",
                        "1250 mg every 24 h",
                        "Level on <b>Friday</b>",
                        "not a certified medical device")
                .doesNotContain("Sign out", "Print the report");
        assertThat(browser.driver().executeScript("""
                const chart = document.querySelector('.paper');
                const box = chart.getBoundingClientRect();
                const end = chart.getContext('2d').getImageData(0.9 * chart.width, 0, 1, chart.height).data;
                return box.width > 600 && box.right <= innerWidth && end.some(value => value > 0)"""))
                .as("the chart is on the sheet, and drawn to its end")
                .isEqualTo(true);
    }

    /** At steady state the AUC is the daily amount over the clearance. */
    private static void assertMatchesQuadrature(String row) {
        Matcher cells = Pattern.compile(
                        "(?s)(\\d+) mg every (\\d+) h.*?(\\d+)%\\s+([\\d,]+) \\(.*?(\\d+)% below, \\D*(\\d+)% above.*")
                .matcher(row);
        assertThat(cells.matches()).as(row).isTrue();
        double daily = 24 * Double.parseDouble(cells.group(1)) / Double.parseDouble(cells.group(2));
        double above = percentSlowerThan(daily / 600);
        double below = 100 - percentSlowerThan(daily / 400);
        assertThat(Double.parseDouble(cells.group(3))).as(row).isCloseTo(100 - above - below, within(CHANCE_ERROR));
        assertThat(percentSlowerThan(daily / Double.parseDouble(cells.group(4).replace(",", ""))))
                .as(row)
                .isCloseTo(50, within(CHANCE_ERROR));
        assertThat(Double.parseDouble(cells.group(5))).as(row).isCloseTo(below, within(CHANCE_ERROR));
        assertThat(Double.parseDouble(cells.group(6))).as(row).isCloseTo(above, within(CHANCE_ERROR));
    }

    private static double percentSlowerThan(double clearance) {
        double place = Math.log(clearance / clearance(0)) / 0.27 / CELL + POSTERIOR.length / 2.0;
        return 100
                * IntStream.range(0, POSTERIOR.length)
                        .mapToDouble(i -> POSTERIOR[i] * Math.max(0, Math.min(1, place - i)))
                        .sum()
                / Arrays.stream(POSTERIOR).sum();
    }

    private static double clearance(double score) {
        return 2.99 * (1 + 0.0154 * ((140 - 68) * 82 / (72 * 1.2) - 66)) * Math.exp(0.27 * score);
    }

    /** Thomson's four parameters on a grid, with the level from the closed form of two compartments. */
    private static double[] posteriorOfClearance() {
        double correlation = 0.01 / (0.27 * 0.15);
        var doses = new Dose(0, "iv", 1000, 2, 4, 12);
        double[] scores = IntStream.rangeClosed(-9, 9).mapToDouble(i -> i / 2.0).toArray();
        double[] cells = new double[100];
        for (int i = 0; i < cells.length; i++) {
            double cl = (i + 0.5 - cells.length / 2.0) * CELL;
            for (double v : scores) {
                double volume =
                        0.675 * 82 * Math.exp(0.15 * (correlation * cl + Math.sqrt(1 - correlation * correlation) * v));
                for (double q : scores) {
                    for (double vp : scores) {
                        double level = SyntheticVancomycin.level(
                                new double[] {
                                    clearance(cl), volume, 2.28 * Math.exp(0.49 * q), 0.732 * 82 * Math.exp(1.3 * vp)
                                },
                                doses,
                                35.5);
                        double sd = Math.hypot(1.6, 0.15 * level);
                        cells[i] +=
                                Math.exp(-(cl * cl + v * v + q * q + vp * vp + Math.pow((LEVEL - level) / sd, 2)) / 2)
                                        / sd;
                    }
                }
            }
        }
        return cells;
    }
}
