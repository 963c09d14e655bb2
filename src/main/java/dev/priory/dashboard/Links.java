package dev.priory.dashboard;

import dev.priory.population.records.EntryList;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.charset.StandardCharsets;
import org.springframework.web.util.UriComponentsBuilder;
import org.springframework.web.util.UriUtils;

/** The addresses of pages. Templates know this as {@code links}. */
public final class Links {
    public static final String ROOT = "/dashboard";

    Links() {}

    /** Each part is one segment of the path, whatever characters it holds. */
    public static String to(Object... parts) {
        var path = new StringBuilder(ROOT);
        for (Object part : parts) {
            path.append('/').append(UriUtils.encode(part.toString(), StandardCharsets.UTF_8));
        }
        return path.toString();
    }

    public static String patient(String population, String patientId) {
        return to("populations", population, "patients", patientId);
    }

    /** The page on which a patient's record is added to and corrected. */
    public static String record(String population, String patientId) {
        return patient(population, patientId) + "/record";
    }

    public static String correction(String record, String list, Object entry) {
        return record + "/" + list + "/" + EntryList.keyOf(entry);
    }

    static boolean isPage(HttpServletRequest request) {
        return (request.getServletPath() + "/").startsWith(ROOT + "/");
    }

    /** This request's address, with another value for one query parameter. */
    static String with(HttpServletRequest request, String name, Object value) {
        return UriComponentsBuilder.fromPath(request.getRequestURI())
                .query(request.getQueryString())
                .replaceQueryParam(name, UriUtils.encode(value.toString(), StandardCharsets.UTF_8))
                .build()
                .toUriString();
    }
}
