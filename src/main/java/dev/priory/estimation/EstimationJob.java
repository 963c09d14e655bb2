package dev.priory.estimation;

import dev.priory.engine.model.InvalidInputException;
import dev.priory.engine.parallel.Workers;
import dev.priory.platform.web.ApiException;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;

/** Runs one attempt at an estimation, and sees to it that every way of ending is recorded. */
@Component
class EstimationJob {
    private static final Logger LOG = LoggerFactory.getLogger(EstimationJob.class);
    private static final int MAX_ERROR_LENGTH = 2000;

    private final Attempts attempts;
    private final Fitting fitting;

    EstimationJob(Attempts attempts, Fitting fitting) {
        this.attempts = attempts;
        this.fitting = fitting;
    }

    /** Returns false where the work was handed back. A failure of the database is thrown, so that the queue tries again. */
    boolean run(UUID estimationId, BooleanSupplier shuttingDown) {
        Optional<Attempt> claimed = attempts.claim(estimationId);
        if (claimed.isEmpty()) {
            return true;
        }
        Attempt attempt = claimed.get();
        LOG.info("Estimation {} starts, attempt {}", estimationId, attempt.number());
        try (var monitor = new Monitor(progress -> attempts.report(attempt, progress))) {
            var workers = new Workers(
                    Runtime.getRuntime().availableProcessors(),
                    () -> monitor.isUnwanted() || shuttingDown.getAsBoolean());
            if (attempts.publish(attempt, fitting.compute(attempt, workers, monitor::report))) {
                LOG.info("Estimation {} has succeeded", estimationId);
            }
        } catch (CancellationException stopped) {
            return !attempts.handBack(attempt);
        } catch (InvalidInputException | ApiException e) {
            String reason = String.valueOf(e.getMessage());
            attempts.fail(
                    attempt,
                    reason.length() > MAX_ERROR_LENGTH ? reason.substring(0, MAX_ERROR_LENGTH) + " ..." : reason);
        } catch (DataAccessException | TransactionException e) {
            throw e;
        } catch (OutOfMemoryError e) {
            attempts.fail(attempt, "the service ran out of memory; ask for fewer nodes, or give it a larger heap");
        } catch (RuntimeException | StackOverflowError e) {
            LOG.error("Estimation {} has failed", estimationId, e);
            attempts.fail(attempt, "the estimation failed through a fault of the service; its log has the details");
        }
        return true;
    }
}
