package dev.priory.engine.parallel;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The threads that one computation may use, and its stop signal.
 *
 * <p>Results must not depend on the number of threads. So callers cut work into tasks by the size of the problem alone,
 * let each task write its own slots, and combine the slots in index order.
 */
public final class Workers {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** Its own pool, because the common one has no thread to spare on two cores, and cannot take a task back. */
    private static final ThreadPoolExecutor HELPERS = new ThreadPoolExecutor(
            Math.max(2, CORES), Math.max(2, CORES), 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Workers::helper);

    private final int threads;
    private final BooleanSupplier stopRequested;

    /** {@code stopRequested} is polled often and from several threads, so it must be cheap. */
    public Workers(int threads, BooleanSupplier stopRequested) {
        if (threads < 1) {
            throw new IllegalArgumentException("threads must be at least 1: " + threads);
        }
        this.threads = threads;
        this.stopRequested = stopRequested;
    }

    public static Workers of(int threads) {
        return new Workers(threads, () -> false);
    }

    public static Workers allCores() {
        return of(CORES);
    }

    public int threads() {
        return threads;
    }

    /** One thread with the same stop signal, for work inside a task. */
    public Workers single() {
        return new Workers(1, stopRequested);
    }

    /** Throws {@link CancellationException} once a stop was requested. */
    public void checkStop() {
        if (stopRequested.getAsBoolean()) {
            throw new CancellationException("the computation was stopped");
        }
    }

    /**
     * Runs tasks 0 to {@code count - 1} and returns when all have ended. The caller takes part, so a busy pool slows a
     * call and never blocks it. The first failure stops the remaining tasks and is rethrown.
     */
    public void forEach(int count, IntConsumer task) {
        if (threads == 1 || count <= 1) {
            for (int i = 0; i < count; i++) {
                checkStop();
                task.accept(i);
            }
            return;
        }
        var batch = new Batch(count, task);
        for (int i = 1; i < Math.min(threads, count); i++) {
            HELPERS.execute(batch);
        }
        batch.run();
        // Behind busy helpers, it would keep all that its task refers to alive.
        HELPERS.getQueue().removeIf(queued -> queued.equals(batch));
        batch.await();
    }

    /** It outlives the request that happens to start it, and so takes nothing over from that. */
    private static Thread helper(Runnable work) {
        var thread = new Thread(null, work, "compute-helper", 0, false);
        thread.setContextClassLoader(Workers.class.getClassLoader());
        thread.setDaemon(true);
        return thread;
    }

    /** The results of tasks 0 to {@code count - 1}, in that order. */
    public <T> List<T> map(int count, IntFunction<T> task) {
        var results = new ConcurrentHashMap<Integer, T>();
        forEach(count, i -> results.put(i, task.apply(i)));
        return IntStream.range(0, count)
                .mapToObj(i -> Objects.requireNonNull(results.get(i)))
                .toList();
    }

    private final class Batch implements Runnable {
        /** Most waits are for one short task, and parking a thread costs more than that. */
        private static final int SPINS = 2_000;

        private final int count;
        private final IntConsumer task;
        private final AtomicInteger next = new AtomicInteger();
        private final CountDownLatch open;
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Batch(int count, IntConsumer task) {
            this.count = count;
            this.task = task;
            this.open = new CountDownLatch(count);
        }

        @Override
        public void run() {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    if (failure.get() == null) {
                        checkStop();
                        task.accept(i);
                    }
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                } finally {
                    open.countDown();
                }
            }
        }

        void await() {
            for (int i = 0; i < SPINS && open.getCount() > 0; i++) {
                Thread.onSpinWait();
            }
            try {
                open.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                failure.compareAndSet(null, new CancellationException("the computation was interrupted"));
            }
            Throwable thrown = failure.get();
            if (thrown instanceof RuntimeException e) {
                throw e;
            }
            if (thrown instanceof Error e) {
                throw e;
            }
        }
    }
}
