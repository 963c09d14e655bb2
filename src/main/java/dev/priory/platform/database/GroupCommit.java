package dev.priory.platform.database;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Runs one statement for many threads. Those that arrive while a write is under way share the next round trip and its
 * commit. Each returns only once its own row is committed, and a row that is refused fails no other.
 */
public final class GroupCommit {
    /** The driver sends a batch as one transaction only while it expects little in reply, which holds to 250 rows. */
    private static final int MOST_ROWS = 64;

    /** What a thread does when its wait ends. */
    private interface Next {
        void run(Waiter waiter);
    }

    private static final class Waiter {
        final @Nullable Object[] row;
        final CompletableFuture<Next> next = new CompletableFuture<>();

        Waiter(@Nullable Object[] row) {
            this.row = row;
        }
    }

    private final JdbcTemplate jdbc;
    private final String sql;
    private final Duration patience;
    private final Deque<Waiter> waiting = new ArrayDeque<>();
    private boolean writing;

    /** A thread that no write has taken up within {@code patience}, as behind a lock, writes by itself. */
    public GroupCommit(JdbcTemplate jdbc, String sql, Duration patience) {
        this.jdbc = jdbc;
        this.sql = sql;
        this.patience = patience;
    }

    /** Throws what the statement would throw if run alone. Within a transaction, it is run alone. */
    public void write(@Nullable Object... row) {
        var waiter = new Waiter(row);
        if (TransactionSynchronizationManager.isActualTransactionActive()) {
            writeAlone(waiter);
            return;
        }
        enqueue(waiter);
        try {
            waiter.next.get(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException | ExecutionException e) {
            withdraw(waiter);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        waiter.next.join().run(waiter);
    }

    private synchronized void enqueue(Waiter waiter) {
        waiting.add(waiter);
        if (!writing) {
            handOver();
        }
    }

    private synchronized void withdraw(Waiter waiter) {
        if (waiting.remove(waiter)) {
            waiter.next.complete(this::writeAlone);
        }
    }

    /** The thread that has waited longest writes next. */
    private synchronized void handOver() {
        Waiter leader = waiting.poll();
        writing = leader != null;
        if (leader != null) {
            leader.next.complete(this::lead);
        }
    }

    private synchronized List<Waiter> gather(Waiter leader) {
        var group = new ArrayList<>(List.of(leader));
        while (group.size() < MOST_ROWS && !waiting.isEmpty()) {
            group.add(waiting.remove());
        }
        return group;
    }

    private void lead(Waiter leader) {
        List<Waiter> group = gather(leader);
        Next outcome = waiter -> {
            throw new IllegalStateException("the thread that was writing this row has failed");
        };
        try {
            outcome = writeAll(group);
        } finally {
            handOver();
            for (Waiter waiter : group) {
                waiter.next.complete(outcome);
            }
        }
        outcome.run(leader);
    }

    private Next writeAll(List<Waiter> group) {
        try {
            if (group.size() == 1) {
                writeAlone(group.get(0));
            } else {
                jdbc.batchUpdate(sql, group.stream().map(waiter -> waiter.row).toList());
            }
            return waiter -> {};
        } catch (RuntimeException e) {
            // After any other failure the rows may have been committed, so they must not be sent again.
            boolean rolledBack =
                    e instanceof DataIntegrityViolationException || e instanceof ConcurrencyFailureException;
            return rolledBack && group.size() > 1
                    ? this::writeAlone
                    : waiter -> {
                        throw e;
                    };
        }
    }

    private void writeAlone(Waiter waiter) {
        jdbc.update(sql, waiter.row);
    }
}
