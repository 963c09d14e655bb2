package dev.priory.estimation;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stands between a computation and the database. The computation sets its progress and polls for a stop in memory. A few
 * times a second, another thread stores the progress and learns whether the attempt is still wanted.
 */
final class Monitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
    private static final long PERIOD_MILLIS = 250;

    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "estimation-monitor"));
    private volatile EstimationProgress progress = new EstimationProgress("starting", 0);
    private volatile boolean unwanted;
    private boolean warned;

    /** {@code store} returns whether the attempt is still wanted. */
    Monitor(Predicate<EstimationProgress> store) {
        var unused =
                timer.scheduleWithFixedDelay(() -> tick(store), PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void tick(Predicate<EstimationProgress> store) {
        try {
            unwanted = unwanted || !store.test(progress);
        } catch (RuntimeException e) {
            if (!warned) {
                LOG.warn("An estimation goes on, but its progress cannot be stored: {}", e.toString());
            }
            warned = true;
        }
    }

    void report(String stage, double fraction) {
        progress = new EstimationProgress(stage, fraction);
    }

    boolean isUnwanted() {
        return unwanted;
    }

    @Override
    public void close() {
        timer.shutdown();
    }
}
