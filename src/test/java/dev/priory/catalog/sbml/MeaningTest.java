package dev.priory.catalog.sbml;

import static dev.priory.catalog.sbml.SbmlText.assertFollows;
import static dev.priory.catalog.sbml.SbmlText.compartment;
import static dev.priory.catalog.sbml.SbmlText.file;
import static dev.priory.catalog.sbml.SbmlText.from;
import static dev.priory.catalog.sbml.SbmlText.function;
import static dev.priory.catalog.sbml.SbmlText.initial;
import static dev.priory.catalog.sbml.SbmlText.level3;
import static dev.priory.catalog.sbml.SbmlText.math;
import static dev.priory.catalog.sbml.SbmlText.model;
import static dev.priory.catalog.sbml.SbmlText.parameter;
import static dev.priory.catalog.sbml.SbmlText.rateRule;
import static dev.priory.catalog.sbml.SbmlText.reaction;
import static dev.priory.catalog.sbml.SbmlText.rule;
import static dev.priory.catalog.sbml.SbmlText.species;
import static dev.priory.catalog.sbml.SbmlText.to;
import static dev.priory.catalog.sbml.SbmlText.translate;
import static java.lang.Math.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelWarning;
import dev.priory.testing.Models;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of SBML, each against a closed form. */
class MeaningTest {
    @ParameterizedTest
    @CsvSource({"2,1", "2,2", "2,3", "2,4", "2,5", "3,1", "3,2"})
    void aLocalParameterHidesAGlobalOneAtEveryLevel(int level, int version) {
        String local = level == 2
                ? "<listOfParameters><parameter id='k' value='3'/></listOfParameters>"
                : "<listOfLocalParameters><localParameter id='k' value='3'/></listOfLocalParameters>";
        Model model = model(file(
                level,
                version,
                compartment("c", 2),
                species("A", "initialConcentration='5'"),
                species("B", "initialAmount='5'"),
                parameter("k", 1),
                parameter("r_k", 9),
                reaction("r", from("A"), "(times k A)").replace("</kineticLaw>", local + "</kineticLaw>"),
                reaction("s", from("B"), "(times k B)")));

        assertFollows(model, "A", t -> 5 * exp(-1.5 * t));
        assertFollows(model, "A_amount", t -> 10 * exp(-1.5 * t));
        assertFollows(model, "B", t -> 2.5 * exp(-0.5 * t));
        assertFollows(model, "r_k", t -> 9);
    }

