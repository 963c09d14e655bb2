package dev.priory.engine.weights;

/** How a likelihood matrix stores its entries. Arithmetic is in double either way. */
public enum Precision {
    /** Eight bytes an entry. */
    DOUBLE(Double.BYTES),
    /** Four bytes an entry, with a relative error of at most 1.2e-7 and the same range as {@link #DOUBLE}. */
    SINGLE(Integer.BYTES);

    private final int bytes;

    Precision(int bytes) {
        this.bytes = bytes;
    }

    int bytes() {
        return bytes;
    }
}
