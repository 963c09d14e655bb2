package dev.priory.engine.expression;

import java.util.Arrays;

/**
 * Raises numbers to one exponent, several times faster than {@link Math#pow} and within 1e-15 of it. It splits x into
 * 2^e c (1 + r), looks up the powers of 2^e and c, and sums the binomial series for the tiny r. Public because generated
 * code calls it.
 */
public final class TabledPower {
    private static final double LARGEST_EXPONENT = 8;
    private static final int OCTAVES = 128;
    private static final int CELLS = 256;
    private static final int FRACTION_BITS = 52;
    private static final int BITS_WITHIN_CELL = FRACTION_BITS - Integer.numberOfTrailingZeros(CELLS);

    private final double exponent;
    private final double[] ofOctave = new double[OCTAVES];
    private final double[] ofCell = new double[CELLS];
    private final double[] binomials = new double[8];

    /** The exponent must {@link #suits suit}. */
    public TabledPower(double exponent) {
        this.exponent = exponent;
        Arrays.setAll(ofOctave, i -> Math.pow(Math.scalb(1.0, i - OCTAVES / 2), exponent));
        Arrays.setAll(ofCell, i -> Math.pow(1 + (double) i / CELLS, exponent));
        binomials[0] = 1;
        for (int k = 1; k < binomials.length; k++) {
            binomials[k] = binomials[k - 1] * (exponent - k + 1) / k;
        }
    }

    /** Whether the series is long enough for this exponent, and the tables cannot overflow. */
    static boolean suits(Term exponent) {
        return exponent.isConstant() && Math.abs(exponent.value()) <= LARGEST_EXPONENT;
    }

    /** The field that the code of a term needs, if any. */
    static String field(Term term) {
        String type = TabledPower.class.getName();
        return term.op() == Op.TABLED_POWER
                ? "private static final " + type + " table" + term.id() + " = new " + type + "("
                        + JavaSource.literal(term.argument(1).value()) + ");\n"
                : "";
    }

    public double of(double x) {
        long bits = Double.doubleToRawLongBits(x);
        // The sign bit puts a negative number out of range too.
        int octave = (int) (bits >>> FRACTION_BITS) - Double.MAX_EXPONENT + OCTAVES / 2;
        if (octave < 0 || octave >= OCTAVES) {
            return Math.pow(x, exponent);
        }
        long cell = bits >>> BITS_WITHIN_CELL;
        double corner = Double.longBitsToDouble(cell << BITS_WITHIN_CELL);
        double r = (x - corner) / corner;
        double[] b = binomials;
        double square = r * r;
        double series =
                r * ((b[1] + b[2] * r) + square * ((b[3] + b[4] * r) + square * (b[5] + r * (b[6] + b[7] * r))));
        double power = ofOctave[octave] * ofCell[(int) cell & (CELLS - 1)];
        return power + power * series;
    }
}
