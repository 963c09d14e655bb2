package dev.priory.catalog.sbml;

import static dev.priory.catalog.sbml.SbmlText.assertFollows;
import static dev.priory.catalog.sbml.SbmlText.function;
import static dev.priory.catalog.sbml.SbmlText.level3;
import static dev.priory.catalog.sbml.SbmlText.model;
import static dev.priory.catalog.sbml.SbmlText.parameter;
import static dev.priory.catalog.sbml.SbmlText.rateRule;
import static dev.priory.catalog.sbml.SbmlText.rule;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Course;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MathMlTest {
    /** {@code x} is a state that passes 2 at time 1, so that the formula runs as compiled code. */
    private static Model withRule(String formula) {
        return model(level3(parameter("x", 1), rateRule("x", "1"), parameter("y"), rule("y", formula)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            (plus (plus) (times) (plus x) (times x) (times x x 3)); 17
            (minus x (minus 5 (minus x))); -5
            (divide 12 (divide x (times 3 x))); 36
            (power (power x 3) 2); 64
            (power x (power 3 2)); 512
            (plus (power -3 x) (power (minus x) 2) (minus (power x 2)) (power x -1)); 9.5
            (minus (minus (plus x 1))); 3
            (plus (lt 1 x 3) (times 10 (lt 1 x 1.5)) (times 100 (geq 3 x 1 1)) (eq 1 1 x) (leq x)); 102
            (plus (gt x 1) (neq x 5) (eq (gt x 1) (lt x 3))); 3
            (plus (and) (times 10 (or)) (times 100 (xor)) (and x) (or x) (xor x)); 4
            (plus (xor #true x #true) (times 10 (xor x 3)) (times 100 (xor #false (gt x 1)))); 101
            (and (or #true #false) (lt x 0)); 0
            (not (and (gt x 1) (lt x 0))); 1
            (eq (not x) 3); 0
            (plus (implies #false #false) (times 10 (implies x 0)) (times 100 (implies x x))); 101
            (piecewise (piece 1 (lt x 0)) (piece 2 (gt x 0)) (piece 3 #true)); 2
            (piecewise (piece 1 (lt x 0)) (otherwise (piecewise (otherwise 4)))); 4
            (plus (log 1000) (log (logbase x) 32) (ln #exponentiale) (exp 0)); 10
            (plus (root 16) (root (degree x) 9) (root (degree 3) (times -4 x)) (root (degree 0.5) x)); 9
            (factorial (ceiling (plus x 2.2))); 120
            (plus (floor (divide -3 x)) (times 10 (ceiling (divide -3 x))) (abs (minus x))); -10
            (plus (quotient -7 x) (times 10 (rem -7 x)) (times 100 (quotient 7 x)) (times 1000 (rem 7 (minus x)))); 1287
            (plus (max x) (max 1 7 x) (min 5 x 3)); 11
            (divide x [<cn type='rational'> 1 <sep/> 4 </cn>]); 8
            (power [<cn type='rational'>-1<sep/>2</cn>] x); 0.25
            (plus [<cn type='e-notation'> 1.5 <sep/> -2 </cn>] [<cn type='e-notation'>1e1<sep/>+1</cn>]); 100.015
            [<cn type='integer'>6000000000</cn>]; 6e9
            (divide $avogadro 1e23); 6.02214179
            (times $time #pi); 3.141592653589793
            (plus (lt x #infinity) (gt x [<cn>-INF</cn>]) (divide x #infinity) (exp (minus #infinity))); 2
            (plus (lt x #notanumber) (eq #notanumber #notanumber) (times 10 (neq x [<cn>NaN</cn>]))); 10
            (semantics (plus x (semantics 1 [<annotation>one</annotation>]))); 3
            (sec x); -2.402997961722381
            (csc x); 1.0997501702946164
            (cot x); -0.45765755436028577
            (plus (sin x) (times 2 (cos x)) (times 4 (tan x))); -8.663155699314679
            (sech x); 0.2658022288340797
            (csch x); 0.27572056477178325
            (coth x); 1.0373147207275482
            (plus (sinh x) (times 2 (cosh x)) (times 4 (tanh x))); 15.007362110317549
            (plus (arcsin (divide 1 x)) (times 2 (arccos (divide 1 x))) (times 4 (arctan x))); 7.046588749167856
            (arcsec x); 1.0471975511965979
            (arccsc x); 0.5235987755982989
            (arccot (minus x)); -0.4636476090008061
            (arcsinh (minus x)); -1.4436354751788103
            (arccosh x); 1.3169578969248166
            (arctanh (divide 1 x)); 0.5493061443340548
            (arcsech (divide 1 x)); 1.3169578969248166
            (arccsch x); 0.48121182505960347
            (arccoth x); 0.5493061443340548
            """)
    void anOperatorHasItsValue(String formula, double expected) {
        assertThat(Models.values(withRule(formula), "y", Course.NONE, 1.0).get(0))
                .isCloseTo(expected, within(1e-12));
    }

    @Test
    void aPiecewiseHasNoValueWhereNoPieceHolds() {
        Model model = withRule("(piecewise (piece 5 (lt x 3)))");

        assertThat(Models.values(model, "y", Course.NONE, 1.0)).containsExactly(5.0);
        assertThat(Models.values(model, "y", Course.NONE, 4.0)).isNull();
        assertThat(model.simulate(Map.of(), Course.NONE, List.of(4.0), null).warnings())
                .anyMatch(warning -> warning.message().startsWith("'y' is NaN at t = 4"));
    }

    @Test
    void functionsNestAndTheirArgumentsHideOtherNames() {
        Model model = model(level3(
                function("outer", "(bvar a) (bvar b) (times (@sin b a) (@seven))"),
                function("sin", "(bvar a) (bvar b) (minus a b)"),
                function("seven", "7"),
                "<functionDefinition id='empty'/>",
                parameter("a", 100),
                parameter("y"),
                rule("y", "(@outer (plus $time 1) (@outer 0 a))")));

        assertFollows(model, "y", t -> 7 * (700 - (t + 1)));
    }

    @Test
    void formulasBeyondTheLanguagesLimitsAreSplit() {
        Model model = model(level3(
                function("twice", "(bvar a) (plus a a)"),
                parameter("deep"),
                parameter("wide"),
                parameter("doubled"),
                rule("deep", "(minus 1 ".repeat(380) + "$time" + ")".repeat(380)),
                rule("wide", "(plus" + " $time".repeat(1500) + ")"),
                rule("doubled", "(@twice ".repeat(40) + "$time" + ")".repeat(40))));

        assertFollows(model, "deep", t -> t);
        assertFollows(model, "wide", t -> 1500 * t);
        assertFollows(model, "doubled", t -> Math.pow(2, 40) * t);
    }

    @Test
    void whatIsInfiniteServesInFormulasAndIsNotObservable() {
        Model model = model(level3(
                parameter("top", "INF"),
                parameter("nothing", "NaN"),
                parameter("k", 0),
                parameter("inverse"),
                parameter("y"),
                rule("inverse", "(divide 1 k)"),
                rule("y", "(plus (min top inverse 3) (eq nothing 1))")));

        assertFollows(model, "y", t -> 3);
        assertThat(model.simulate(Map.of("k", 2.0), Course.NONE, List.of(0.0), null)
                        .observables()
                        .get("y"))
                .containsExactly(0.5);
        assertThat(model.observables()).containsOnlyKeys("k", "y");
        assertThat(model.spec().warnings())
                .singleElement()
                .asString()
                .contains("NOT_OBSERVABLE", "'top'", "'nothing'", "'inverse'");
    }
}
