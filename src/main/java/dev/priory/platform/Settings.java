package dev.priory.platform;

import java.nio.file.Path;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** The variables {@code PRIORY_DATA_DIR}, {@code PRIORY_ADMIN_KEY} and {@code PRIORY_MAX_BODY_SIZE}. */
@ConfigurationProperties("priory")
public record Settings(
        @DefaultValue("data") String dataDir,
        @DefaultValue("") String adminKey,
        @DefaultValue("64MB") DataSize maxBodySize) {

    public Path dataDirectory() {
        return Path.of(dataDir).toAbsolutePath().normalize();
    }

    @Override
    public String toString() {
        return "Settings[dataDir=" + dataDir + ", maxBodySize=" + maxBodySize + "]";
    }
}
