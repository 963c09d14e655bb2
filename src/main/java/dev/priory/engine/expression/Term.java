package dev.priory.engine.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A node of a {@link Graph}. Equal terms of one graph are one object, and arguments are older than their users. */
public final class Term {
    private final int id;
    private final Op op;
    private final List<Term> arguments;
    private final double value;
    private final boolean condition;

    Term(int id, Op op, List<Term> arguments, double value) {
        this.id = id;
        this.op = op;
        this.arguments = arguments;
        this.value = value;
        this.condition =
                op.isComparison() || is(0) || is(1) || (op == Op.IF && argument(1).condition && argument(2).condition);
    }

    /** The terms that {@code roots} are made of, themselves included, with arguments before their users. */
    public static List<Term> reachable(Collection<Term> roots) {
        var order = new ArrayList<Term>();
        var done = new HashSet<Term>();
        var path = new ArrayDeque<Term>();
        for (Term root : roots) {
            if (!done.contains(root)) {
                path.push(root);
            }
            while (!path.isEmpty()) {
                Term top = path.element();
                Optional<Term> open =
                        top.arguments.stream().filter(a -> !done.contains(a)).findFirst();
                if (open.isPresent()) {
                    path.push(open.get());
                } else {
                    done.add(path.pop());
                    order.add(top);
                }
            }
        }
        return order;
    }

    /** Those terms below {@code roots} whose value depends on one of {@code sources}. */
    public static Set<Term> dependents(Collection<Term> roots, Collection<Term> sources) {
        var dependent = new HashSet<>(sources);
        for (Term term : reachable(roots)) {
            if (term.arguments.stream().anyMatch(dependent::contains)) {
                dependent.add(term);
            }
        }
        return dependent;
    }

    public boolean dependsOn(Collection<Term> sources) {
        return dependents(List.of(this), sources).contains(this);
    }

    public Op op() {
        return op;
    }

    public List<Term> arguments() {
        return arguments;
    }

    public Term argument(int index) {
        return arguments.get(index);
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    public boolean is(double constant) {
        return op == Op.CONSTANT && value == constant;
    }

    /** Whether the value is always true, false or undefined. */
    public boolean isCondition() {
        return condition;
    }

    /** The value of a constant. */
    public double value() {
        return value;
    }

    /** The place of a variable in the memory that routines work on. */
    public int slot() {
        return (int) value;
    }

    int id() {
        return id;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return id;
    }
}
