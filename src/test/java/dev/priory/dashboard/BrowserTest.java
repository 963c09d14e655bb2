package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Estimates;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The dashboard as its user meets it. */
@Slow
class BrowserTest {
    private static final String PATIENT = "0 <img src=x onerror=alert(1)> \"?#&{a}..";
    private static final String DIAGNOSIS = "<script>alert(2)</script> ${1+1}";
    private static final String UNIT = "<b>cm</b>";

    private final Api api = TestService.api();

    @Test
    void fromSigningInToAPatientWithMarkupAsText(@TempDir Path scratch) throws IOException {
        String id = TestService.newId("browsed");
        Path wrong =
                Files.writeString(scratch.resolve("wrong.csv"), "patient,time,observable,value\ns1,1,<u>posit</u>,2");
        Path cohort = Files.writeString(
                scratch.resolve("cohort.csv"),
                Fixtures.example("springs.csv").replace(",cm,", ",,") + '"' + PATIENT.replace("\"", "\"\"")
                        + "\",1,position,2,," + DIAGNOSIS);
        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), "/");
            storeModel(browser, id);

            browser.press("Populations");
            browser.find("input[name=id]").sendKeys(id);
            browser.find("option[value='" + id + "']").click();
            browser.press("Create");
            browser.find("[type=file]").sendKeys(wrong.toString());
            browser.awaitText(".problems", "<u>posit</u>");
            assertThat(browser.consoleErrors()).singleElement().asString().contains("status of 422");
            browser.find("[type=file]").sendKeys(cohort.toString());
            browser.awaitText("#preview", DIAGNOSIS);
            browser.awaitText("#announcer", "Patients 301");
            assertEveryStopIsNamed(browser);
            Files.writeString(cohort, "saved again after the preview");
            browser.press("Import 301 patients");

            estimateAndActivate(browser);

            browser.press("Patients");
            browser.find("[name=search]").sendKeys("<IMG\n");
            browser.press("0 <img");
            browser.awaitText(".rate", "pulses");
            assertThat(browser.texts("h1 bdi")).containsExactly(PATIENT);
            assertThat(browser.texts(".facts dd")).contains(DIAGNOSIS);
            browser.find("#outlook .plot").sendKeys(Keys.HOME);
            assertThat(browser.texts("#outlook .readout").get(0)).contains("Time (s): 0", "K near 14.0 N/m", "%): −10");
            assertThat(browser.texts("#outlook figcaption"))
                    .contains("position (" + UNIT + ")", "pulses: position (" + UNIT + ")");
            assertThat(browser.texts("main img, main script, main b")).isEmpty();
            assertThat(api.get("/populations/" + id + "/predictions")
                            .expect(200)
                            .get("total")
                            .asInt())
                    .isZero();

            browser.settle();
            assertEveryStopIsNamed(browser);

            String rate = browser.find(".rate .main dd").getText();
            browser.press("Record a prediction");
            browser.awaitText("h1", "Recorded prediction for " + PATIENT);
            browser.find(".chart canvas");
            assertThat(browser.texts(".rate .main dd")).containsExactly(rate);
            browser.resize(375);
            assertThat(browser.driver().executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .isEqualTo(true);
            assertThat(browser.consoleErrors()).isEmpty();

            followAnEstimationFromElsewhere(browser, id);
        }
    }

    /** Whatever scrolls can be reached, and whatever was made a stop says what it is. */
    private static void assertEveryStopIsNamed(Browser browser) {
        assertThat(browser.texts(".scroll:not([tabindex='0'], :has(a))")).isEmpty();
        assertThat(browser.driver().findElements(By.cssSelector("[tabindex='0']:not(details:not([open]) *)")))
                .isNotEmpty()
                .allSatisfy(stop -> assertThat(stop.getAccessibleName()).isNotBlank());
    }

    private static WebElement focus(Browser browser) {
        return browser.driver().switchTo().activeElement();
    }

    /** Polls neither move the focus nor wipe a refusal, and the last one does not take the page away. */
    private void followAnEstimationFromElsewhere(Browser browser, String id) {
        String estimation = Estimates.submit(
                api,
                "/populations/" + id,
                "{'methods': ['NPMLE'], 'nodes': {'strategy': 'GRID', 'count': 2000}, 'iterations': 1000000}");
        WebElement link;
        try {
            browser.open("/dashboard/populations/" + id);
            link = browser.find("#active a");
            browser.driver()
                    .executeScript(
                            "arguments[0].focus(); Pages.refuse(document.querySelector('form[hx-post$=cancel]'), Pages.problem('refused'))",
                            link);
            browser.awaitText("#announcer", "ing");
            assertThat(browser.texts(".problems")).containsExactly("Refused");
        } finally {
            api.post(estimation + "/cancel", "{}");
        }
        browser.awaitText("#announcer", "The estimation has ended");
        assertThat(focus(browser)).isEqualTo(link);
    }

    /** A copy of the spring with markup in a unit, after a mistake has been shown at its line. */
    private static void storeModel(Browser browser, String id) {
        browser.open("/dashboard/models/spring");
        browser.press("Edit a copy");
        WebElement editor = browser.find("textarea");
        String model = editor.getDomProperty("value")
                .replace("id: spring", "id: " + id)
                .replace("value: x, unit: cm", "value: x, unit: '" + UNIT + "'");
        browser.driver()
                .executeScript(
                        "arguments[0].value = arguments[1]", editor, model.replace("rate: velocity", "rate: velocty"));
        browser.press("Check and store");
        browser.press("Line");
        assertThat(browser.driver()
                        .executeScript(
                                "const e = arguments[0]; return e.value.slice(e.selectionStart, e.selectionEnd)",
                                editor))
                .asString()
                .contains("velocty")
                .hasLineCount(1);
        assertThat(browser.consoleErrors()).singleElement().asString().contains("status of 422");
        browser.driver().executeScript("arguments[0].value = arguments[1]", editor, model);
        browser.press("Check and store");
        browser.awaitText(".notice:focus", "The model is stored");
        assertEveryStopIsNamed(browser);
    }

    private static void estimateAndActivate(Browser browser) {
        browser.awaitText(".notice", "Imported 301 patients");
        for (String button : List.of("Estimate", "Re-estimate")) {
            browser.press("Settings");
            browser.find("[value=NPMLE]").click();
            browser.find("[value=GRID]").click();
            browser.find("[name=count]").sendKeys(button.equals("Estimate") ? "20" : "50");
            browser.press(button);
            browser.awaitText("h1", "Compare priors");
            browser.settle();
            assertThat(browser.texts(".rows .chart canvas"))
                    .as("with a row for the active prior")
                    .hasSize(button.equals("Estimate") ? 6 : 9);
            assertThat(browser.texts("#figure a")).containsExactly(PATIENT);
            if (button.equals("Estimate")) {
                browser.find(".crumbs a:last-child").click();
            }
        }
        assertEveryStopIsNamed(browser);
        assertThat(browser.find(".rows .plot").getAccessibleName()).startsWith("Non-informative prior: Weight");
        assertThat(browser.driver().executeScript("""
                const rows = document.querySelectorAll('.rows [hx-trigger]');
                rows.forEach(row => Pages.refuse(row, Pages.problem('failed')));
                return document.querySelectorAll('.rows .problems').length"""))
                .as("each row keeps its own refusal")
                .isEqualTo(3L);
        browser.find(".marked button").sendKeys(Keys.ENTER);
        browser.driver().switchTo().alert().accept();
        browser.awaitText(".notice", "is now active");
        assertThat(browser.find("#active").getText()).contains("50 nodes", "Go back");
    }
}
