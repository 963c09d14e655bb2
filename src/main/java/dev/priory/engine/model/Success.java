package dev.priory.engine.model;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.FormulaException;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Term;
import dev.priory.engine.expression.Vocabulary;
import dev.priory.engine.ode.Equations;
import dev.priory.engine.ode.SignalSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A success condition, split into the signals to watch and a test on their summaries. */
final class Success implements Vocabulary {
    private static final int MOST_MEASURES = 50;

    /** One use of at, peak, trough, auc or timeAbove. The test reads its outcome from {@code result}. */
    record Measure(String text, Equations.Signal signal, Term from, Term to, Term result) {}

    final List<Measure> measures = new ArrayList<>();
    final Term test;

    private final LocatedFormula source;
    private final Lowered model;
    private final Scope scope;

    Success(LocatedFormula source, Lowered model, Findings findings) {
        this.source = source;
        this.model = model;
        this.scope = model.scope;
        test = scope.term(source, this);
        findings.require(
                test.isCondition(),
                source.location(),
                "must be a condition and not a number; compare it, as in '"
                        + (source.text().length() < 60 ? source.text() : "..") + " >= 1'");
    }

    /**
     * The value past which a measure no longer changes the test, or NaN. There is one if the test only compares the
     * measure with values that are known at the start.
     */
    Term enough(Measure measure) {
        Graph graph = scope.graph;
        Set<Term> open = Term.dependents(
                List.of(test), measures.stream().map(Measure::result).toList());
        Op farthest = measure.signal().summary() == SignalSummary.TROUGH ? Op.MIN : Op.MAX;
        Term limit = null;
        for (Term user : Term.reachable(List.of(test))) {
            int place = user.arguments().indexOf(measure.result());
            if (place >= 0) {
                if (!user.op().isComparison() || open.contains(user.argument(1 - place))) {
                    return graph.constant(Double.NaN);
                }
                Term other = user.argument(1 - place);
                limit = limit == null ? other : graph.apply(farthest, limit, other);
            }
        }
        return limit == null ? graph.constant(Double.NaN) : limit;
    }

    /** Outside a measure, only what is fixed in time has a value. */
    @Override
    public Term resolve(Formula.Name name) {
        Term term = anyName(name);
        if (scope.variesInTime(term)) {
            throw new FormulaException(
                    name.position(),
                    "'" + name.name() + "' changes over time; say when, as in at(" + name.name() + ", 24) or peak("
                            + name.name() + ", 0, 24)");
        }
        return term;
    }

    @Override
    public Term call(Formula.Call call) {
        return switch (call.function()) {
            case "at" -> measure(call, SignalSummary.VALUE, "f, t");
            case "peak" -> measure(call, SignalSummary.PEAK, "f, from, to");
            case "trough" -> measure(call, SignalSummary.TROUGH, "f, from, to");
            case "auc" -> measure(call, SignalSummary.AREA, "f, from, to");
            case "timeAbove" -> measure(call, SignalSummary.TIME_POSITIVE, "f, level, from, to");
            default -> throw Vocabulary.unknownFunction(call, Scope.MEASURES);
        };
    }

    private Term anyName(Formula.Name name) {
        Lowered.Reading reading = model.readings.get(name.name());
        if (reading != null && Model.RESERVED.contains(name.name())) {
            throw new FormulaException(
                    name.position(),
                    "'" + name.name()
                            + "' is an observable and has a fixed meaning in formulas too; rename the observable");
        }
        return reading != null ? reading.value() : scope.resolve(name, model.readings.keySet());
    }

    private Term measure(Formula.Call call, SignalSummary summary, String signature) {
        int arity = signature.split(",", -1).length;
        List<Formula> arguments = call.arguments();
        if (arguments.size() != arity) {
            throw new FormulaException(
                    call.position(), "write " + call.function() + "(" + signature + "), with " + arity + " arguments");
        }
        if (measures.size() == MOST_MEASURES) {
            throw new FormulaException(call.position(), "a condition has at most " + MOST_MEASURES + " measures");
        }
        Term value = inner(arguments.get(0));
        if (summary == SignalSummary.TIME_POSITIVE) {
            value = scope.graph.subtract(value, inner(arguments.get(1)));
        }
        Term to = time(arguments.get(arity - 1));
        Term from = summary == SignalSummary.VALUE ? to : time(arguments.get(arity - 2));
        if (from.isConstant() && to.isConstant() && from.value() > to.value()) {
            throw new FormulaException(
                    call.position(),
                    "the window runs backwards, from " + from.value() + " to " + to.value() + "; swap its ends");
        }
        Term result = scope.graph.variable();
        measures.add(new Measure(source.excerpt(call), new Equations.Signal(summary, value), from, to, result));
        return result;
    }

    private Term time(Formula formula) {
        Term time = inner(formula);
        if (scope.variesInTime(time) || (time.isConstant() && !Double.isFinite(time.value()))) {
            throw new FormulaException(
                    formula.position(),
                    "a time must be a finite number, or a formula in parameters, constants and covariates");
        }
        if (time.isConstant() && time.value() < 0 && !model.startsAtRest()) {
            throw new FormulaException(formula.position(), SubjectCheck.BEFORE_START);
        }
        return time;
    }

    private Term inner(Formula formula) {
        return new Vocabulary() {
            @Override
            public Term resolve(Formula.Name name) {
                return anyName(name);
            }

            @Override
            public Term call(Formula.Call call) {
                return scope.call(call);
            }
        }.lower(scope.graph, formula);
    }
}
