package dev.priory.engine.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Term;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Simulator;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StepperTest {
    /** The errors at the end and between steps, for y' = -2 t y^2, whose solution is 1 / (1 + t^2), in equal steps. */
    private static double[] errors(int steps) {
        var g = new Graph();
        Term t = g.variable();
        Term y = g.variable();
        Term rate = g.multiply(g.multiply(-2, t), g.multiply(y, y));
        var equations = new Equations(
                g,
                t,
                List.of(),
                List.of(new Equations.State(y, g.constant(1), rate, 0, Equations.Inflow.NONE)),
                List.of(),
                List.of(),
                List.of(),
                1e6);
        var stepper = new Stepper(new Rodas4(equations));
        stepper.begin(1000, equations.tolerance());
        stepper.setConstants(new double[0]);
        double[] state = {1};
        double[] errors = new double[2];
        stepper.beginSpan(state, new double[1], List.of(), new double[0], 0, 2, 2.0 / steps);
        while (stepper.propose()) {
            stepper.attempt();
            stepper.review(() -> {
                double time = stepper.timeAt(0.4);
                errors[1] = Math.max(errors[1], Math.abs(stepper.stateAt(0, 0.4) - 1 / (1 + time * time)));
            });
        }
        stepper.endSpan(state);
        errors[0] = Math.abs(state[0] - 0.2);
        return errors;
    }

    /** Runs at the model's own tolerance, which a single simulation would tighten. */
    private static Simulator run(Model model, Site... sites) {
        Simulator simulator = model.simulator(Course.NONE, List.of(sites));
        assertThat(simulator.run(new double[0])).isTrue();
        return simulator;
    }

    @Test
    void hasOrderFourWhereTheSystemDependsOnTime() {
        double[] coarse = errors(64);
        double[] fine = errors(128);

        assertThat(Math.log(coarse[0] / fine[0]) / Math.log(2)).isCloseTo(4, within(0.2));
        assertThat(Math.log(coarse[1] / fine[1]) / Math.log(2)).isCloseTo(4, within(0.2));
    }

    /** The values at t = 40 and 1e11 are those of the Bari test set for initial value problems. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e-5, 1e-7})
    void solvesRobertsonsKineticsToItsTolerance(double tolerance) {
        Model model = Models.of("""
                states:
                  a: {initial: 1, rate: -0.04 * a + 1e4 * b * c}
                  b: {initial: 0, rate: 0.04 * a - 1e4 * b * c - 3e7 * b^2}
                  c: {initial: 0, rate: 3e7 * b^2}
                observables: {a: {value: a}, b: {value: b}}
                tolerance:\s""" + tolerance);

        Simulator run = run(model, new Site("a", 40), new Site("b", 40), new Site("a", 1e11));

        assertThat(run.value(0)).isCloseTo(0.7158270687, withinPercentage(100 * tolerance));
        assertThat(run.value(1)).isCloseTo(0.9185534765e-5, withinPercentage(100 * tolerance));
        assertThat(run.value(2)).isCloseTo(0.2083340149701255e-7, withinPercentage(100 * tolerance));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e-5, 1e-7})
    void solvesVanDerPolsStiffOscillatorToItsTolerance(double tolerance) {
        Model model = Models.of("""
                states:
                  x: {initial: 2, rate: v}
                  v: {initial: 0, rate: ((1 - x^2) * v - x) / 1e-6}
                observables: {x: {value: x}}
                tolerance:\s""" + tolerance);

        assertThat(run(model, new Site("x", 2)).value(0))
                .isCloseTo(1.706167732170483, withinPercentage(100 * tolerance));
    }

    @Test
    void agreesWithAnotherIntegratorOnSaturableElimination() {
        Model model = Models.of("""
                states:
                  gut: {initial: 100, rate: -0.8 * gut}
                  body: {initial: 0, rate: 0.8 * gut - 9 * body^1.5 / (20 + body^1.5)}
                observables: {body: {value: body}}
                """);
        var equation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return 2;
            }

            @Override
            public double[] computeDerivatives(double t, double[] y) {
                double power = Math.pow(Math.max(y[1], 0), 1.5);
                return new double[] {-0.8 * y[0], 0.8 * y[0] - 9 * power / (20 + power)};
            }
        };
        double expected = new DormandPrince853Integrator(1e-12, 1, 1e-14, 1e-12)
                .integrate(equation, new ODEState(0, new double[] {100, 0}), 24)
                .getPrimaryState()[1];

        assertThat(Models.values(model, "body", Course.NONE, 24.0).get(0)).isCloseTo(expected, withinPercentage(1e-5));
    }

    @Test
    void keepsItsRelativeAccuracyAsValuesFallByTenPowers() {
        Model model = Models.of("""
                states: {x: {initial: 100, rate: -2 * t * x}}
                observables: {x: {value: x}}
                """);

        assertThat(Models.values(model, "x", Course.NONE, 4.8).get(0))
                .isCloseTo(100 * Math.exp(-4.8 * 4.8), withinPercentage(1e-4));
    }

    /** Each rate is 0 nearly everywhere, so the steps would grow far beyond the width of its pulses. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            exp(-((t - 61.3) / 0.001)^2); 0.001772453850905516
            if(t > 61.3 and t <= 61.301, 1, 0); 0.001
            max(0, 1 - abs(t - 61.3) / 0.001); 0.001
            tanh((t - 61.3) / 1e-5) - tanh((t - 61.301) / 1e-5); 0.002
            if(mod(t, 24) < 0.001, 1, 0); 0.005
            exp(-((mod(t, 24) - 8) / 0.001)^2); 0.007089815403622064
            exp(-(sin(pi * (t - 1) / 25) / 1e-4)^2); 0.005641895849582
            100 * 12 * (12 * t)^5 * exp(-12 * t) / 120; 100
            1000 * (1000 * t)^30 * exp(-1000 * t) / 2.652528598121911e32; 1
            20^5 / 24 * mod(t, 25)^4 * exp(-20 * mod(t, 25)); 4
            if(t > 48, 500 * (t - 48)^2 * exp(-10 * (t - 48)), 0); 1
            1 / (1 + exp(-50 * (t - 68))); 32
            """)
    void doesNotStepOverANarrowPulse(String rate, double area) {
        Model model = Models.of("{states: {x: {initial: 0, rate: '" + rate + "'}}, observables: {x: {value: x}}}");

        assertThat(Models.values(model, "x", Course.NONE, 100.0).get(0)).isCloseTo(area, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            if(c > 10 and c < 20, 1, 0); 10
            max(0, 1 - abs(c - 15)); 1
            floor(c / 2) == 7; 2
            if(x < 3, 1, 0); 3
            """)
    void doesNotStepOverAWindowThatAStateOpens(String rate, double area) {
        Model model = Models.of("{states: {c: {initial: 100, rate: -1}, x: {initial: 0, rate: '" + rate
                + "'}}, observables: {x: {value: x}}}");

        assertThat(Models.values(model, "x", Course.NONE, 100.0).get(0)).isCloseTo(area, withinPercentage(1e-3));
        assertThat(Models.measure(model, Map.of(), Course.NONE, "auc(c > 10 and c < 12, 0, 100)"))
                .isCloseTo(2, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e6})
    void zeroOrderEliminationStopsAtZero(double start) {
        Model model = Models.of("{states: {x: {initial: " + start + ", rate: 'if(x > 0, -" + start
                + " / 500, 0)'}}, observables: {x: {value: x}}}");

        assertThat(Models.values(model, "x", Course.NONE, 1000.0).get(0)).isCloseTo(0, within(1e-7 * start));
    }

    @Test
    void passesAStateThatAnotherSwitchesOn() {
        Model model = Models.of("""
                states:
                  x: {initial: 1, rate: x}
                  y: {initial: 0, rate: 'if(x > 2, 1, 0)'}
                  z: {initial: 0, rate: y}
                observables: {z: {value: z}}
                """);

        assertThat(Models.values(model, "z", Course.NONE, 3.0).get(0))
                .isCloseTo(Math.pow(3 - Math.log(2), 2) / 2, withinPercentage(1e-4));
    }

    @Test
    void passesAStateThatIsRoundingNoise() {
        Model model = Models.of("""
                states:
                  x: {initial: 1, rate: -0.1 * x^2}
                  noise: {initial: 0, rate: (x + 0.1) * (x - 0.1) - x^2 + 0.01}
                observables: {sum: {value: x + noise}}
                """);

        assertThat(Models.values(model, "sum", Course.NONE, 10.0).get(0)).isCloseTo(0.5, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            x^2; infinite or undefined
            x^3; infinite or undefined
            -1 - sqrt(x); infinite or undefined
            sin(1e7 * t); more steps
            """)
    void aRunawaySystemEndsWithItsReason(String rate, String reason) {
        Model model = Models.of("{states: {x: {initial: 1, rate: '" + rate + "'}}, observables: {x: {value: x}}}");

        assertThatThrownBy(() -> Models.values(model, "x", Course.NONE, 2.0))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(reason);
    }
}
