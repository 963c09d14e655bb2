package dev.priory.engine.parallel;

import java.util.Optional;

/**
 * Turns off the Vector API's check of each load and store. All these checks pass through one method of the JDK, which the rest of the process
 * shares. Once that has thrown for anyone, HotSpot compiles its error handling into every access, which takes many times as long. So our vector
 * code checks whole ranges itself, before it starts.
 */
public final class VectorAccess {
    private static final String CHECK = "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK";

    private VectorAccess() {}

    /** It must come before any use of the API. An operator's own setting stands. */
    public static void leaveChecksToUs() {
        System.getProperties().putIfAbsent(CHECK, "0");
    }

    /** Why vector code would be missing or slow in this process, if it would. */
    public static Optional<String> obstacle() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.of("start Java with --add-modules=jdk.incubator.vector for speed");
        }
        boolean optimises = VmOptions.get("TieredStopAtLevel", "").equals("4")
                && VmOptions.get("UseCompiler", "").equals("true");
        return optimises ? Optional.empty() : Optional.of("vectors need HotSpot's optimising compiler");
    }

    /** Throws unless the range lies within an array of this length. */
    public static void check(int from, int to, int length) {
        if (from < 0 || to > length) {
            throw new IndexOutOfBoundsException(from + " to " + to + " in an array of " + length);
        }
    }
}
