package dev.priory.engine.expression;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets pieces optimised before real work depends on them. Until then vector code is far slower than scalar code, since
 * every vector is an object. That also tells the two apart, without a clock: optimised code allocates nothing.
 */
public final class WarmUp {
    /** HotSpot optimises a method after some 5,000 calls, and forgets it if the calls stop while it waits its turn. */
    private static final int CALLS_AT_ONCE = 6_000;

    private static final int CALLS_WHILE_WAITING = 200;
    private static final long PAUSE_NANOS = 1_000_000;

    /** Half a minute or more. A piece that takes longer is taken to be beyond the compiler. */
    private static final int MOST_PAUSES = 30_000;

    /** Some seconds. If the compilers finish nothing for so long, they have most likely done all they will. */
    private static final int MOST_IDLE_PAUSES = 2_500;

    /** Enough to keep the compiler busy, and few enough to let other code through. */
    private static final int PIECES_AT_ONCE = 3;

    private static final int MOST_ROUNDS = 5;

    private WarmUp() {}

    /** Whether this virtual machine can tell optimised pieces from others. */
    static boolean isPossible() {
        return ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                && threads.isThreadAllocatedMemorySupported()
                && threads.isThreadAllocatedMemoryEnabled()
                && ManagementFactory.getCompilationMXBean().isCompilationTimeMonitoringSupported();
    }

    /** Runs the pieces once, and says whether all of them are optimised. */
    public static boolean isDone(Piece[] pieces, double[] memory) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        Piece.runAll(pieces, memory);
        return threads.getCurrentThreadAllocatedBytes() == before;
    }

    /**
     * Runs the pieces until they are optimised, and returns false if one never is. Takes seconds for a large model.
     *
     * @param patient whether to wait for compilers that seem idle, as they also do during one very long task
     */
    public static boolean complete(Piece[] pieces, double[] memory, boolean patient) {
        // Running one piece can undo the optimising of another, as when it loads a class or takes a new branch.
        for (int round = 0; round < MOST_ROUNDS; round++) {
            List<Piece> slow = Arrays.stream(pieces)
                    .filter(piece -> !isDone(new Piece[] {piece}, memory))
                    .toList();
            if (slow.isEmpty() || !optimise(slow, memory, patient)) {
                return slow.isEmpty();
            }
        }
        return false;
    }

    private static boolean optimise(List<Piece> pieces, double[] memory, boolean patient) {
        var untouched = new ArrayDeque<>(pieces);
        var waiting = new ArrayList<Piece>();
        long compilerMillis = -1;
        int idlePauses = 0;
        for (int pauses = 0; !untouched.isEmpty() || !waiting.isEmpty(); pauses++) {
            long millis = ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
            idlePauses = millis == compilerMillis ? idlePauses + 1 : 0;
            compilerMillis = millis;
            if (waiting.size() < PIECES_AT_ONCE && !untouched.isEmpty()) {
                waiting.add(untouched.element());
                repeat(untouched.remove(), CALLS_AT_ONCE, memory);
                pauses = 0;
                idlePauses = 0;
            } else if (pauses > MOST_PAUSES || (!patient && idlePauses > MOST_IDLE_PAUSES)) {
                return false;
            } else {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
            waiting.forEach(piece -> repeat(piece, CALLS_WHILE_WAITING, memory));
            waiting.removeIf(piece -> isDone(new Piece[] {piece}, memory));
        }
        return true;
    }

    private static void repeat(Piece piece, int calls, double[] memory) {
        for (int i = 0; i < calls; i++) {
            piece.run(memory);
        }
    }
}
