package dev.priory.catalog.sbml;

/** A formula needs a value that the file does not give. That refuses the file, unless the formula is only an output. */
final class MissingValueException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What lacks the value. */
    final String symbol;

    final String reason;

    MissingValueException(Symbol symbol, String reason) {
        super(symbol + ": " + reason);
        this.symbol = symbol.toString();
        this.reason = reason;
    }
}