    @Test
    void aSpeciesWithOnlySubstanceUnitsIsAnAmountInFormulasAndObservedAsAConcentration() {
        String only = "hasOnlySubstanceUnits='true'";
        Model model = model(level3(
                compartment("c", 4),
                species("A", only + " initialConcentration='2'"),
                species("B", only),
                species("C", only),
                species("D", ""),
                reaction("r", from("A"), "A"),
                initial("B", "A"),
                rateRule("B", "1"),
                rule("C", "B"),
                initial("D", "A")));

        assertFollows(model, "A", t -> 2 * exp(-t));
        assertFollows(model, "B_amount", t -> 8 + t);
        assertFollows(model, "C", t -> (8 + t) / 4);
        assertFollows(model, "D_amount", t -> 32);
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void aGrowingCompartmentDilutesAllButWhatARuleHolds(boolean byRate) {
        Model model = model(level3(
                compartment("c", byRate ? 2 : 99),
                byRate ? rateRule("c", "1") : rule("c", "(plus 2 $time)"),
                species("A", "initialConcentration='3'"),
                species("edge", "initialConcentration='3' boundaryCondition='true'"),
                species("fixed", "initialConcentration='3' constant='true'"),
                species("driven", "initialAmount='6' boundaryCondition='true'"),
                species("set", ""),
                rateRule("driven", "1"),
                rule("set", "7"),
                reaction("r", from("A") + to("edge", "stoichiometry='1'"), "A"),
                reaction("s", from("driven"), "5")));

        assertFollows(model, "A_amount", t -> 12 / (2 + t));
        assertFollows(model, "edge", t -> 6 / (2 + t));
        assertFollows(model, "fixed_amount", t -> 6);
        assertFollows(model, "driven_amount", t -> (3 + t) * (2 + t));
        assertFollows(model, "set_amount", t -> 7 * (2 + t));
    }

    @Test
    void aCompartmentNeedsASizeOnlyForConcentrations() {
        Model point = model(file(
                2,
                4,
                "<compartment id='c' spatialDimensions='0'/>",
                species("A", "initialAmount='3'"),
                reaction("r", from("A"), "A")));
        Model sizeless = model(level3(
                "<compartment id='c'/>",
                species("A", "initialAmount='3' hasOnlySubstanceUnits='true'"),
                reaction("r", from("A"), "A")));
        Model fractal = model(
                level3("<compartment id='c' spatialDimensions='2.7' size='3'/>", species("A", "initialAmount='6'")));

        assertFollows(point, "A", t -> 3 * exp(-t));
        assertThat(point.spec().warnings()).isNull();
        assertFollows(sizeless, "A_amount", t -> 3 * exp(-t));
        assertThat(sizeless.observables()).doesNotContainKeys("A", "c");
        assertFollows(fractal, "A", t -> 2);
    }

    @Test
    void aSpeciesOwnConversionFactorReplacesTheModelsAndNeitherTouchesARateRule() {
        Model model = model(level3(
                        compartment("c", 1),
                        parameter("all", 3),
                        parameter("own"),
                        initial("own", "5"),
                        species("A", "initialAmount='100'"),
                        species("B", "initialAmount='0' conversionFactor='own'"),
                        species("C", "initialAmount='0'"),
                        rateRule("C", "r"),
                        reaction("r", from("A") + to("B", "stoichiometry='-2'"), "1"))
                .replace("<model ", "<model conversionFactor='all' "));

        assertFollows(model, "A", t -> 100 - 3 * t);
        assertFollows(model, "B", t -> -10 * t);
        assertFollows(model, "C", t -> t);
    }

    @Test
    void aStoichiometryMayBeSetAndNamed() {
        Model model = model(level3(
                compartment("c", 1),
                species("A", "initialAmount='0'"),
                species("B", "initialAmount='0'"),
                species("C", "initialAmount='0'"),
                reaction("r", to("A", "id='a'"), "a"),
                initial("a", "3"),
                reaction("s", to("B", "id='b' stoichiometry='9'"), "1"),
                rule("b", "(times 2 $time)"),
                reaction("u", from("C") + to("C", "id='n' stoichiometry='1'"), "1"),
                rateRule("n", "4")));

        assertFollows(model, "A", t -> 9 * t);
        assertFollows(model, "B", t -> t * t);
        assertFollows(model, "C", t -> 2 * t * t);
        assertFollows(model, "n", t -> 1 + 4 * t);
    }

    @Test
    void level2HasStoichiometryMathAndADefaultOfOne() {
        String product = "<listOfProducts><speciesReference species='B'><stoichiometryMath>" + math("(plus 1 $time)")
                + "</stoichiometryMath></speciesReference><speciesReference species='C'/><speciesReference species='C'/></listOfProducts>";
        Model model = model(file(
                2,
                3,
                compartment("c", 1),
                species("B", "initialAmount='0'"),
                species("C", "initialAmount='0'"),
                reaction("r", product, "2")));

        assertFollows(model, "B", t -> 2 * t + t * t);
        assertFollows(model, "C", t -> 4 * t);
    }

    @Test
    void anInitialAssignmentSeesEverythingAtTimeZeroInAnyOrder() {
        Model model = model(level3(
                parameter("p", 99),
                parameter("q"),
                parameter("z"),
                "<compartment id='c'/>",
                species("A", "initialConcentration='3'"),
                initial("z", "(plus p r)"),
                initial("p", "q"),
                initial("c", "(plus A 1)"),
                rule("q", "(plus A c $time)"),
                rateRule("z", "p"),
                reaction("r", from("A"), "(times 4 A)")));

        assertFollows(model, "p", t -> 7);
        assertFollows(model, "q", t -> 3 * exp(-t) + 4 + t);
        assertFollows(model, "z", t -> 19 + 7 * t);
        assertFollows(model, "r", t -> 12 * exp(-t));
    }

    @Test
    void rateOfIsTheDerivativeOfWhatTheIdStandsFor() {
        Model model = model(level3(
                function("slope", "(bvar v) ($rateOf v)"),
                compartment("c", 2),
                rateRule("c", "1"),
                parameter("k", 5),
                species("A", "initialAmount='6'"),
                species("B", "initialAmount='0' hasOnlySubstanceUnits='true'"),
                species("E", "initialAmount='8' boundaryCondition='true'"),
                reaction("r", from("A") + to("B", "stoichiometry='2'"), "1"),
                parameter("dA"),
                rule("dA", "(@slope A)"),
                parameter("dE"),
                rule("dE", "($rateOf E)"),
                parameter("others"),
                rule("others", "(plus ($rateOf B) ($rateOf k) ($rateOf c))"),
                parameter("first"),
                initial("first", "($rateOf A)")));

        assertFollows(model, "dA", t -> -8 / ((2 + t) * (2 + t)));
        assertFollows(model, "dE", t -> -8 / ((2 + t) * (2 + t)));
        assertFollows(model, "others", t -> 3);
        assertFollows(model, "first", t -> -2);
    }

    @Test
    void whatHasNoMathHasNoEffect() {
        Model model = model(level3(
                compartment("c", 1),
                species("A", "initialAmount='2'"),
                parameter("p", 3),
                parameter("q", 4),
                "<assignmentRule variable='p'/>",
                "<rateRule variable='q'>" + math("") + "</rateRule>",
                "<algebraicRule/>",
                "<initialAssignment symbol='A'/>",
                "<constraint/>",
                "<reaction id='r'>" + from("A") + "<kineticLaw/></reaction>",
                "<reaction id='s'>" + from("A") + "</reaction>"));

        assertFollows(model, "A", t -> 2);
        assertFollows(model, "p", t -> 3);
        assertFollows(model, "q", t -> 4);
        assertThat(model.spec().warnings())
                .extracting(ModelWarning::code)
                .containsExactly("CONSTRAINTS_IGNORED", "NO_KINETIC_LAW");
    }

    @Test
    void anIdKeepsItsMeaningWhateverItLooksLike() {
        List<String> ids = List.of(
                "t",
                "time",
                "pi",
                "true",
                "and",
                "observed",
                "exp",
                "if",
                "peak",
                "NaN",
                "avogadro",
                "A_amount",
                "A_initial",
                "t_2");
        var components = new ArrayList<>(List.of(
                compartment("c", 2),
                species("A", "initialConcentration='50'"),
                parameter("x".repeat(200), 1),
                parameter("sum"),
                rule("sum", "(plus $time #pi #true " + "x".repeat(200) + " " + String.join(" ", ids) + ")")));
        ids.forEach(id -> components.add(parameter(id, 10 + ids.indexOf(id))));
        Model model = model(level3(components.toArray(String[]::new)));

        ids.forEach(id -> assertFollows(model, id, t -> 10 + ids.indexOf(id)));
        assertFollows(model, "sum", t -> t + Math.PI + 2 + 231);
        assertFollows(model, "A_amount_2", t -> 100);
        assertThat(model.spec().warnings())
                .singleElement()
                .asString()
                .contains("the amount of species 'A' is 'A_amount_2'", "parameter 't' is 't_3' in formulas");
        assertThatThrownBy(() -> Models.treatment(model, "success: at(t, 1) > 0"))
                .hasMessageContaining("rename the observable");
    }

    @Test
    void switchesInTimeAndInStatesAreLocated() {
        Model model = model(level3(
                parameter("pulse", 0), rateRule("pulse", "(piecewise (piece 1000 (lt 1 $time 1.001)) (otherwise 0))"),
                parameter("stairs", 0), rateRule("stairs", "(floor $time)"),
                parameter("drain", 1), rateRule("drain", "(piecewise (piece -1 (gt drain 0)) (otherwise 0))"),
                parameter("climb", 0.5), rateRule("climb", "(factorial (min 3 (ceiling climb)))")));

        assertFollows(model, "pulse", t -> t > 1 ? 1 : 0);
        assertFollows(model, "stairs", t -> Math.max(0, t - 1) + Math.max(0, t - 2));
        assertFollows(model, "drain", t -> Math.max(0, 1 - t));
        assertFollows(model, "climb", t -> t < 0.5 ? 0.5 + t : t < 1 ? 2 * t : 6 * t - 4);
    }

    @Test
    void onlyAStatedTimeUnitIsTaken() {
        String hour =
                "<unitDefinition id='time'><listOfUnits><unit kind='second' multiplier='3.6' scale='3' exponent='1'/></listOfUnits></unitDefinition>";

        assertThat(translate(file(2, 4, parameter("p", 1), hour)).timeUnit()).isEqualTo("h");
        assertThat(translate(file(2, 4, parameter("p", 1))).timeUnit()).isNull();
        assertThat(translate(level3(parameter("p", 1), hour)).timeUnit()).isNull();
        assertThat(translate(level3(parameter("p", 1), hour).replace("<model ", "<model timeUnits='time' "))
                        .timeUnit())
                .isEqualTo("h");
    }
}
