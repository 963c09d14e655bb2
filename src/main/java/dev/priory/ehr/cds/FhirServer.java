package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.ForeignJson;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The EHR's FHIR server, for the length of one call. Every address lies under the one base that the operator has allowed
 * and the population names. No redirect is followed, so the call's token goes nowhere else.
 */
final class FhirServer {
    private static final Logger LOG = LoggerFactory.getLogger(FhirServer.class);
    private static final int MOST_PAGES = 30;

    /** An id that can stand in a path or a query as it is. */
    private static final String PLAIN_ID = "\\w[\\w.~=-]*+";

    /** For all pages together. */
    private static final int MOST_BYTES = 16 << 20;

    private static final Supplier<HttpClient> HTTP = SingletonSupplier.of(() -> HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .build());

    private final String base;
    private final String token;
    private final long deadlineNanos;
    private int pages;
    private int bytes;

    FhirServer(String base, String token, Duration time) {
        this.base = base;
        this.token = token;
        this.deadlineNanos = System.nanoTime() + time.toNanos();
    }

    /** Nothing unless the operator, the population and the call all name one server, and the call brings a token for it. */
    static Optional<FhirServer> of(JsonNode call, @Nullable String fhirBase, CdsSettings settings) {
        String token = string(call, "/fhirAuthorization/access_token");
        return fhirBase != null
                        && settings.fhirServers().contains(fhirBase)
                        && fhirBase.equals(HookCall.serverOf(call))
                        && token.matches("[!-~]++")
                ? Optional.of(new FhirServer(fhirBase, token, settings.fhirTime()))
                : Optional.empty();
    }

    /** The whole result of a query, of which the prefetch has {@code sent}. That is given back where the rest cannot be read. */
    JsonNode completed(JsonNode sent, String query, String patientId) {
        try {
            boolean anew = sent.isMissingNode() || lacksItsMedications(sent);
            if (anew && !patientId.matches(PLAIN_ID)) {
                throw new IOException("the patient's id would change the query");
            }
            return withLaterPages(anew ? read(base + "/" + query.replace(HookService.PATIENT_ID, patientId)) : sent);
        } catch (IOException e) {

            LOG.warn("The FHIR server {} could not be read: {}", base, e.getMessage());
            return sent;
        }
    }

    /** The Medications on this server that these references name, by their addresses. It gives those that it can read. */
    Map<String, JsonNode> medications(List<String> references) {
        var found = new LinkedHashMap<String, JsonNode>();
        try {
            for (String reference : references) {
                String path = reference.startsWith(base + "/") ? reference.substring(base.length() + 1) : reference;
                if (path.matches("Medication/" + PLAIN_ID)) {
                    found.put(base + "/" + path, read(base + "/" + path));
                }
            }
        } catch (IOException e) {
            LOG.warn("A Medication on the FHIR server {} could not be read: {}", base, e.getMessage());
        }
        found.values().removeIf(resource -> !string(resource, "/resourceType").equals("Medication"));
        return found;
    }

    /** A client need not follow a query's {@code _include}. */
    private static boolean lacksItsMedications(JsonNode bundle) {
        List<JsonNode> entries = list(bundle, "/entry");
        return entries.stream()
                        .anyMatch(entry -> string(entry, "/resource/medicationReference/reference")
                                .contains("Medication/"))
                && entries.stream()
                        .noneMatch(
                                entry -> string(entry, "/resource/resourceType").equals("Medication"));
    }

    private JsonNode withLaterPages(JsonNode first) throws IOException {
        if (link(first, "next").isEmpty() || link(first, "prev|previous").isPresent()) {
            return first;
        }
        ObjectNode whole = ((ObjectNode) first).deepCopy().without("link");
        ArrayNode entries = whole.putArray("entry").addAll(list(first, "/entry"));
        Optional<String> next = link(first, "next");
        while (next.isPresent()) {
            JsonNode page = read(next.get());
            if (!string(page, "/resourceType").equals("Bundle")) {
                throw new IOException("a page is no Bundle");
            }
            entries.addAll(list(page, "/entry"));
            next = link(page, "next");
        }
        return whole;
    }

    private static Optional<String> link(JsonNode bundle, String relation) {
        return list(bundle, "/link").stream()
                .filter(link -> string(link, "/relation").matches(relation))
                .map(link -> string(link, "/url"))
                .findFirst();
    }

    /** The address, if it lies under the base however a server decodes its path. */
    static Optional<URI> within(String base, String address) {
        if (!address.startsWith(base + "/") && !address.startsWith(base + "?")) {
            return Optional.empty();
        }
        String path = address.substring(base.length()).split("\\?", 2)[0];
        if (!path.matches("[\\w/.~=$-]*+") || path.contains("/.")) {
            return Optional.empty();
        }
        try {
            return Optional.of(new URI(address.replace("|", "%7C")));
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private JsonNode read(String address) throws IOException {
        URI uri = within(base, address).orElseThrow(() -> new IOException("a link leaves the base"));
        if (++pages > MOST_PAGES) {
            throw new IOException("the records have more than " + MOST_PAGES + " pages");
        }
        byte[] body = get(uri);
        bytes += body.length;
        try {
            return ForeignJson.object(Text.decode(body));
        } catch (ApiException e) {
            throw new IOException("its answer is not JSON within our limits", e);
        }
    }

    /** One deadline covers connecting, the headers and the body. */
    private byte[] get(URI uri) throws IOException {
        var body = new ByteArrayOutputStream();
        var tooLarge = new CompletableFuture<Void>();
        int room = MOST_BYTES - bytes;
        CompletableFuture<HttpResponse<Void>> answer = HTTP.get()
                .sendAsync(
                        HttpRequest.newBuilder(uri)
                                .header(HttpHeaders.ACCEPT, "application/fhir+json")
                                .header(HttpHeaders.AUTHORIZATION, "Bearer " + token)
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> {
                            part.filter(more -> !tooLarge.isDone()).ifPresent(body::writeBytes);
                            if (body.size() > room) {
                                tooLarge.complete(null);
                            }
                        }));
        try {
            CompletableFuture.anyOf(answer, tooLarge).get(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (tooLarge.isDone()) {
                throw new IOException("the records are larger than " + MOST_BYTES + " bytes");
            }
            if (answer.join().statusCode() != HttpStatus.OK.value()) {
                throw new IOException(
                        "it answered with the status " + answer.join().statusCode());
            }
            return body.toByteArray();
        } catch (TimeoutException e) {
            throw new IOException("the time for reading ran out", e);
        } catch (ExecutionException e) {
            throw new IOException("the connection failed", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the service is stopping", e);
        } finally {
            answer.cancel(true);
        }
    }
}
