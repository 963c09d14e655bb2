package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Bounds the memory of the dense Hessians that exist at once, which would otherwise grow with the number of cores. */
final class DenseBudget {
    /** Estimations leave a quarter of the heap unplanned. */
    static final DenseBudget OF_PROCESS = new DenseBudget(Runtime.getRuntime().maxMemory() / 6);

    /** Two partial sums and a factor. */
    private static final int MATRICES = 3;

    private final int megabytes;
    private final Semaphore free;

    DenseBudget(long bytes) {
        megabytes = (int) Math.min(Integer.MAX_VALUE, bytes >> 20);
        free = new Semaphore(megabytes);
    }

    /** Runs {@code work} once a Hessian of so many columns has room. One that is beyond the budget runs alone. */
    <T> T spend(int columns, Workers workers, Supplier<T> work) {
        int needed = (int) Math.min(megabytes, ((long) MATRICES * Double.BYTES * columns * columns) >> 20);
        try {
            while (!free.tryAcquire(needed, 20, TimeUnit.MILLISECONDS)) {
                workers.checkStop();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the computation was interrupted");
        }
        try {
            return work.get();
        } finally {
            free.release(needed);
        }
    }
}
