package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Xml.Element;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Reads numbers as XML Schema and MathML write them. */
final class XmlNumbers {
    private static final int LONGEST = 400;
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    private XmlNumbers() {}

    static double parse(String text, Element at) {
        if (text.length() <= LONGEST && DECIMAL.matcher(text).matches()) {
            return Double.parseDouble(text);
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf" -> Double.POSITIVE_INFINITY;
            case "-inf" -> Double.NEGATIVE_INFINITY;
            case "nan" -> Double.NaN;
            default -> throw at.refuse("'" + StringUtils.abbreviate(text, 40) + "' is not a number");
        };
    }

    /** The one or two parts of a {@code cn}: a rational has two, which the caller divides. */
    static double[] parts(Element cn) {
        String type = cn.attributes().getOrDefault("type", "real");
        String[] parts = cn.text().toString().split(Element.SEPARATOR, -1);
        int expected = switch (type) {
            case "real", "integer", "double" -> 1;
            case "rational", "e-notation" -> 2;
            default -> throw cn.refuse("SBML has no number of the type '" + type + "'");
        };
        if (parts.length != expected
                || !cn.children().stream().allMatch(child -> child.name().equals("sep"))) {
            throw cn.refuse("a number of the type '" + type + "' has "
                    + (expected == 1 ? "one part" : "two parts, with <sep/> between them"));
        }
        if (!cn.attributes().getOrDefault("base", "10").equals("10")) {
            throw cn.refuse("numbers in a base other than 10 are not supported");
        }
        return switch (type) {
            case "rational" -> new double[] {parse(parts[0].strip(), cn), parse(parts[1].strip(), cn)};
            case "e-notation" -> new double[] {scaled(parts[0].strip(), parts[1].strip(), cn)};
            default -> new double[] {parse(parts[0].strip(), cn)};
        };
    }

    /** Rounds once. Some tools write a mantissa that has an exponent of its own. */
    private static double scaled(String mantissa, String exponent, Element at) {
        double value = parse(mantissa, at);
        if (!exponent.matches("[-+]?\\d{1,9}")) {
            throw at.refuse("the exponent of a number in e-notation must be a whole number");
        }
        if (!Double.isFinite(value)) {
            return value;
        }
        String[] own = (mantissa + "e0").split("[eE]", -1);
        return Double.parseDouble(own[0] + "e" + new BigInteger(own[1]).add(new BigInteger(exponent)));
    }
}
