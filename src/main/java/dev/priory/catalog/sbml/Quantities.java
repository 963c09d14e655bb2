package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Symbol.Aspect;
import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.model.spec.StateSpec;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The meaning of SBML: the formula for each symbol's value and rate, at any time and at the start.
 *
 * <p>Reactions change amounts, so the amount is the state, and a compartment that grows dilutes it. Only under a rate
 * rule is the state whatever the species' id stands for. An initial assignment may name anything, and means its value at
 * time 0. So a formula that it reaches is written a second time, in initial values. Each is written at its first use.
 */
final class Quantities {
    private enum Moment {
        NOW,
        START
    }

    private record Key(Symbol symbol, Aspect aspect, Moment moment, boolean rate) {}

    private final Symbols symbols;
    private final Draft draft;
    private final MathMl math;
    private final Map<Key, String> names = new HashMap<>();
    private final Map<Key, Expression> written = new HashMap<>();
    private final Set<Key> beingWritten = new HashSet<>();

    Quantities(Symbols symbols, Draft draft) {
        this.symbols = symbols;
        this.draft = draft;
        math = new MathMl(symbols.functions, draft);
        // Users rely on these names, so they are given out before any that is made up.
        symbols.byId.values().stream().filter(s -> s.compartment != null).forEach(s -> name(s, Aspect.AMOUNT));
    }

    /** Its name in formulas. */
    String name(Symbol symbol, Aspect aspect) {
        return names.computeIfAbsent(new Key(symbol, aspect, Moment.NOW, false), key -> {
            if (aspect == Aspect.AMOUNT) {
                return draft.newName(symbol.id + "_amount");
            }
            return symbol.equals(symbols.byId.get(symbol.id)) ? draft.nameOf(symbol.id) : draft.newName(symbol.id);
        });
    }

    /** The aspect that rules and reactions act on. The other one follows from it and the compartment's size. */
    static Aspect primary(Symbol symbol) {
        return symbol.compartment == null || symbol.formula != null || symbol.rateRule != null
                ? symbol.meant
                : Aspect.AMOUNT;
    }

    static boolean isState(Symbol symbol) {
        return symbol.reacts || symbol.rateRule != null || symbol.setByEvent;
    }

    StateSpec state(Symbol symbol) {
        Expression initial = value(symbol, primary(symbol), Moment.START);
        return new StateSpec(initial.text(), change(symbol, Moment.NOW).text(), null, null, symbol.description);
    }

    /** A formula that stands outside of all reactions. */
    Expression formula(Element formula) {
        return math.translate(formula, new Scope(Map.of(), Moment.NOW));
    }

    /** The primary aspect of a symbol whose id is set to this formula. */
    Expression assigned(Symbol symbol, Element formula) {
        return symbol.meant == primary(symbol)
                ? formula(formula)
                : formula(formula).with("*", value(Objects.requireNonNull(symbol.compartment), Aspect.VALUE));
    }

    /** A name, unless the value is infinite or undefined. */
    Expression value(Symbol symbol, Aspect aspect) {
        return value(symbol, aspect, Moment.NOW);
    }

    private Expression value(Symbol symbol, Aspect aspect, Moment moment) {
        return once(
                new Key(symbol, aspect, moment, false),
                () -> moment == Moment.NOW ? now(symbol, aspect) : atStart(symbol, aspect));
    }

    private Expression now(Symbol symbol, Aspect aspect) {
        String name = name(symbol, aspect);
        if (aspect != primary(symbol)) {
            return draft.define(name, converted(symbol, aspect, Moment.NOW));
        } else if (symbol.formula != null) {
            return draft.define(name, translate(symbol.formula, symbol, Moment.NOW));
        } else if (isState(symbol)) {
            return Expression.name(name);
        }
        return symbol.compartment == null
                ? declared(symbol, name)
                : draft.define(name, value(symbol, aspect, Moment.START));
    }

    private Expression atStart(Symbol symbol, Aspect aspect) {
        if (symbol.compartment == null && symbol.formula == null && !isState(symbol)) {
            return value(symbol, aspect, Moment.NOW);
        }
        boolean byNumber = symbol.formula == null && symbol.initialAssignment == null;
        if (aspect != (byNumber ? symbol.given : symbol.meant)) {
            return converted(symbol, aspect, Moment.START);
        }
        String name = draft.newName(name(symbol, aspect) + "_initial");
        return symbol.formula == null
                ? declared(symbol, name)
                : draft.define(name, translate(symbol.formula, symbol, Moment.START));
    }

    /** What the initial assignment gives, or else the number in the file, as a parameter. */
    private Expression declared(Symbol symbol, String name) {
        if (symbol.initialAssignment != null) {
            return draft.define(name, translate(symbol.initialAssignment, symbol, Moment.START));
        }
        return draft.parameter(name, number(symbol), symbol.description);
    }

