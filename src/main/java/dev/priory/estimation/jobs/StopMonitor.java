package dev.priory.estimation.jobs;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stands between a computation and the database. The computation polls for a stop in memory, while another thread asks a
 * few times a second whether it is still wanted.
 */
final class StopMonitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StopMonitor.class);
    private static final long PERIOD_MILLIS = 250;

    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "estimation-monitor"));
    private volatile boolean unwanted;
    private boolean warned;

    StopMonitor(BooleanSupplier wanted) {
        var unused =
                timer.scheduleWithFixedDelay(() -> tick(wanted), PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void tick(BooleanSupplier wanted) {
        try {
            unwanted = unwanted || !wanted.getAsBoolean();
        } catch (RuntimeException e) {
            if (!warned) {
                LOG.warn(
                        "An estimation goes on, but cannot reach the database: {}",
                        e.getClass().getSimpleName());
            }
            warned = true;
        }
    }

    boolean isUnwanted() {
        return unwanted;
    }

    @Override
    public void close() {
        timer.shutdown();
    }
}
