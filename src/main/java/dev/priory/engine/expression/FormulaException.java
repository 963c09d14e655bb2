package dev.priory.engine.expression;

/** A mistake at one place in a formula. */
public final class FormulaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int position;

    public FormulaException(int position, String message) {
        super("at position " + position + ": " + message);
        this.position = position;
    }

    public int position() {
        return position;
    }
}
