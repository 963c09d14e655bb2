package dev.priory.platform.web;

import dev.priory.engine.model.InvalidInputException;
import dev.priory.engine.model.Problem;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Turns every failure of a request into a {@link ProblemDocument}. */
@RestControllerAdvice
class ProblemAdvice extends ResponseEntityExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemAdvice.class);

    /** PostgreSQL's codes for a violated foreign key and a violated unique key. */
    private static final Set<String> LOST_RACE = Set.of("23503", "23505");

    @ExceptionHandler
    ResponseEntity<Object> refused(ApiException e) {
        return e.problem().toResponse(HttpHeaders.EMPTY);
    }

    @ExceptionHandler
    ResponseEntity<Object> invalid(InvalidInputException e) {
        return ProblemDocument.of(HttpStatus.UNPROCESSABLE_CONTENT, e.problems())
                .toResponse(HttpHeaders.EMPTY);
    }

    /** Services check before they write, so a violated key means that another request came in between. */
    @ExceptionHandler
    ResponseEntity<Object> violated(DataIntegrityViolationException e) {
        return NestedExceptionUtils.getRootCause(e) instanceof SQLException sql
                        && LOST_RACE.contains(String.valueOf(sql.getSQLState()))
                ? raced()
                : unexpected(e);
    }

    @ExceptionHandler(ConcurrencyFailureException.class)
    ResponseEntity<Object> raced() {
        return answer(HttpStatus.CONFLICT, "another request changed the same records meanwhile; nothing was stored");
    }

    @ExceptionHandler({DataAccessResourceFailureException.class, CannotCreateTransactionException.class})
    ResponseEntity<Object> databaseDown(Exception e) {
        LOG.error(
                "The database cannot be reached: {}",
                NestedExceptionUtils.getMostSpecificCause(e).toString());
        return answer(HttpStatus.SERVICE_UNAVAILABLE, "the database cannot be reached; try again later");
    }

    @ExceptionHandler
    ResponseEntity<Object> unexpected(Exception e) {
        LOG.error("A request failed", e);
        return answer(
                HttpStatus.INTERNAL_SERVER_ERROR,
                "the request failed through a fault of the service; its log has the details");
    }

    private static ResponseEntity<Object> answer(HttpStatus status, String message) {
        return ProblemDocument.of(status, "", message).toResponse(HttpHeaders.EMPTY);
    }

    /** What Spring MVC refuses before a controller runs. */
    @Override
    protected ResponseEntity<Object> handleExceptionInternal(
            Exception e, @Nullable Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        if (status.is5xxServerError()) {
            return unexpected(e);
        }
        return ProblemDocument.of(status, List.of(describe(e, status))).toResponse(headers);
    }

    private static Problem describe(Exception e, HttpStatusCode status) {
        if (e instanceof HttpMediaTypeNotSupportedException) {
            return new Problem(
                    HttpHeaders.CONTENT_TYPE,
                    "send the body as application/json or application/yaml, and say which in this header");
        }
        if (e instanceof HttpMediaTypeNotAcceptableException unacceptable) {
            return new Problem(HttpHeaders.ACCEPT, "this route answers with " + unacceptable.getSupportedMediaTypes());
        }
        if (e instanceof HttpRequestMethodNotSupportedException method) {
            return new Problem(
                    "", method.getMethod() + " is not allowed here; use " + method.getSupportedHttpMethods());
        }
        if (e instanceof HttpMessageNotReadableException) {
            return new Problem("", "the body is missing or incomplete");
        }
        FieldError field = e instanceof BindException binding ? binding.getFieldError() : null;
        if (field != null && field.contains(TypeMismatchException.class)) {
            return describe(field.unwrap(TypeMismatchException.class), status);
        }
        if (e instanceof TypeMismatchException mismatch) {
            return new Problem(
                    String.valueOf(mismatch.getPropertyName()),
                    "'" + mismatch.getValue() + "' is not " + Shape.describe(mismatch.getRequiredType()));
        }
        if (status.isSameCodeAs(HttpStatus.NOT_FOUND)) {
            return new Problem("", "there is no such route; /swagger-ui.html lists them all");
        }
        return new Problem(
                "",
                e instanceof ErrorResponse error
                        ? String.valueOf(error.getBody().getDetail())
                        : "the request is not valid");
    }
}
