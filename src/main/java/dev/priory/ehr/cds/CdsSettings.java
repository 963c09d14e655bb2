package dev.priory.ehr.cds;

import dev.priory.platform.security.Caller;
import dev.priory.platform.security.Role;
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
 */
@ConfigurationProperties("priory.cds")
record CdsSettings(
        @DefaultValue("") String url,
        @DefaultValue List<Client> clients,
        @DefaultValue List<String> origins) {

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
    }
}
