package dev.priory.engine.model;

import dev.priory.engine.expression.Interpreter;
import dev.priory.engine.expression.Term;
import java.util.HashMap;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Tells whether a model rests in its initial values before time 0.
 *
 * <p>A rate such as kin - kout x (kin / kout) is 0 by an identity that no simplifier is sure to know. So it is tried at
 * random parameters, covariates and times, where it must be nothing beside what disturbed states would give.
 */
final class Equilibrium {
    private static final int POINTS = 48;

    /** Allows for an initial value that was rounded by hand. */
    private static final double NOTHING = 1e-6;

    private Equilibrium() {}

    static boolean holds(ParsedModel model, Lowered lowered) {
        Scope scope = lowered.scope;
        List<Term> states = List.copyOf(scope.states.values());
        var atStart = new HashMap<Term, Term>();
        states.forEach(state -> atStart.put(state, lowered.initial.get(atStart.size())));
        List<Term> simplified = scope.graph.substitute(lowered.rates, atStart);
        List<Interpreter> initial =
                lowered.initial.stream().map(Interpreter::new).toList();
        for (int i = 0; i < states.size(); i++) {
            if (!simplified.get(i).is(0) && !vanishes(model, scope, initial, new Interpreter(lowered.rates.get(i)))) {
                return false;
            }
        }
        return true;
    }

    private static boolean vanishes(ParsedModel model, Scope scope, List<Interpreter> initial, Interpreter rate) {
        var random = new SplittableRandom(1);
        List<Term> states = List.copyOf(scope.states.values());
        double[] memory = new double[scope.graph.slots()];
        boolean defined = false;
        for (int point = 0; point < POINTS; point++) {
            draw(model, scope, random, memory);
            for (int i = 0; i < states.size(); i++) {
                memory[states.get(i).slot()] = initial.get(i).evaluate(memory);
            }
            double resting = rate.evaluate(memory);
            states.forEach(state -> memory[state.slot()] *= random.nextDouble(1.1, 2));
            if (Math.abs(resting) > NOTHING * Math.abs(rate.evaluate(memory))) {
                return false;
            }
            defined |= Double.isFinite(resting);
        }
        return defined;
    }

    /** A covariate is its default, a small whole number as a flag is, or anything from 0.1 to 1,000. */
    private static void draw(ParsedModel model, Scope scope, SplittableRandom random, double[] memory) {
        double[] nominal = model.space.nominal();
        for (int i = 0; i < nominal.length; i++) {
            memory[scope.parameters.get(i).slot()] = (nominal[i] == 0 ? 0.5 : nominal[i]) * random.nextDouble(0.5, 1.5);
        }
        int level = 0;
        for (Covariate covariate : model.covariates.values()) {
            Double usual = covariate.defaultValue();
            int kind = random.nextInt(3);
            memory[scope.covariatePieces.get(level).slot()] = kind == 0 && usual != null
                    ? usual
                    : kind == 1 ? random.nextInt(4) : Math.pow(10, random.nextDouble(-1, 3));
            level += 2;
        }
        memory[scope.time.slot()] = -Math.pow(10, random.nextDouble(-2, 3));
        memory[scope.start.slot()] = memory[scope.time.slot()] * random.nextDouble(1, 2);
    }
}
