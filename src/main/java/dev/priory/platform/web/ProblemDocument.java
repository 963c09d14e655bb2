package dev.priory.platform.web;

import dev.priory.engine.report.Problem;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import tools.jackson.databind.json.JsonMapper;

/** An error as RFC 9457 describes it, with one entry in {@code errors} for each mistake. */
@Schema(name = "Problem", description = "An error, as in RFC 9457")
public record ProblemDocument(String type, String title, int status, String detail, List<Entry> errors) {
    public static final int MAX_ERRORS = 100;
    private static final int MAX_LENGTH = 1000;

    @Schema(name = "ProblemEntry")
    public record Entry(
            @Schema(description = "A field, a header, or a row and column. Empty for the request as a whole")
            String location,

            String message) {}

    public static ProblemDocument of(HttpStatusCode status, String location, String message) {
        return of(status, List.of(new Problem(location, message)));
    }

    public static ProblemDocument of(HttpStatusCode status, List<Problem> problems) {
        List<Entry> errors = problems.stream()
                .limit(MAX_ERRORS)
                .map(p -> new Entry(shorten(p.location()), shorten(p.message())))
                .toList();
        Entry first = errors.get(0);
        String detail = first.location().isEmpty() ? first.message() : first.location() + ": " + first.message();
        if (problems.size() > 1) {
            detail += problems.size() < MAX_ERRORS
                    ? " (and " + (problems.size() - 1) + " more)"
                    : " (and more; the first " + MAX_ERRORS + " are listed)";
        }
        HttpStatus known = HttpStatus.resolve(status.value());
        return new ProblemDocument(
                "about:blank", known == null ? "Error" : known.getReasonPhrase(), status.value(), detail, errors);
    }

    /** Messages quote the input, which can be of any length. */
    private static String shorten(String text) {
        return text.length() <= MAX_LENGTH
                ? text
                : text.substring(0, MAX_LENGTH / 2) + " ... " + text.substring(text.length() - MAX_LENGTH / 2);
    }

    ResponseEntity<Object> toResponse(HttpHeaders headers) {
        return ResponseEntity.status(status)
                .headers(headers)
                .headers(own -> {
                    if (status == HttpStatus.TOO_MANY_REQUESTS.value()
                            || status == HttpStatus.SERVICE_UNAVAILABLE.value()) {
                        own.set(HttpHeaders.RETRY_AFTER, "5");
                    }
                })
                .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                .body(this);
    }

    /** For filters, which answer without a controller. */
    public void send(HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        response.getOutputStream().write(JsonMapper.shared().writeValueAsBytes(this));
    }
}
