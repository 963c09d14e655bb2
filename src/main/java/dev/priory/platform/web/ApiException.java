package dev.priory.platform.web;

import org.springframework.http.HttpStatus;

/** A request that is refused with a status of its own. Invalid content is an {@link InvalidInputException}, a 422. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final HttpStatus status;
    private final String location;

    public ApiException(HttpStatus status, String location, String message) {
        super(message);
        this.status = status;
        this.location = location;
    }

    public static ApiException notFound(String kind, Object id) {
        return new ApiException(HttpStatus.NOT_FOUND, "", "there is no " + kind + " '" + id + "'");
    }

    public static ApiException conflict(String location, String message) {
        return new ApiException(HttpStatus.CONFLICT, location, message);
    }

    public static ApiException malformed(String location, String message) {
        return new ApiException(HttpStatus.BAD_REQUEST, location, message);
    }

    public ProblemDocument problem() {
        return ProblemDocument.of(status, location, String.valueOf(getMessage()));
    }
}
