package dev.priory.platform.web;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.Redacted;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.catalina.connector.ClientAbortException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.web.ErrorResponse;

/** Decides what a client is told of an exception, and what the log is. */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    /** A violated foreign or unique key. Services check before they write, so another request came in between. */
    private static final Set<String> LOST_RACE = Set.of("23503", "23505");

    /** A lost connection, a server that is stopping or starting, or one without resources. */
    private static final Pattern DATABASE_DOWN = Pattern.compile("08...|57P..|53...");

    private Failures() {}

    /** As the API would answer, also where Spring MVC has refused the request. */
    public static ProblemDocument problemOfRequest(Exception e) {
        HttpStatusCode status = e instanceof ErrorResponse refusal
                ? refusal.getStatusCode()
                : e instanceof TypeMismatchException ? HttpStatus.BAD_REQUEST : HttpStatus.INTERNAL_SERVER_ERROR;
        return status.is5xxServerError()
                ? problemOf(e)
                : ProblemDocument.of(status, List.of(ProblemAdvice.describe(e, status)));
    }

    static ProblemDocument problemOf(Exception e) {
        if (e instanceof ApiException refusal) {
            return refusal.problem();
        }
        if (e instanceof InvalidInputException invalid) {
            return ProblemDocument.of(HttpStatus.UNPROCESSABLE_CONTENT, invalid.problems());
        }
        if (e instanceof ClientAbortException) {
            return ProblemDocument.of(HttpStatus.BAD_REQUEST, "", "the body is incomplete");
        }
        if (e instanceof InvalidParameterException) {
            return ProblemDocument.of(
                    HttpStatus.BAD_REQUEST, "", "the query cannot be read; write name=value, percent-encoded as UTF-8");
        }
        List<String> states = sqlStates(e);
        if (e instanceof DataAccessResourceFailureException
                || e instanceof CannotCreateTransactionException
                || states.stream().anyMatch(DATABASE_DOWN.asMatchPredicate())) {
            LOG.warn("A request could not use the database: {} {}", e.getClass().getSimpleName(), states);
            return databaseDown();
        }
        if (e instanceof ConcurrencyFailureException || states.stream().anyMatch(LOST_RACE::contains)) {
            return ProblemDocument.of(
                    HttpStatus.CONFLICT, "", "another request changed the same records meanwhile; nothing was stored");
        }
        LOG.error("A request failed", Redacted.of(e));
        return ProblemDocument.of(
                HttpStatus.INTERNAL_SERVER_ERROR,
                "",
                "the request failed through a fault of the service; its log has the details");
    }

    static ProblemDocument databaseDown() {
        return ProblemDocument.of(
                HttpStatus.SERVICE_UNAVAILABLE, "", "the database cannot be reached; try again later");
    }

    private static List<String> sqlStates(Exception e) {
        return Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .filter(SQLException.class::isInstance)
                .map(SQLException.class::cast)
                // The pool says this, without a state, of a connection that it has found broken.
                .map(sql ->
                        "Connection is closed".equals(sql.getMessage()) ? "08003" : String.valueOf(sql.getSQLState()))
                .toList();
    }
}
