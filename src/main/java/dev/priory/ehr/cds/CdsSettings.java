package dev.priory.ehr.cds;

import dev.priory.platform.StartupException;
import dev.priory.platform.security.Caller;
import dev.priory.platform.security.Role;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The variables {@code PRIORY_CDS_*}.
 *
 * @param url the service's address as clients see it, without {@code /cds-services}
 * @param origins the web origins whose pages may call
 * @param fhirServers the bases from which a missing or paged prefetch may be read
 * @param fhirTime how long that may take for one call
 */
@ConfigurationProperties("priory.cds")
record CdsSettings(
        @DefaultValue("") String url,
        @DefaultValue List<Client> clients,
        @DefaultValue List<String> origins,
        @DefaultValue List<String> fhirServers,
        @DefaultValue("5s") Duration fhirTime) {

    /**
     * @param keys the path of a file with the client's public keys, as a JWK Set
     * @param populations those that the client is limited to, or null for all
     */
    record Client(
            @DefaultValue("") String issuer,
            @DefaultValue("") String keys,
            @Nullable String tenant,
            @Nullable Set<String> populations) {

        Caller caller() {
            String name = tenant == null ? issuer : issuer + " " + tenant;
            return new Caller("cds:" + name, name, Role.CLINIC, populations);
        }
    }

    CdsSettings {
        url = url.replaceFirst("/+$", "");
        fhirServers =
                fhirServers.stream().map(base -> base.replaceFirst("/+$", "")).toList();
        if (!fhirServers.stream()
                .allMatch(base ->
                        base.matches("(https://[\\w.-]+|http://(localhost|127\\.0\\.0\\.1))(:\\d+)?(/[\\w/.~-]*)?"))) {
            throw new StartupException(
                    "A FHIR server's base is no https URL.",
                    "Set PRIORY_CDS_FHIR_SERVERS to bases such as https://ehr.example.org/fhir, with commas between them.");
        }
    }
}
