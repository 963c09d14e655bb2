package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The form in which a user says what a file's columns hold. */
@Slow
class ColumnFormTest {
    private static final String STUDY = """
        Subject,TIME,AMT,CONC,DOSE,weight_lb,<b>note</b>
        a,0,500,.,500,154,<i>fasted</i>
        a,2,.,11.4,500,154,
        """;

    private final Api api = TestService.api();

    @Test
    void suggestionsLeadFromARefusalToAnImportAndAreRemembered(@TempDir Path scratch) throws IOException {
        String population = Fixtures.population(Fixtures.oralModel());
        Path first = Files.writeString(scratch.resolve("first.csv"), STUDY);
        Path second = Files.writeString(scratch.resolve("second.csv"), STUDY.replace("\na,", "\nb,"));
        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), "/dashboard" + population + "/import");
            browser.find("[type=file]").sendKeys(first.toString());
            browser.awaitText(".problems", "the column ID is missing");
            assertThat(browser.texts(".mapping tbody th")).contains("<b>note</b>");
            browser.press("Read Subject as ID");
            browser.awaitText("#as-0 [value='']", "By its name");
            browser.press("Read CONC as DV");
            browser.awaitText(".problems", "?ignore=DOSE");
            browser.find("[name='as:DOSE'] [value='-']").click();
            browser.awaitText("#preview", "model's default stands in");
            browser.press("Read weight_lb as wt");
            browser.awaitText("#preview", "69.85");
            browser.press("Import 1 patient");
            browser.awaitText(".notice", "Imported 1 patient");

            browser.open("/dashboard" + population + "/import");
            browser.find("[type=file]").sendKeys(second.toString());
            browser.awaitText("#preview", "as in an earlier import");
            assertThat(browser.find("[name='unit:weight_lb']").getDomProperty("value"))
                    .isEqualTo("lb");
            browser.press("Import 1 patient");
            browser.awaitText(".notice", "Imported 1 patient");
        }
        assertThat(api.get(population + "/patients/b")
                        .expect(200)
                        .at("/measurements/0/value")
                        .asDouble())
                .isEqualTo(11.4);
    }
}
