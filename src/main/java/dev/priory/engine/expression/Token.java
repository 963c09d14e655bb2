package dev.priory.engine.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A word of a formula. */
record Token(Kind kind, String text, int position) {
    enum Kind {
        NUMBER,
        NAME,
        SYMBOL,
        END
    }

    private static final Pattern WORD = Pattern.compile(
            "(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)|(?<name>[A-Za-z_]\\w*)|\\*\\*|&&|\\|\\||<>|[<>=!]=|[-+*/^(),<>]");

    private static final Set<String> WORD_OPERATORS = Set.of("and", "or", "not");

    /** What people bring from other languages and from word processors, and how it is written here. */
    private static final Map<String, String> FOREIGN = Map.ofEntries(
            Map.entry("**", "^"),
            Map.entry("&&", "and"),
            Map.entry("&", "and"),
            Map.entry("||", "or"),
            Map.entry("|", "or"),
            Map.entry("!", "not"),
            Map.entry("=", "=="),
            Map.entry("<>", "!="),
            Map.entry("%", "mod(a, b)"),
            Map.entry("?", "if(condition, a, b)"),
            Map.entry("[", "("),
            Map.entry("]", ")"),
            Map.entry("−", "-"),
            Map.entry("–", "-"),
            Map.entry("×", "*"),
            Map.entry("·", "*"),
            Map.entry("≤", "<="),
            Map.entry("≥", ">="));

    static List<Token> split(String text) {
        var tokens = new ArrayList<Token>();
        Matcher word = WORD.matcher(text);
        int at = 0;
        while (at < text.length()) {
            int c = text.codePointAt(at);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                at++;
                continue;
            }
            boolean known = word.region(at, text.length()).lookingAt();
            String found = known ? word.group() : Character.toString(c);
            if (FOREIGN.containsKey(found)) {
                throw new FormulaException(
                        at + 1, "'" + found + "' is not an operator; write '" + FOREIGN.get(found) + "'");
            }
            if (!known) {
                String shown = Character.isISOControl(c) ? String.format(Locale.ROOT, "U+%04X", c) : "'" + found + "'";
                throw new FormulaException(at + 1, "unexpected character " + shown);
            }
            boolean name = word.group("name") != null && !WORD_OPERATORS.contains(found);
            tokens.add(new Token(
                    word.group("number") != null ? Kind.NUMBER : name ? Kind.NAME : Kind.SYMBOL, found, at + 1));
            at = word.end();
        }
        tokens.add(new Token(Kind.END, "", text.length() + 1));
        return tokens;
    }

    boolean isAnyOf(String... symbols) {
        return kind == Kind.SYMBOL && Arrays.asList(symbols).contains(text);
    }

    String describe() {
        return kind == Kind.END ? "the end of the formula" : "'" + text + "'";
    }
}