    private static double number(Symbol symbol) {
        if (symbol.number == null) {
            throw new MissingValueException(
                    symbol,
                    switch (symbol.kind) {
                        case "reaction" -> "a formula names it, and it has no kinetic law";
                        case "compartment" -> "its size is needed, and the file gives none";
                        default -> "its value is needed, and the file gives none";
                    });
        }
        return symbol.number;
    }

    /** A species' amount from its concentration, or the reverse. */
    private Expression converted(Symbol species, Aspect wanted, Moment moment) {
        Symbol compartment = Objects.requireNonNull(species.compartment);
        Expression other = value(species, wanted == Aspect.AMOUNT ? Aspect.VALUE : Aspect.AMOUNT, moment);
        return compartment.point
                ? other
                : other.with(wanted == Aspect.AMOUNT ? "*" : "/", value(compartment, Aspect.VALUE, moment));
    }

    /** The rate of change of the primary aspect. */
    private Expression change(Symbol symbol, Moment moment) {
        if (symbol.rateRule != null) {
            return translate(symbol.rateRule, symbol, moment);
        }
        if (!symbol.reacts || symbol.flows.isEmpty()) {
            return Expression.ZERO;
        }
        Expression sum = null;
        for (Symbol.Flow flow : symbol.flows) {
            Expression factor = stoichiometry(flow.stoichiometry(), moment);
            Expression rate = value(flow.reaction(), Aspect.VALUE, moment);
            boolean unit = factor.equals(Expression.ONE);
            if (sum != null) {
                sum = draft.bounded(sum.with(flow.consumed() ? "-" : "+", unit ? rate : factor.with("*", rate)));
            } else if (flow.consumed()) {
                sum = unit ? rate.negated() : factor.negated().with("*", rate);
            } else {
                sum = unit ? rate : factor.with("*", rate);
            }
        }
        Objects.requireNonNull(sum);
        Symbol factor = symbol.conversionFactor;
        return factor == null ? sum : value(factor, Aspect.VALUE, moment).with("*", sum);
    }

    private Expression stoichiometry(Symbol reference, Moment moment) {
        if (!reference.id.isEmpty()) {
            return value(reference, Aspect.VALUE, moment);
        }
        return reference.formula == null
                ? Expression.number(number(reference))
                : translate(reference.formula, reference, moment);
    }

    private Expression rate(Symbol symbol, Moment moment, Element at) {
        if (symbol.formula != null || symbol.kind.equals("reaction")) {
            throw at.refuse("SBML does not allow rateOf here, since a formula sets " + symbol);
        }
        return once(new Key(symbol, symbol.meant, moment, true), () -> {
            Expression rate = change(symbol, moment);
            Symbol compartment = symbol.compartment;
            if (compartment != null && symbol.meant != primary(symbol)) {
                // (amount / size)' = (amount' - concentration x size') / size
                Expression growth = rate(compartment, moment, at);
                if (!growth.equals(Expression.ZERO)) {
                    rate = rate.with("-", value(symbol, Aspect.VALUE, moment).with("*", growth));
                }
                rate = rate.with("/", value(compartment, Aspect.VALUE, moment));
            }
            String suffix = moment == Moment.NOW ? "_rate" : "_rate_initial";
            return rate.equals(Expression.ZERO)
                    ? rate
                    : draft.define(draft.newName(name(symbol, symbol.meant) + suffix), rate);
        });
    }

    private Expression once(Key key, Supplier<Expression> write) {
        Expression known = written.get(key);
        if (known == null) {
            if (!beingWritten.add(key)) {
                throw key.symbol().refuse("it depends on itself, through rules, initial assignments or kinetic laws");
            }
            if (beingWritten.size() > Xml.MOST_LEVELS) {
                throw key.symbol().refuse("more than " + Xml.MOST_LEVELS + " formulas in a row depend on each other");
            }
            try {
                known = write.get();
            } finally {
                beingWritten.remove(key);
            }
            written.put(key, known);
        }
        return known;
    }

    private Expression translate(Element formula, Symbol owner, Moment moment) {
        return math.translate(formula, new Scope(owner.locals, moment));
    }

    private final class Scope implements MathMl.Context {
        private final Map<String, Symbol> locals;
        private final Moment moment;

        Scope(Map<String, Symbol> locals, Moment moment) {
            this.locals = locals;
            this.moment = moment;
        }

        @Override
        public Expression time() {
            return moment == Moment.NOW ? Expression.name("t") : Expression.ZERO;
        }

        @Override
        public Expression value(String id, Element at) {
            Symbol symbol = find(id, at);
            return Quantities.this.value(symbol, symbol.meant, moment);
        }

        @Override
        public Expression rateOf(String id, Element at) {
            return rate(find(id, at), moment, at);
        }

        @Override
        public MathMl.Context global() {
            return new Scope(Map.of(), moment);
        }

        private Symbol find(String id, Element at) {
            Symbol local = locals.get(id);
            return local == null ? symbols.named(id, at) : local;
        }
    }
}
