package dev.priory.platform.security;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Tells the operator where the service and its key are. */
@Component
public class ReadyNotice {
    private static final Logger LOG = LoggerFactory.getLogger(ReadyNotice.class);

    private final Environment environment;
    private final AdminKey adminKey;

    ReadyNotice(Environment environment, AdminKey adminKey) {
        this.environment = environment;
        this.adminKey = adminKey;
    }

    /** The service's address, as seen from its own machine. */
    public String address() {
        String host = environment.getRequiredProperty("server.address");
        if (host.equals("0.0.0.0") || host.equals("::")) {
            host = "127.0.0.1";
        }
        String scheme = environment.containsProperty("server.ssl.certificate") ? "https://" : "http://";
        return scheme + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + environment.getProperty("local.server.port");
    }

    public String text() {
        return "Priory is serving. The dashboard is at " + address() + "/ (sign in with the admin key, which is in "
                + adminKey.source() + ") and the Swagger UI at " + address() + "/swagger-ui.html";
    }

    @EventListener(ApplicationReadyEvent.class)
    void announce() {
        LOG.info(text());
    }
}
