package dev.priory.platform.security;

import dev.priory.platform.PrivateFiles;
import dev.priory.platform.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** The key that opens every route: {@code PRIORY_ADMIN_KEY}, or else one that is drawn at the first start. */
@Component
public final class AdminKey {
    private static final Logger LOG = LoggerFactory.getLogger(AdminKey.class);
    private static final int SAFE_LENGTH = 16;

    private final String value;
    private final String source;

    AdminKey(Settings settings) throws IOException {
        if (settings.adminKey().isBlank()) {
            Path file = settings.dataDirectory().resolve("admin.key");
            value = PrivateFiles.secret(file);
            source = file.toString();
        } else {
            value = settings.adminKey().strip();
            source = "PRIORY_ADMIN_KEY";
        }
        if (value.length() < SAFE_LENGTH) {
            LOG.warn(
                    "The admin key in {} is short enough to be guessed. Use {} random characters or more",
                    source,
                    SAFE_LENGTH);
        }
    }

    public String value() {
        return value;
    }

    /** Where the operator finds the key. */
    public String source() {
        return source;
    }

    boolean matches(String candidate) {
        // The time this takes depends on the first argument's length alone.
        return MessageDigest.isEqual(
                candidate.getBytes(StandardCharsets.UTF_8), value.getBytes(StandardCharsets.UTF_8));
    }
}
