package dev.priory.dashboard;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What was typed into a form. Numbers come as text, since a browser's own number field drops a decimal comma without a
 * word, and makes 15 of 1,5.
 */
record FormFields(Map<String, String> typed) {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,30}[.,]?\\d{0,30}|[.,]\\d{1,30})([eE][-+]?\\d{1,3})?");
    private static final Pattern WITH_UNIT = Pattern.compile("([\\d.,]++) *+([a-zA-Z]++)");
    private static final Pattern MAY_GROUP = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    @Nullable
    String text(String name) {
        return Forms.given(typed.get(name));
    }

    String requiredText(String name) {
        String text = text(name);
        if (text == null) {
            throw new InvalidInputException(name, "fill this in");
        }
        return text;
    }

    @Nullable
    Double number(String name) {
        String text = text(name);
        return text == null ? null : parse(name, text);
    }

    /** A length of time in the model's unit, which may be typed with another, as in "90 min". */
    @Nullable
    Double length(String name, @Nullable String timeUnit) {
        Matcher parts = WITH_UNIT.matcher(Objects.requireNonNullElse(text(name), ""));
        try {
            return parts.matches()
                    ? (Double) Units.conversion(parts.group(2), timeUnit, null).apply(parse(name, parts.group(1)))
                    : number(name);
        } catch (UnreadableException e) {
            throw new InvalidInputException(name, e.reason());
        }
    }

    double requiredNumber(String name) {
        return parse(name, requiredText(name));
    }

    @Nullable
    Integer count(String name) {
        String text = text(name);
        if (text != null && !text.matches("\\d{1,9}")) {
            throw new InvalidInputException(name, "write a whole number");
        }
        return text == null ? null : Integer.valueOf(text);
    }

    static double parse(String name, String typed) {
        String text = typed.strip().replace('−', '-');
        if (MAY_GROUP.matcher(text).matches()) {
            throw new InvalidInputException(
                    name,
                    "'" + text + "' could be " + text.replace(",", "") + " or " + text.replace(',', '.')
                            + "; write one of these");
        }
        double number = NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw new InvalidInputException(name, "'" + text + "' is not a number; write it like 12.5, without a unit");
        }
        return number;
    }

    /** The text that reads back as this very number. */
    static String written(@Nullable Number value) {
        if (value == null) {
            return "";
        }
        BigDecimal digits = new BigDecimal(value.toString()).stripTrailingZeros();
        return Math.abs(digits.scale()) > 20 ? digits.toString() : digits.toPlainString();
    }
}
