package dev.priory.platform.web;

import dev.priory.engine.report.Problem;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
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
    @ExceptionHandler
    ResponseEntity<Object> failed(Exception e, HttpServletResponse response) throws Exception {
        if (response.isCommitted()) {
            throw e;
        }
        return Failures.problemOf(e).toResponse(HttpHeaders.EMPTY);
    }

    /** What Spring MVC refuses before a controller runs. */
    @Override
    protected ResponseEntity<Object> handleExceptionInternal(
            Exception e, @Nullable Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        if (status.is5xxServerError()) {
            return Failures.problemOf(e).toResponse(HttpHeaders.EMPTY);
        }
        return ProblemDocument.of(status, List.of(describe(e, status))).toResponse(headers);
    }

    static Problem describe(Exception e, HttpStatusCode status) {
        if (e instanceof HttpMediaTypeNotSupportedException) {
            return new Problem(
                    HttpHeaders.CONTENT_TYPE,
                    "send the body as application/json or application/yaml, and say which in this header; a model may also be application/sbml+xml");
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
                    "'" + mismatch.getValue() + "' is not " + RecordValidator.describe(mismatch.getRequiredType()));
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
