package dev.priory.estimation.jobs;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.estimation.Failure;
import dev.priory.platform.Redacted;
import dev.priory.platform.web.ApiException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.TransactionException;

/** Sees to it that every way in which a task can go wrong either ends its estimation with a reason or is tried again. */
public final class JobFaults {
    /** A task that keeps killing its process, for instance by its memory, must not do so for ever. */
    public static final int MAX_FAILURES = 5;

    private static final Logger LOG = LoggerFactory.getLogger(JobFaults.class);
    private static final int MAX_REASON_LENGTH = 2000;

    private JobFaults() {}

    /**
     * Returns whether the task is over, as {@code work} does. A failure of the database is thrown, so that the queue counts
     * it and tries again.
     */
    static boolean guard(UUID estimationId, int failures, Consumer<Failure> fail, BooleanSupplier work) {
        if (failures >= MAX_FAILURES) {
            fail.accept(
                    new Failure(
                            "the estimation was cut off " + failures
                                    + " times in a row, as its worker stopped or the database failed; if the worker ran out of memory, ask for fewer nodes"));
            return true;
        }
        try {
            return work.getAsBoolean();
        } catch (CancellationException stopped) {
            return false;
        } catch (InvalidInputException | ApiException e) {
            String reason = String.valueOf(e.getMessage());
            // A reason that names a patient is short, and a cut through the id would keep it from being erased.
            List<String> named = e instanceof InvalidInputException invalid ? invalid.patients() : List.of();
            boolean cut = named.isEmpty() && reason.length() > MAX_REASON_LENGTH;
            fail.accept(new Failure(cut ? reason.substring(0, MAX_REASON_LENGTH) + " ..." : reason, named));
        } catch (DataAccessException | TransactionException e) {
            throw e;
        } catch (OutOfMemoryError e) {
            fail.accept(new Failure("the service ran out of memory; ask for fewer nodes, or give it a larger heap"));
        } catch (RuntimeException | StackOverflowError e) {
            LOG.error("Estimation {} failed", estimationId, Redacted.of(e));
            fail.accept(new Failure("the estimation failed through a fault of the service; its log has the details"));
        }
        return true;
    }
}
