package dev.priory.engine.expression;

/**
 * A short stretch of a routine for {@link Lanes}.
 *
 * <p>HotSpot turns Vector API calls into instructions only within a budget for each compiled method. Beyond it, vectors
 * become objects. Each piece is a class of its own, called from a place that sees many, so none is inlined into another.
 */
public abstract class Piece {
    /** Works on all lanes of {@code memory}, and allocates nothing once it is optimised. */
    public abstract void run(double[] memory);

    public static void runAll(Piece[] pieces, double[] memory) {
        for (Piece piece : pieces) {
            piece.run(memory);
        }
    }
}
