package dev.priory.dashboard.session;

import dev.priory.platform.StartupException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The variables {@code PRIORY_DASHBOARD_*}.
 *
 * @param url the service's address as browsers see it
 * @param clientId empty where nobody signs in through the OIDC issuer
 * @param clientSecret empty for a public client
 * @param idleTime how long a session lasts without a request
 * @param sessionTime how long a session lasts at most
 */
@ConfigurationProperties("priory.dashboard")
record DashboardSettings(
        @DefaultValue("") String url,
        @DefaultValue("") String clientId,
        @DefaultValue("") String clientSecret,
        @DefaultValue("openid profile") String scopes,

        @DefaultValue("30m") @DurationUnit(ChronoUnit.SECONDS)
        Duration idleTime,

        @DefaultValue("8h") @DurationUnit(ChronoUnit.SECONDS)
        Duration sessionTime) {

    DashboardSettings {
        url = url.replaceFirst("/+$", "");
        if (!url.matches("|https?://[\\w.:\\[\\]-]+")) {
            throw new StartupException(
                    "The dashboard's address is not one that a browser can use.",
                    "Set PRIORY_DASHBOARD_URL to a scheme and a host, as in https://priory.example.org.");
        }
        if (idleTime.toSeconds() < 1 || idleTime.toDays() > 365 || sessionTime.toSeconds() < 1) {
            throw new StartupException(
                    "The length of a session is out of range.",
                    "Set PRIORY_DASHBOARD_IDLE_TIME and PRIORY_DASHBOARD_SESSION_TIME to times such as 30m and 8h.");
        }
    }

    @Override
    public String toString() {
        return "DashboardSettings[url=" + url + ", clientId=" + clientId + "]";
    }
}
