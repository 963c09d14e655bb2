package dev.priory.catalog.sbml;

import static dev.priory.catalog.sbml.SbmlText.compartment;
import static dev.priory.catalog.sbml.SbmlText.event;
import static dev.priory.catalog.sbml.SbmlText.file;
import static dev.priory.catalog.sbml.SbmlText.from;
import static dev.priory.catalog.sbml.SbmlText.function;
import static dev.priory.catalog.sbml.SbmlText.initial;
import static dev.priory.catalog.sbml.SbmlText.level3;
import static dev.priory.catalog.sbml.SbmlText.math;
import static dev.priory.catalog.sbml.SbmlText.parameter;
import static dev.priory.catalog.sbml.SbmlText.part;
import static dev.priory.catalog.sbml.SbmlText.rateRule;
import static dev.priory.catalog.sbml.SbmlText.reaction;
import static dev.priory.catalog.sbml.SbmlText.rule;
import static dev.priory.catalog.sbml.SbmlText.species;
import static dev.priory.catalog.sbml.SbmlText.to;
import static dev.priory.catalog.sbml.SbmlText.trigger;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.sun.net.httpserver.HttpServer;
import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

@Slow
class RefusalsTest {
    private static final String PLAIN = with();

    private final Api api = TestService.api();
    private final String id = TestService.newId("sbml");

