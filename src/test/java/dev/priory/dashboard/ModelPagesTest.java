package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.util.List;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

class ModelPagesTest {
    private static final String SBML = """
            <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="decay">
              <listOfParameters><parameter id="k" value="0.5" constant="true"/><parameter id="x" value="1" constant="false"/></listOfParameters>
              <listOfRules><rateRule variable="x"><math xmlns="http://www.w3.org/1998/Math/MathML">
                <apply><times/><cn>-1</cn><ci>k</ci><ci>x</ci></apply></math></rateRule></listOfRules>
            </model></sbml>""";

    private final Api api = TestService.api();
    private final Visitor admin = Visitor.of(api);
    private final String id = TestService.newId("paged");

    private List<String> mistakes(String text, int status) {
        return Visitor.html(admin.upload("/dashboard/new-model", text), status).select("li").stream()
                .map(item ->
                        item.select("button").text() + " " + item.select("code").text())
                .toList();
    }

    @Test
    void eachMistakeIsShownAtItsLine() {
        String model = """
                id: %s
                parameters:
                  k: {prior: {distribution: uniform, min: 0, max: 1}}
                states:
                  x:
                    initial: 1
                    rate: -k * x
                inputs: {iv: {state: x}}
                observables:
                  y: {value: x, error: {sd: 1}}
                treatments:
                  twice:
                    success: at(y, 3) > 1
                    doses:
                      - {time: 1, input: iv, amount: 1}
                      - {time: 2, input: iv, amount: 1}
                """.formatted(id);

        assertThat(mistakes(model.replace("-k * x", "-kk * x"), 422)).containsExactly("Line 7 states.x.rate");
        assertThat(mistakes(model.replace("2, input: iv", "2, input: po"), 422))
                .containsExactly("Line 16 treatments.twice.doses[1].input");
        assertThat(mistakes(model.replace("    rate: -k * x\n", ""), 422))
                .as("at what lacks it")
                .containsExactly("Line 5 states.x.rate");
        assertThat(mistakes(model.replace("initial: 1", "initial: 1: 2"), 400))
                .singleElement()
                .asString()
                .startsWith("Line 6 line 6");
        assertThat(mistakes(model.replace(id, "spring"), 409)).containsExactly("Line 1 id");
        assertThat(mistakes("{\n\t\"id\": }", 400)).singleElement().asString().startsWith("Line 2");
        assertThat(mistakes("[".repeat(100_000), 400)).hasSize(1);
        assertThat(admin.upload("/dashboard/new-model", model).header("Location"))
                .isEqualTo("/dashboard/models/" + id);
    }

    @Test
    void anSbmlFileIsTranslatedAndOfferedAsYaml() {
        Document page = admin.page(
                admin.upload("/dashboard/new-model/sbml?id=" + id, SBML).header("Location"));
        Api.Reply download = admin.get(page.expectFirst("a[download]").attr("href"));

        assertThat(page.text()).contains("The model is stored", "No parameter has a prior");
        assertThat(download.header("Content-Disposition")).contains("attachment", id + ".yaml");
        assertThat(download.text()).contains("k: {nominal: 0.5}");
        api.post("/models", "application/yaml", download.text()).expect(200);
        assertThat(Visitor.html(admin.upload("/dashboard/new-model/sbml", "id: x"), 400)
                        .select(".problems")
                        .text())
                .contains("XML");
    }

    @Test
    void aLargeModelHasAPageToo() {
        Document page = admin.page("/dashboard/models/gyncycle");

        assertThat(page.expectFirst("table").select("tbody tr")).hasSize(115);
        assertThat(page.select("h3").eachText()).contains("nafarelin-trigger");
    }
}
