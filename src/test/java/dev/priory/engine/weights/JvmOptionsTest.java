package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.priory.testing.ServiceProcess;
import dev.priory.testing.Slow;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import jdk.incubator.vector.DoubleVector;
import org.junit.jupiter.api.Test;

/** Vector code that HotSpot has not optimised makes an object of every vector, and is ten times slower. An option of the compiler can cause that. */
@Slow
class JvmOptionsTest {
    private static final int LENGTH = 800;

    @Test
    void theKernelsAreOptimisedUnderTheShippedOptions() throws Exception {
        assumeTrue(DoubleVector.SPECIES_PREFERRED.length() >= 4, "this processor's vectors are too short");
        Process process = new ProcessBuilder(
                        ServiceProcess.java(),
                        "@jvm.options",
                        "-Xbatch",
                        "-cp",
                        System.getProperty("java.class.path"),
                        JvmOptionsTest.class.getName())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String bytes = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        assertThat(process.waitFor()).isZero();
        assertThat(Long.parseLong(bytes)).as("bytes allocated in a round").isLessThan(LENGTH);
    }

    /** Prints what the last of many rounds allocates. With {@code -Xbatch}, no round overtakes the compiler. */
    public static void main(String[] arguments) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] logs = new SplittableRandom(1).doubles(LENGTH, -30, 0).toArray();
        double[] values = new double[LENGTH];
        double[][] rows = {logs, logs, logs, logs};
        double[] factors = new double[4];
        Kernels kernels = Kernels.BEST;
        long allocated = 0;
        for (int round = 0; round < 20_000; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            kernels.exp(logs, kernels.max(logs), values);
            kernels.dotFour(rows, values, 0, LENGTH, factors);
            kernels.addFour(factors, rows, values, 0, LENGTH);
            kernels.addGaussian(values, kernels.dot(logs, values, 0, LENGTH), logs, 1, 0);
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        System.out.println(allocated);
    }
}