    private static String with(String... more) {
        return level3(Stream.concat(
                        Stream.of(compartment("c", 1), species("A", "initialAmount='1'"), parameter("p", 1)),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private static String withPackage(String name, boolean required) {
        return PLAIN.replace(
                "<sbml ",
                "<sbml xmlns:x='http://www.sbml.org/sbml/level3/version1/%s/version1' x:required='%s' "
                        .formatted(name, required));
    }

    private static String many(int count, IntFunction<String> component) {
        return String.join("", IntStream.range(0, count).mapToObj(component).toList());
    }

    private Api.Reply post(String file) {
        return api.post("/models?id=" + id, "application/sbml+xml", file);
    }

    static Stream<Arguments> unsupported() {
        return Stream.of(
                arguments(
                        "the event 'e' is refused: its trigger depends on 'p'",
                        with(rateRule("p", "1"), event("e", trigger("(gt p 2)"), "A", "2"))),
                arguments(
                        "its delay depends on 'p'",
                        with(rateRule("p", "1"), event("e", trigger("(gt $time 2)") + part("delay", "p"), "A", "2"))),
                arguments(
                        "its priority changes",
                        with(event("e", trigger("(gt $time 2)") + part("priority", "$time"), "A", "2"))),
                arguments(
                        "while the size of compartment 'c' changes",
                        with(event("e", trigger("(gt $time 2)"), "A", "2", "c", "3"))),
                arguments(
                        "species 'A' has a rate rule",
                        with(rateRule("A", "1"), event("e", trigger("(gt $time 2)"), "c", "3"))),
                arguments("delays are not supported", with(rule("p", "($delay A 1)"))),
                arguments(
                        "delays are not supported",
                        with(function("f", "(bvar x) ($delay x 1)"), initial("p", "(@f A)"))),
                arguments(
                        "algebraic rules are not supported", with("<algebraicRule>" + math("p") + "</algebraicRule>")),
                arguments("fast reactions are not supported ('r')", with("<reaction id='r' fast='1'/>")),
                arguments(
                        "package 'comp'",
                        withPackage("comp", true).replace("</model>", "<x:listOfSubmodels/></model>")),
                arguments("package 'fbc'", withPackage("fbc", false).replace("<model ", "<model x:strict='true' ")),
                arguments("namespace 'urn:other'", PLAIN.replace("</model>", "<x xmlns='urn:other'/></model>")),
                arguments("Level 1 Version 2", file(1, 2)),
                arguments("this is not SBML", "<html/>"),
                arguments("no <model>", level3().replaceAll("(?s)<model.*</model>", "")),
                arguments("no species, compartment or parameter", level3()));
    }

    static Stream<Arguments> faulty() {
        return Stream.of(
                arguments(
                        "its size is needed",
                        level3("<compartment id='c'/>", species("A", "initialConcentration='1'"))),
                arguments("parameter 'q': its value is needed", with(parameter("q"), rateRule("p", "q"))),
                arguments(
                        "by an event and by an assignment rule",
                        with(rule("p", "1"), event("e", trigger("(gt $time 2)"), "p", "2"))),
                arguments("sets 'p' twice", with(event("e", trigger("(gt $time 2)"), "p", "2", "p", "3"))),
                arguments("did you mean 'persistent'", with(event("e", "<trigger persistant='false'/>"))),
                arguments("species 'B': its value is needed", with(species("B", ""))),
                arguments("the stoichiometry of species 'A' in reaction 'r'", with(reaction("r", to("A", ""), "1"))),
                arguments("it has no kinetic law", with("<reaction id='r'/>", rateRule("p", "r"))),
                arguments("depends on itself", with(rule("p", "r"), reaction("r", "", "p"))),
                arguments("depends on itself", with(initial("p", "A"), initial("A", "p"))),
                arguments("depends on itself", with(rateRule("p", "($rateOf p)"))),
                arguments("calls itself", with(function("f", "(@f)"), rule("p", "(@f)"))),
                arguments("takes 0 arguments", with(function("f", "1"), rule("p", "(@f 1)"))),
                arguments("does not allow rateOf", with(rule("c", "$time"), rule("p", "($rateOf A)"))),
                arguments("level and version", file(2, 1, parameter("p", 1), initial("p", "2"))),
                arguments(
                        "level and version",
                        with(reaction(
                                "r",
                                from("A")
                                        .replace(
                                                "/>",
                                                "><stoichiometryMath>" + math("3")
                                                        + "</stoichiometryMath></speciesReference>"),
                                "1"))),
                arguments("needs Level 3", file(2, 4, compartment("c", 1), species("A", "conversionFactor='c'"))),
                arguments("stoichiometry is undefined", file(2, 4, reaction("r", to("A", "stoichiometry='NaN'"), "1"))),
                arguments("two rules", with(rule("p", "1"), rateRule("p", "1"))),
                arguments("initial assignment", with(rule("p", "1"), initial("p", "1"))),
                arguments("boundaryCondition", with(rateRule("A", "1"), reaction("r", from("A"), "1"))),
                arguments("'p' is used twice", with(species("p", ""))),
                arguments("both an initialAmount", with(species("B", "initialAmount='1' initialConcentration='1'"))),
                arguments("did you mean 'boundaryCondition'", with(species("B", "boundaryConditon='true'"))),
                arguments("constant must be true or false", with(species("B", "constant='yes'"))),
                arguments("'0,5' is not a number", with(parameter("q", "0,5"))),
                arguments("unknown id 'pp'", with(rule("A", "pp"))),
                arguments("unknown species 'p'", with(reaction("r", from("p"), "1"))),
                arguments("no operator <diff>", with(rule("p", "(diff A)"))),
                arguments("<divide> cannot take 3", with(rule("p", "(divide 1 2 3)"))),
                arguments("comes out as Infinity", with(initial("A", "#infinity"))));
    }

    static Stream<Arguments> huge() {
        String doubling =
                many(60, i -> function("f" + (i + 1), "(bvar x) (plus (@f" + i + " x) (@f" + i + " (sin x)))"));
        return Stream.of(
                arguments("levels deep", with(rule("p", "(minus ".repeat(50_000) + "1" + ")".repeat(50_000)))),
                arguments("levels deep", PLAIN.replace("</model>", "<notes>" + "<p>".repeat(50_000))),
                arguments("too large", with(function("f0", "(bvar x) x"), doubling, rule("p", "(@f60 A)"))),
                arguments(
                        "levels deep",
                        with(many(2000, i -> function("f" + i, "(@f" + (i + 1) + ")")), rule("p", "(@f0)"))),
                arguments(
                        "in a row",
                        with(many(2000, i -> parameter("q" + i)), many(1999, i -> initial("q" + i, "q" + (i + 1))))),
                arguments("too large", with(rule("p", "[<apply><plus/>" + "<pi/>".repeat(300_000) + "</apply>]"))),
                arguments("too large", with(many(30_000, i -> parameter("q" + i, 1)))),
                arguments("too large", with(many(19_000, i -> parameter("q" + i, 1)))),
                arguments("at most 300", with(many(301, i -> species("S" + i, "initialAmount='1'")))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"unsupported", "faulty", "huge"})
    void isRefusedByNameAndNothingIsStored(String cause, String file) {
        assertThat(post(file).problems(422).get(0)).contains(cause);
        api.get("/models/" + id).problem(404);
    }

    @Test
    void aFileAboveTheLimitIsNotParsed() {
        assertThatThrownBy(() -> Sbml.translate(new byte[Sbml.MOST_BYTES + 1], id, false))
                .hasMessageContaining("at most");
    }

    @Test
    void droppedEventsAndPackagesThatDrawStayOnRecord() {
        String file = withPackage("layout", false)
                .replace("</model>", "<x:listOfLayouts/><listOfEvents><event id='dose'/></listOfEvents></model>");
        api.post("/models?dropEvents=true&id=" + id, "application/xml", file).expect(201);

        JsonNode warnings = api.get("/models/" + id).expect(200).get("warnings");

        assertThat(warnings.findValuesAsString("code")).containsExactly("PACKAGE_IGNORED", "EVENTS_DROPPED");
        assertThat(warnings.toString()).contains("'layout'", "'dose'");
    }

    @Test
    void anUnusedPackageAndUndefinedOutputsStopNothing() {
        String file = with(
                        parameter("none"),
                        parameter("infinite", "INF"),
                        parameter("late"),
                        rule("p", "none"),
                        rule("late", "(divide 1 $time)"))
                .replace(
                        "<sbml ",
                        "<sbml xmlns:x='http://www.sbml.org/sbml/level3/version1/comp/version1' x:required='true' ");

        JsonNode model = post(file).expect(201);
        JsonNode result =
                api.post("/models/" + id + "/simulations", "{'times': [0, 1]}").expect(200);

        assertThat(model.get("warnings").toString())
                .contains("'comp' is declared", "'p' depends on parameter 'none'", "'infinite' is infinite");
        assertThat(result.get("observables").propertyNames()).containsExactly("c", "A", "A_amount");
        assertThat(result.at("/warnings/0/message").asString()).startsWith("'late' is Infinity at t = 0.0");
    }

    @Test
    void nothingOutsideTheFileIsRead(@TempDir Path folder) throws IOException {
        var calls = new AtomicInteger();
        HttpServer mock = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        mock.createContext("/", exchange -> {
            calls.incrementAndGet();
            exchange.sendResponseHeaders(404, -1);
        });
        mock.start();
        try {
            String onDisk = Files.writeString(folder.resolve("outside.txt"), "from outside")
                    .toUri()
                    .toString();
            for (String url :
                    List.of(onDisk, "http://127.0.0.1:" + mock.getAddress().getPort() + "/x")) {
                for (String doctype :
                        List.of("SYSTEM '%s'", "[<!ENTITY e SYSTEM '%s'>]", "[<!ENTITY %% e SYSTEM '%s'> %%e;]")) {
                    Api.Reply reply = post("<!DOCTYPE sbml " + doctype.formatted(url) + ">" + with(rule("p", "&e;")));
                    assertThat(reply.problem(422)).contains("DOCTYPE").doesNotContain("from outside");
                }
                String include = "<include xmlns='http://www.w3.org/2001/XInclude' parse='text' href='" + url + "'/>";
                assertThat(post(with(rule("p", "[<ci>" + include + "</ci>]"))).problem(422))
                        .doesNotContain("from outside");
                post("<?xml-stylesheet href='" + url + "'?>"
                                + PLAIN.replace(
                                        "<sbml ",
                                        "<sbml xmlns:s='http://www.w3.org/2001/XMLSchema-instance' s:schemaLocation='http://www.sbml.org/sbml/level3/version2/core "
                                                + url + "' "))
                        .expect(201);
                api.delete("/models/" + id).expect(204);
            }
        } finally {
            mock.stop(0);
        }
        assertThat(calls).hasValue(0);
    }
}
