package dev.priory.engine.expression;

/**
 * The primitive operations. True is 1 and false is 0. A comparison with NaN is NaN, and so is a choice on NaN: an
 * undefined value must not pass for "false".
 */
public enum Op {
    CONSTANT(""),
    VARIABLE(""),
    ADD("$0 + $1"),
    SUBTRACT("$0 - $1"),
    MULTIPLY("$0 * $1"),
    DIVIDE("$0 / $1"),
    NEGATE("-$0"),
    POWER("Math.pow($0, $1)"),
    /** A power by the {@link TabledPower} that is declared for its term. */
    TABLED_POWER("table$id.of($0)"),
    EXP("Math.exp($0)"),
    LOG("Math.log($0)"),
    LOG10("Math.log10($0)"),
    SQRT("Math.sqrt($0)"),
    ABS("Math.abs($0)"),
    SIGN("Math.signum($0)"),
    FLOOR("Math.floor($0)"),
    MIN("Math.min($0, $1)"),
    MAX("Math.max($0, $1)"),
    SIN("Math.sin($0)"),
    COS("Math.cos($0)"),
    TAN("Math.tan($0)"),
    ASIN("Math.asin($0)"),
    ACOS("Math.acos($0)"),
    ATAN("Math.atan($0)"),
    SINH("Math.sinh($0)"),
    COSH("Math.cosh($0)"),
    TANH("Math.tanh($0)"),
    ASINH(SpecialFunctions.class.getName() + ".asinh($0)"),
    ACOSH(SpecialFunctions.class.getName() + ".acosh($0)"),
    ATANH(SpecialFunctions.class.getName() + ".atanh($0)"),
    FACTORIAL(SpecialFunctions.class.getName() + ".factorial($0)"),
    LGAMMA(SpecialFunctions.class.getName() + ".lgamma($0)"),
    /** The derivative of {@link #LGAMMA}. */
    DIGAMMA(SpecialFunctions.class.getName() + ".digamma($0)"),
    LESS("$0 < $1 ? 1.0 : $0 >= $1 ? 0.0 : Double.NaN"),
    LESS_OR_EQUAL("$0 <= $1 ? 1.0 : $0 > $1 ? 0.0 : Double.NaN"),
    EQUAL("$0 == $1 ? 1.0 : $0 < $1 || $0 > $1 ? 0.0 : Double.NaN"),
    IF("$0 == 0.0 ? $2 : $0 == $0 ? $1 : Double.NaN"),
    /** Its argument where that is finite, else 0. Guards derivatives at singular points such as the root of 0. */
    FINITE("Math.abs($0) <= Double.MAX_VALUE ? $0 : 0.0");

    private final String java;

    Op(String java) {
        this.java = java;
    }

    /** A Java expression, with {@code $0} to {@code $2} for the arguments, and {@code $id} for the term's id. */
    String java() {
        return java;
    }

    public boolean isComparison() {
        return this == LESS || this == LESS_OR_EQUAL || this == EQUAL;
    }

    /** The interpreted twin of {@link #java()}. Arguments that the operation does not have are ignored. */
    double apply(double a, double b, double c) {
        return switch (this) {
            case CONSTANT, VARIABLE -> throw new IllegalStateException(this + " has no arguments");
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case NEGATE -> -a;
            case POWER -> Math.pow(a, b);
            case TABLED_POWER -> new TabledPower(b).of(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> SpecialFunctions.asinh(a);
            case ACOSH -> SpecialFunctions.acosh(a);
            case ATANH -> SpecialFunctions.atanh(a);
            case FACTORIAL -> SpecialFunctions.factorial(a);
            case LGAMMA -> SpecialFunctions.lgamma(a);
            case DIGAMMA -> SpecialFunctions.digamma(a);
            case LESS -> truth(a < b, a, b);
            case LESS_OR_EQUAL -> truth(a <= b, a, b);
            case EQUAL -> truth(a == b, a, b);
            case IF -> a == 0 ? c : Double.isNaN(a) ? Double.NaN : b;
            case FINITE -> Double.isFinite(a) ? a : 0;
        };
    }

    private static double truth(boolean holds, double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
    }
}
