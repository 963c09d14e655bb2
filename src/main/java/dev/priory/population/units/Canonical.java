package dev.priory.population.units;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.fhir.ucum.Component;
import org.fhir.ucum.DefinedUnit;
import org.fhir.ucum.ExpressionParser;
import org.fhir.ucum.Factor;
import org.fhir.ucum.Operator;
import org.fhir.ucum.Symbol;
import org.fhir.ucum.Term;
import org.fhir.ucum.UcumEssenceService;
import org.fhir.ucum.UcumException;
import org.fhir.ucum.UcumModel;
import org.jspecify.annotations.Nullable;

/**
 * A UCUM unit as a factor times powers of base units. The library parses it and holds the definitions. Its own
 * conversion is not used, because it rounds to the value's digits and takes moles and international units for plain
 * numbers, so that it would turn IU/L into mol/L.
 *
 * <p>Here moles, equivalents, arbitrary units and an annotation alone below the line, as in /{1.73_m2}, are bases. Any other
 * annotation changes nothing, unless both units have one and they differ, as {FEU} and {DDU} do.
 * Grams and moles below the line do not cancel
 * those above it, so mg/g is not mmol/mol.
 */
final class Canonical {
    private static final MathContext DIGITS = MathContext.DECIMAL128;
    private static final int MAX_EXPONENT = 24;
    private static final Pattern ANNOTATION = Pattern.compile("\\{[^{}]*+}");
    private static final Set<String> BASES = Set.of("mol", "eq", "osm");
    private static final UcumModel UCUM = load();

    private final Map<String, Integer> powers = new TreeMap<>();
    private final Set<String> notes = new TreeSet<>();
    private BigDecimal factor = BigDecimal.ONE;

    private Canonical() {}

    private static UcumModel load() {
        try (InputStream essence = UcumEssenceService.class.getResourceAsStream("/ucum-essence.xml")) {
            return new UcumEssenceService(essence).getModel();
        } catch (IOException | UcumException e) {
            throw new IllegalStateException("the UCUM library's definitions cannot be read", e);
        }
    }

    /** Nothing for what is not UCUM, or is no multiple of base units, as degrees Celsius are not. */
    static Optional<Canonical> of(String code) {
        var unit = new Canonical();
        String bare = ANNOTATION.matcher(code).replaceAll(note -> {
            if (note.start() > 0 && code.charAt(note.start() - 1) == '/') {
                unit.powers.merge(note.group(), 1, Integer::sum);
            } else {
                unit.notes.add(note.group().toLowerCase(Locale.ROOT));
            }
            return note.start() == 0 || "/.(".indexOf(code.charAt(note.start() - 1)) >= 0 ? "1" : "";
        });
        // The library's parser stops at a stray bracket, and lets a unit end in a sign.
        if (bare.isEmpty()
                || bare.matches(".*[/.]")
                || bare.replace("(", "").length() != bare.replace(")", "").length()
                || bare.matches("[^(]*\\).*")) {
            return Optional.empty();
        }
        try {
            unit.multiply(new ExpressionParser(UCUM).parse(bare), 1);
        } catch (UcumException | RuntimeException notAUnit) {
            return Optional.empty();
        }
        unit.powers.values().removeIf(power -> power == 0);
        return Optional.of(unit);
    }

    private void multiply(@Nullable Component part, int power) throws UcumException {
        if (part instanceof Term whole) {
            int sign = 1;
            for (Term term = whole; term != null; term = term.getTerm()) {
                multiply(term.getComp(), sign * power);
                sign = term.getOp() == Operator.DIVISION ? -1 : 1;
            }
        } else if (part instanceof Factor number) {
            scale(BigDecimal.valueOf(number.getValue()), power);
        } else if (part instanceof Symbol symbol) {
            multiplySymbol(symbol, Math.multiplyExact(power, symbol.getExponent()));
        }
    }

    private void multiplySymbol(Symbol symbol, int power) throws UcumException {
        if (symbol.hasPrefix()) {
            scale(new BigDecimal(symbol.getPrefix().getValue().asDecimal()), power);
        }
        String code = symbol.getUnit().getCode();
        if (symbol.getUnit() instanceof DefinedUnit defined && !isBase(defined)) {
            if (defined.isSpecial()) {
                throw new UcumException("not a ratio scale");
            }
            scale(new BigDecimal(defined.getValue().getValue().asDecimal()), power);
            multiply(new ExpressionParser(UCUM).parse(defined.getValue().getUnit()), power);
        } else {
            powers.merge(
                    power < 0 && (code.equals("g") || code.equals("mol")) ? "/" + code : code, power, Integer::sum);
        }
    }

    private static boolean isBase(DefinedUnit unit) {
        return BASES.contains(unit.getCode())
                || (unit.getCode().startsWith("[") && "1".equals(unit.getValue().getUnit()));
    }

    private void scale(BigDecimal by, int power) throws UcumException {
        if (by.signum() <= 0 || power > MAX_EXPONENT || power < -MAX_EXPONENT) {
            throw new UcumException("out of range");
        }
        factor = factor.multiply(by.pow(power, DIGITS), DIGITS);
    }

    /** The factor from this unit to the other. Nothing where they measure different things. */
    Optional<BigDecimal> factorTo(Canonical other) {
        return powers.equals(other.powers) && (notes.isEmpty() || other.notes.isEmpty() || notes.equals(other.notes))
                ? Optional.of(factor.divide(other.factor, DIGITS))
                : Optional.empty();
    }

    /** This unit with a mole above the line turned into so many grams. */
    Canonical byMass(double molarMass) {
        if (powers.getOrDefault("mol", 0) != 1) {
            return this;
        }
        var mass = new Canonical();
        mass.powers.putAll(powers);
        mass.notes.addAll(notes);
        mass.powers.remove("mol");
        mass.powers.merge("g", 1, Integer::sum);
        mass.factor = factor.multiply(BigDecimal.valueOf(molarMass), DIGITS);
        return mass;
    }
}
