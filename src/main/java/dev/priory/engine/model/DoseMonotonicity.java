package dev.priory.engine.model;

import dev.priory.engine.expression.Derivatives;
import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.SignalSummary;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the form of the equations proves about a condition's measures, as functions of a dose's amount.
 *
 * <p>If no state lowers the rate of another, then more of a dose lowers no state at any time (the comparison theorem of
 * Kamke and Müller). Measures of signals that rise with the states then rise with the amount. If rates and signals are
 * also linear in the states, a signal is h(t) + amount x u(t). So its value and its area are linear in the amount, its
 * peak is convex and its trough concave.
 */
enum DoseMonotonicity {
    UNKNOWN,
    RISING,
    /** Rising, linear in the states with constant coefficients, and without a timeAbove. */
    LINEAR;

    private static final int MAY_BE_POSITIVE = 1;
    private static final int MAY_BE_NEGATIVE = 2;
    private static final int EITHER = 3;

    /** The proof may use that a parameter is at least 0 at all of these nodes, and a covariate throughout this course. */
    static DoseMonotonicity of(
            ParsedModel model, Lowered lowered, List<Success.Measure> measures, Course course, double[][] nodes) {
        Scope scope = lowered.scope;
        if (!lowered.events.isEmpty()) {
            return UNKNOWN;
        }
        List<Term> states = List.copyOf(scope.states.values());
        List<Term> roots = new ArrayList<>(
                measures.stream().map(measure -> measure.signal().value()).toList());
        List<Term> owners = addRatesRead(roots, states, lowered.rates);
        Set<Term> moving = Term.dependents(roots, states);
        if (moving.stream().anyMatch(term -> jumps(term, moving))) {
            return UNKNOWN;
        }
        Set<Term> notNegative = notNegative(model, scope, course, nodes);
        boolean linear =
                measures.stream().noneMatch(measure -> measure.signal().summary() == SignalSummary.TIME_POSITIVE)
                        && roots.stream().noneMatch(root -> root.dependsOn(List.of(scope.time)));
        for (int j = 0; j < owners.size(); j++) {
            var slopes = new ArrayList<>(Derivatives.of(scope.graph, roots, owners.get(j)));
            linear &= slopes.stream().noneMatch(Term.dependents(slopes, states)::contains);
            slopes.remove(measures.size() + j);
            if (mayBeNegative(slopes, notNegative)) {
                return UNKNOWN;
            }
        }
        return linear ? LINEAR : RISING;
    }

    /** The same where a greater amount of this regimen may also enter differently. */
    DoseMonotonicity under(Lowered.Route route, Scope scope, Dose regimen) {
        if (this == UNKNOWN || route.terms().stream().anyMatch(term -> term.dependsOn(List.of(scope.amount)))) {
            return UNKNOWN;
        }
        // At a fixed rate a greater amount lasts longer. The inflow is then never less, but is not in proportion.
        boolean fixedRate = regimen.hasOwnPace()
                ? regimen.rate() > 0 && Double.isFinite(regimen.rate())
                : route.pace() == Input.Pace.RATE;
        return fixedRate ? RISING : this;
    }

    /** Whether a test changes at most once as any one of its measures rises, so that a box is decided by its corners. */
    static boolean turnsOnce(Success condition) {
        Set<Term> measured = Term.dependents(
                List.of(condition.test),
                condition.measures.stream().map(Success.Measure::result).toList());
        return measured.stream().allMatch(term -> switch (term.op()) {
            case VARIABLE, ADD, SUBTRACT, NEGATE, MIN, MAX, LESS, LESS_OR_EQUAL -> true;
            case MULTIPLY -> !measured.containsAll(term.arguments());
            case DIVIDE -> !measured.contains(term.argument(1));
            case IF -> term.argument(0).isCondition() || !measured.contains(term.argument(0));
            default -> false;
        });
    }

    /** Adds the rate of each state that the roots depend on, and returns those states in the same order. */
    private static List<Term> addRatesRead(List<Term> roots, List<Term> states, List<Term> rates) {
        var owners = new ArrayList<Term>();
        for (int before = -1; before < owners.size(); ) {
            before = owners.size();
            Set<Term> read = new HashSet<>(Term.reachable(roots));
            for (int i = 0; i < states.size(); i++) {
                if (read.contains(states.get(i)) && !owners.contains(states.get(i))) {
                    owners.add(states.get(i));
                    roots.add(rates.get(i));
                }
            }
        }
        return owners;
    }

    /** A derivative does not show a jump. */
    private static boolean jumps(Term term, Set<Term> moving) {
        return term.op().isComparison()
                || term.op() == Op.FLOOR
                || term.op() == Op.SIGN
                || (term.op() == Op.IF && moving.contains(term.argument(0)));
    }

    private static Set<Term> notNegative(ParsedModel model, Scope scope, Course course, double[][] nodes) {
        var terms = new HashSet<Term>();
        for (int i = 0; i < scope.parameters.size(); i++) {
            int parameter = i;
            if (Arrays.stream(nodes).allMatch(node -> node[parameter] >= 0)) {
                terms.add(scope.parameters.get(i));
            }
        }
        model.covariates.forEach((name, covariate) -> {
            Stream<Double> values = Stream.concat(
                    Stream.ofNullable(course.covariates().getOrDefault(name, covariate.defaultValue())),
                    course.covariateChanges().stream()
                            .filter(change -> change.covariate().equals(name))
                            .map(CovariateChange::value));
            if (values.allMatch(value -> value >= 0)) {
                terms.add(scope.resolve(new Formula.Name(name, 1)));
            }
        });
        return terms;
    }

    private static boolean mayBeNegative(List<Term> roots, Set<Term> notNegative) {
        Map<Term, Integer> signs = new HashMap<>();
        for (Term term : Term.reachable(roots)) {
            int[] of = term.arguments().stream()
                    .mapToInt(argument -> Objects.requireNonNull(signs.get(argument)))
                    .toArray();
            signs.put(term, notNegative.contains(term) ? MAY_BE_POSITIVE : sign(term, of));
        }
        return roots.stream().anyMatch(root -> (signs.getOrDefault(root, EITHER) & MAY_BE_NEGATIVE) != 0);
    }

    private static int sign(Term term, int[] of) {
        return switch (term.op()) {
            case CONSTANT -> term.value() > 0 ? MAY_BE_POSITIVE : term.value() == 0 ? 0 : MAY_BE_NEGATIVE;
            case ADD, MIN, MAX -> of[0] | of[1];
            case SUBTRACT -> of[0] | opposite(of[1]);
            case NEGATE -> opposite(of[0]);
            case MULTIPLY, DIVIDE ->
                ((of[0] & MAY_BE_POSITIVE) == 0 ? 0 : of[1]) | ((of[0] & MAY_BE_NEGATIVE) == 0 ? 0 : opposite(of[1]));
            case POWER -> of[0] == MAY_BE_POSITIVE ? MAY_BE_POSITIVE : EITHER;
            case EXP, SQRT, ABS, LESS, LESS_OR_EQUAL, EQUAL -> MAY_BE_POSITIVE;
            case IF -> of[1] | of[2];
            case FINITE -> of[0];
            default -> EITHER;
        };
    }

    private static int opposite(int sign) {
        return sign == MAY_BE_POSITIVE || sign == MAY_BE_NEGATIVE ? EITHER - sign : sign;
    }
}
