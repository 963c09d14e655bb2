package dev.priory.engine.expression;

/** One operation on whole columns. Those that vectors have get a loop of their own, and round as {@link Op#apply} does. */
final class ColumnLoops {
    private ColumnLoops() {}

    static void apply(Op op, double[] out, double[] a, double[] b, double[] c, int lanes) {
        switch (op) {
            case VARIABLE -> System.arraycopy(a, 0, out, 0, lanes);
            case ADD -> add(out, a, b, lanes);
            case SUBTRACT -> subtract(out, a, b, lanes);
            case MULTIPLY -> multiply(out, a, b, lanes);
            case DIVIDE -> divide(out, a, b, lanes);
            case NEGATE -> negate(out, a, lanes);
            case ABS -> abs(out, a, lanes);
            case SQRT -> sqrt(out, a, lanes);
            default -> {
                for (int i = 0; i < lanes; i++) {
                    out[i] = op.apply(a[i], b[i], c[i]);
                }
            }
        }
    }

    private static void add(double[] out, double[] a, double[] b, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = a[i] + b[i];
        }
    }

    private static void subtract(double[] out, double[] a, double[] b, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = a[i] - b[i];
        }
    }

    private static void multiply(double[] out, double[] a, double[] b, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = a[i] * b[i];
        }
    }

    private static void divide(double[] out, double[] a, double[] b, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = a[i] / b[i];
        }
    }

    private static void negate(double[] out, double[] a, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = -a[i];
        }
    }

    private static void abs(double[] out, double[] a, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = Math.abs(a[i]);
        }
    }

    private static void sqrt(double[] out, double[] a, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = Math.sqrt(a[i]);
        }
    }
}
