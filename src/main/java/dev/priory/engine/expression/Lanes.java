package dev.priory.engine.expression;

import dev.priory.engine.parallel.VectorAccess;
import dev.priory.engine.parallel.VmOptions;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import jdk.incubator.vector.DoubleVector;

/**
 * Decides whether routines can run in the lanes of vectors, and lends the memory for that. A slot takes one double for
 * each lane, side by side.
 */
public final class Lanes {
    /** Vector code passes more values through memory than scalar code, which two lanes do not make up for. */
    private static final int FEWEST = 4;

    /** The doubles between the header of an array that starts on a cache line, and the next line. */
    private static final int PADDING = 6;

    /** The number of lanes, or 1 where only scalar code runs. */
    public static final int COUNT = choose();

    /** With the limit that jvm.options sets, a piece that takes long to optimise shows a busy machine, and not a compiler that cannot do it. */
    public static final boolean SURE_TO_OPTIMISE = Long.parseLong(VmOptions.get("PerMethodTrapLimit", "0")) >= 100_000;

    /**
     * Vectors that straddle cache lines take half as long again, and Java cannot ask for an aligned array. But G1 puts an
     * array of half a region or more at the start of a region, and leaves it there. Elsewhere this is 0.
     */
    private static final int ALIGNED_LENGTH = VmOptions.get("UseG1GC", "false").equals("true")
            ? (int) (Long.parseLong(VmOptions.get("G1HeapRegionSize", "0")) / 2 / Double.BYTES)
            : 0;

    private static final Queue<double[]> IDLE =
            new ArrayBlockingQueue<>(2 * Runtime.getRuntime().availableProcessors());

    /** Apart, so that the Vector API is touched only where it is present. */
    private static final class Width {
        static final int DOUBLES = DoubleVector.SPECIES_PREFERRED.length();
    }

    private Lanes() {}

    /** Where a lane keeps a slot. */
    public static int place(int slot, int lane) {
        return PADDING + slot * COUNT + lane;
    }

    /** A memory with arbitrary contents. */
    static double[] borrow(int slots) {
        double[] memory = IDLE.poll();
        int length = place(slots, 0);
        return memory != null && memory.length >= length ? memory : new double[Math.max(length, ALIGNED_LENGTH)];
    }

    static void giveBack(double[] memory) {
        IDLE.offer(memory);
    }

    private static int choose() {
        VectorAccess.leaveChecksToUs();
        Optional<String> obstacle = VectorAccess.obstacle().or(Lanes::obstacle);
        obstacle.ifPresent(reason -> System.getLogger(Lanes.class.getName())
                .log(System.Logger.Level.INFO, "Simulating one parameter set at a time; " + reason));
        return obstacle.isPresent() ? 1 : Width.DOUBLES;
    }

    private static Optional<String> obstacle() {
        if (!WarmUp.isPossible()) {
            return Optional.of("this virtual machine does not show when vector code is optimised");
        }
        return Width.DOUBLES < FEWEST
                ? Optional.of("this processor's vectors are too short to gain")
                : Optional.empty();
    }
}
