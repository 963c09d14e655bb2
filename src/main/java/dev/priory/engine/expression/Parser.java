package dev.priory.engine.expression;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Recursive descent. From loosest to tightest: {@code or}, {@code and}, {@code not}, comparisons, {@code + -},
 * {@code * /}, signs, {@code ^}. So {@code -x^2} is {@code -(x^2)}, and {@code a^b^c} is {@code a^(b^c)}.
 */
final class Parser {
    static final int MAX_LENGTH = 20_000;
    static final int MAX_NESTING = 64;

    /** Bounds the height of the tree, and with it the recursion of all that walks one. */
    static final int MAX_CHAIN = 500;

    private static final String[] COMPARISONS = {"<", "<=", ">", ">=", "==", "!="};

    private final List<Token> tokens;
    private final Map<Formula, Integer> heights = new IdentityHashMap<>();
    private int next;
    private int nesting;

    Parser(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new FormulaException(
                    MAX_LENGTH + 1,
                    "a formula has at most " + MAX_LENGTH + " characters; move parts of it to definitions");
        }
        tokens = Token.split(text);
    }

    Formula parse() {
        Formula formula = disjunction();
        Token rest = peek();
        if (rest.isAnyOf(")")) {
            throw new FormulaException(rest.position(), "this ')' has no '('");
        }
        if (rest.kind() != Token.Kind.END) {
            throw unexpected(rest);
        }
        return formula;
    }

    private Formula disjunction() {
        return chain(this::conjunction, "or");
    }

    private Formula conjunction() {
        return chain(this::negation, "and");
    }

    private Formula negation() {
        return peek().isAnyOf("not") ? call(take(), List.of(nested(this::negation))) : comparison();
    }

    private Formula comparison() {
        Formula left = sum();
        if (!peek().isAnyOf(COMPARISONS)) {
            return left;
        }
        Formula comparison = call(take(), List.of(left, sum()));
        if (peek().isAnyOf(COMPARISONS)) {
            throw new FormulaException(peek().position(), "comparisons do not chain; write 'a < b and b < c'");
        }
        return comparison;
    }

    private Formula sum() {
        return chain(this::product, "+", "-");
    }

    private Formula product() {
        return chain(this::signed, "*", "/");
    }

    private Formula signed() {
        return peek().isAnyOf("-", "+") ? call(take(), List.of(nested(this::signed))) : power();
    }

    private Formula power() {
        Formula base = atom();
        return peek().isAnyOf("^") ? call(take(), List.of(base, nested(this::signed))) : base;
    }

    private Formula atom() {
        Token token = take();
        if (token.kind() == Token.Kind.NUMBER) {
            double value = Double.parseDouble(token.text());
            if (Double.isInfinite(value)) {
                throw new FormulaException(token.position(), "this number is too large");
            }
            return new Formula.Literal(value, token.position());
        }
        if (token.kind() == Token.Kind.NAME) {
            return peek().isAnyOf("(") ? call(token, arguments()) : new Formula.Name(token.text(), token.position());
        }
        if (token.isAnyOf("(")) {
            Formula inner = nested(this::disjunction);
            close(token);
            return inner;
        }
        throw new FormulaException(token.position(), "expected a number, a name or '(', and found " + token.describe());
    }

    private List<Formula> arguments() {
        Token open = take();
        var arguments = new ArrayList<Formula>();
        if (!peek().isAnyOf(")")) {
            arguments.add(nested(this::disjunction));
            while (peek().isAnyOf(",")) {
                take();
                arguments.add(nested(this::disjunction));
            }
        }
        close(open);
        return List.copyOf(arguments);
    }

    private void close(Token open) {
        Token token = take();
        if (token.kind() == Token.Kind.END) {
            throw new FormulaException(open.position(), "this '(' is never closed");
        }
        if (!token.isAnyOf(")")) {
            throw unexpected(token);
        }
    }

    private static FormulaException unexpected(Token token) {
        return new FormulaException(
                token.position(),
                token.isAnyOf(",")
                        ? "unexpected ','; decimals are written with a point"
                        : "an operator is missing before " + token.describe() + "; a product needs '*'");
    }

    private Formula chain(Supplier<Formula> operand, String... operators) {
        Formula left = operand.get();
        while (peek().isAnyOf(operators)) {
            left = call(take(), List.of(left, operand.get()));
        }
        return left;
    }

    private Formula nested(Supplier<Formula> inner) {
        if (++nesting > MAX_NESTING) {
            throw new FormulaException(
                    peek().position(), "nested more than " + MAX_NESTING + " deep; move parts to definitions");
        }
        Formula formula = inner.get();
        nesting--;
        return formula;
    }

    private Formula call(Token function, List<Formula> arguments) {
        int height = 1
                + arguments.stream()
                        .mapToInt(a -> heights.getOrDefault(a, 0))
                        .max()
                        .orElse(0);
        if (height > MAX_CHAIN) {
            throw new FormulaException(
                    function.position(), "more than " + MAX_CHAIN + " operations in a row; move parts to definitions");
        }
        var call = new Formula.Call(function.text(), arguments, function.position());
        heights.put(call, height);
        return call;
    }

    private Token peek() {
        return tokens.get(Math.min(next, tokens.size() - 1));
    }

    private Token take() {
        Token token = peek();
        next++;
        return token;
    }
}
