package dev.priory.estimation.jobs;

import dev.priory.estimation.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Decides which fits may run together in one process. Together they never plan on more than the heap.
 *
 * <p>A fit cannot be interrupted and resumed, and its length is not known beforehand. So two may run for as long as they
 * like, and a third is let in on trial: if it is not done soon, it must give way and wait for one of the two places.
 */
final class Capacity {
    static final int PLACES = 2;

    private final long heapBytes;
    private final Duration trial;
    private final List<Lease> leases = new ArrayList<>();

    Capacity(long heapBytes, Duration trial) {
        this.heapBytes = heapBytes;
        this.trial = trial;
    }

    synchronized Optional<Lease> admit(Workload workload) {
        long taken = leases.stream().mapToLong(lease -> lease.bytes).sum();
        // A workload from a worker with a larger heap gets the whole of this one, and the fit then says what is
        // lacking.
        long bytes = Math.min(workload.heapBytes(), heapBytes);
        boolean placed = hasPlace();
        if (taken + bytes > heapBytes || (!placed && (workload.lengthy() || leases.size() > PLACES))) {
            return Optional.empty();
        }
        var lease = new Lease(bytes, placed);
        leases.add(lease);
        return Optional.of(lease);
    }

    private boolean hasPlace() {
        return leases.stream().filter(lease -> lease.placed).count() < PLACES;
    }

    final class Lease implements AutoCloseable {
        private final long bytes;
        private final long start = System.nanoTime();
        private boolean placed;

        private Lease(long bytes, boolean placed) {
            this.bytes = bytes;
            this.placed = placed;
        }

        /** A fit on trial takes a place if one has come free. */
        boolean mustGiveWay() {
            synchronized (Capacity.this) {
                placed = placed || hasPlace();
                return !placed && System.nanoTime() - start >= trial.toNanos();
            }
        }

        @Override
        public void close() {
            synchronized (Capacity.this) {
                leases.remove(this);
            }
        }
    }
}
