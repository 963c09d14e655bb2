package dev.priory.engine.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
    private static double evaluate(String text, double x) {
        var graph = new Graph();
        Term variable = graph.variable();
        Vocabulary names = name -> variable;
        var function = new CompiledFunction(List.of(variable), names.lower(graph, Formula.parse(text)));
        double[] memory = function.newMemory();
        memory[0] = x;
        return function.apply(memory);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + x * 3 - 4 / x; 5
            -x^2; -4
            x^3^2; 512
            x^-1; 0.5
            12 / x / 3; 2
            10 - x - 3; 5
            1.5e1 + .5 + x; 17.5
            if(x > 1 and not x >= 3, 7, 8); 7
            x < 1 or x != 2; 0
            x == 2 or x < 1 and x > 3; 1
            min(5, x, 3) + max(x, 10); 12
            mod(-7, x) + round(x + 0.5) + ceil(x + 0.1) + floor(-x / 4); 6
            log2(4 * x) + log10(50 * x) + ln(exp(x)) + pow(x, 0.5)^2; 9
            trunc(-7 / x) + 10 * trunc(7 / x) + 100 * rem(-7, x) + 1000 * rem(7, -x); 927
            factorial(x + 3) + factorial(x - 2); 121
            asinh(sinh(-x)) + acosh(cosh(x)) + atanh(tanh(x / 4)); 0.5
            asinh(-1e200 * x) / ln(4e200) + 3 * acosh(1e200 * x) / ln(4e200); 2
            (x > 1) * 5; 5
            if(x, 3, log(-x)); 3
            x < 0 and log(-x) > 0; 0
            """)
    void followsTheUsualRules(String text, double expected) {
        assertThat(evaluate(text, 2)).isCloseTo(expected, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "factorial(x / 4)",
                "factorial(-x)",
                "acosh(-x)",
                "atanh(x)",
                "sqrt(-x) > 1",
                "not sqrt(-x) > 1",
                "if(sqrt(-x) == 1, 2, 3)",
                "x > 0 and sqrt(-x) < 1"
            })
    void anUndefinedValueIsNeitherTrueNorFalse(String text) {
        assertThat(evaluate(text, 2)).isNaN();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '~', quoteCharacter = '`', textBlock = """
            2 x # 3 # a product needs '*'
            x ** 2 # 3 # write '^'
            x > 1 && x < 2 # 7 # write 'and'
            x = 1 # 3 # write '=='
            1 < x < 2 # 7 # do not chain
            3 * (x + 1 # 5 # never closed
            x + 1) # 6 # has no '('
            x + # 4 # the end of the formula
            0,5 * x # 2 # with a point
            1e999 # 1 # too large
            1 + sqr(x) # 5 # did you mean 'sqrt'
            exp(x, 2) # 1 # takes 1 argument
            x; System.exit(0) # 2 # unexpected character
            """)
    void namesThePositionAndTheFix(String text, int position, String advice) {
        var error = catchThrowableOfType(FormulaException.class, () -> evaluate(text, 1));

        assertThat(error.position()).isEqualTo(position);
        assertThat(error).hasMessageContaining(advice);
    }

    @Test
    void refusesWhatWouldOverflowTheStack() {
        for (String text : List.of(
                "(".repeat(5000) + "x", "-".repeat(5000) + "x", "x" + "^x".repeat(5000), "x" + "+x".repeat(5000))) {
            assertThatThrownBy(() -> Formula.parse(text))
                    .isInstanceOf(FormulaException.class)
                    .hasMessageContaining("definitions");
        }
    }

    @Test
    void aFormulaLongerThanOneMethodKeepsItsValue() {
        String sum = IntStream.rangeClosed(1, 400)
                .mapToObj(i -> "sin(x) * (x + " + i + ")")
                .collect(Collectors.joining(" + "));

        assertThat(evaluate(sum, 2)).isCloseTo(Math.sin(2) * (800 + 400 * 401 / 2.0), withinPercentage(1e-10));
    }

    @Property(tries = 3000, seed = "1")
    void anyTextParsesOrIsRefusedAtAPositionInsideIt(@ForAll("fragments") List<String> fragments) {
        String text = String.join("", fragments);
        try {
            assertThat(Formula.parse(text).position()).isBetween(1, text.length());
        } catch (FormulaException e) {
            assertThat(e.position()).isBetween(1, text.length() + 1);
        }
    }

    @Provide
    Arbitrary<List<String>> fragments() {
        return Arbitraries.oneOf(
                        Arbitraries.of(
                                "x", "1", ".", "e", "(", ")", ",", "+", "-", "*", "^", "<", "=", " ", " and ", "not ",
                                "if("),
                        Arbitraries.strings().ofMaxLength(1))
                .list()
                .ofMaxSize(12);
    }

    /** A formula's text, and its value by plain Java. */
    record Example(String text, DoubleUnaryOperator value) {}

    @Provide
    Arbitrary<Example> examples() {
        Arbitrary<Example> leaves = Arbitraries.oneOf(
                Arbitraries.just(new Example("x", x -> x)),
                Arbitraries.of(0.0, 1.0, -1.0, 2.0, 0.3).map(c -> new Example("(" + c + ")", x -> c)));
        return Arbitraries.recursive(
                () -> leaves,
                inner -> Combinators.combine(
                                inner, inner, Arbitraries.integers().between(0, 8))
                        .as(FormulaTest::combine),
                0,
                4);
    }

    private static Example combine(Example a, Example b, int kind) {
        List<String> texts = List.of(
                "(A + B)",
                "(A - B)",
                "(A * B)",
                "(A / (1 + B^2))",
                "(-A * sin(B))",
                "max(A, B)",
                "if(A <= B, A, -B)",
                "((1 + A^2) ^ tanh(B))",
                "(A^3 - abs(B))");
        List<DoubleBinaryOperator> values = List.of(
                Double::sum,
                (p, q) -> p - q,
                (p, q) -> p * q,
                (p, q) -> p / (1 + q * q),
                (p, q) -> -p * Math.sin(q),
                Math::max,
                (p, q) -> p <= q ? p : -q,
                (p, q) -> Math.pow(1 + p * p, Math.tanh(q)),
                (p, q) -> p * (p * p) - Math.abs(q));
        return new Example(
                texts.get(kind).replace("A", a.text()).replace("B", b.text()),
                x -> values.get(kind)
                        .applyAsDouble(a.value().applyAsDouble(x), b.value().applyAsDouble(x)));
    }

    @Property(tries = 150, seed = "2")
    void compiledCodeAgreesWithPlainJava(@ForAll("examples") Example example) {
        double expected = example.value().applyAsDouble(0.7);

        assertThat(evaluate(example.text(), 0.7)).isCloseTo(expected, within(1e-12 * (1 + Math.abs(expected))));
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CONSTANT", "VARIABLE", "DIGAMMA"}) // No formula has that, and it is tried as the slope of LGAMMA.
    void eachOperationCompilesAsItIsInterpretedAndHasItsDerivative(Op op) {
        var graph = new Graph();
        Term x = graph.variable();
        Term[] arguments = Stream.of(graph.multiply(0.5, x), graph.multiply(x, x), graph.apply(Op.EXP, x))
                .limit(op.java().contains("$2") ? 3 : op.java().contains("$1") ? 2 : 1)
                .toArray(Term[]::new);
        // These two are defined on only a part of the range that the others are tried on.
        if (op == Op.ACOSH || op == Op.FACTORIAL) {
            arguments[0] = op == Op.ACOSH ? graph.apply(Op.EXP, x) : graph.apply(Op.FLOOR, graph.multiply(3, x));
        }
        Term term =
                op == Op.TABLED_POWER ? graph.apply(op, arguments[0], graph.constant(1.3)) : graph.apply(op, arguments);
        var interpreter = new Interpreter(term);
        var compiled = new CompiledFunction(List.of(x), term);

        for (double at : new double[] {0, 0.5, -3, 1e300, Double.NaN, Double.NEGATIVE_INFINITY}) {
            double[] memory = compiled.newMemory();
            memory[0] = at;
            assertThat(Double.valueOf(compiled.apply(memory)))
                    .isEqualTo(Double.valueOf(interpreter.evaluate(new double[] {at})));
        }
        for (double at : new double[] {0.3, 1.7}) {
            double difference =
                    (interpreter.evaluate(new double[] {at + 1e-6}) - interpreter.evaluate(new double[] {at - 1e-6}))
                            / 2e-6;
            double derivative =
                    new Interpreter(Derivatives.of(graph, List.of(term), x).get(0)).evaluate(new double[] {at});
            assertThat(derivative).isCloseTo(difference, within(1e-8));
        }
    }

    @Test
    void aRoutineGivesTheSameBitsBeforeAndAfterItProvesBusy() {
        var graph = new Graph();
        Term x = graph.variable();
        List<Term> targets = graph.variables(2);
        Vocabulary names = name -> x;
        Term term = names.lower(graph, Formula.parse("if(x > 1, exp(-x) / 3, x^1.7 + 2)"));
        Routine routine = new Assignments().set(targets, List.of(term, x)).compileOnceBusy(graph);
        double[] memory = new double[graph.slots()];

        for (int i = 0; i < 50_000; i++) {
            double at = i % 7 / 3.0;
            memory[0] = at;
            routine.run(memory);
            assertThat(new double[] {memory[1], memory[2]})
                    .containsExactly(at > 1 ? Math.exp(-at) / 3 : Math.pow(at, 1.7) + 2, at);
        }
    }

    @Test
    void generatedSourceHoldsNoTextOfTheUser() {
        var graph = new Graph();
        Term variable = graph.variable();
        Vocabulary names = name -> variable;
        Term term = names.lower(graph, Formula.parse("Runtime * exp(getRuntime) + 00042.50"));

        String source = new JavaSource(graph, Map.of(graph.variable(), term)).text();

        assertThat(source).contains("Math.exp(m[0])", "42.5").doesNotContain("Runtime", "00042");
    }
}
