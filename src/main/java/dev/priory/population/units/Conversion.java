package dev.priory.population.units;

import java.math.BigDecimal;
import java.math.MathContext;

/** A factor between two units. It is applied in decimal, so that 10400 ng/mL is the very number that 10.4 mg/L is. */
public record Conversion(BigDecimal factor) {
    public static final Conversion NONE = new Conversion(BigDecimal.ONE);

    public boolean changesNothing() {
        return factor.compareTo(BigDecimal.ONE) == 0;
    }

    public double apply(double value) {
        return changesNothing() || !Double.isFinite(value)
                ? value
                : BigDecimal.valueOf(value)
                        .multiply(factor, MathContext.DECIMAL64)
                        .doubleValue();
    }
}
