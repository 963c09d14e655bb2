package dev.priory.platform;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;

/** Files that only their owner may read. */
public final class PrivateFiles {
    private static final int SECRET_BYTES = 32;

    private PrivateFiles() {}

    public static void createDirectory(Path directory) throws IOException {
        if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectories(directory);
        }
    }

    /** The secret in {@code file}. The first call draws one, and stores it whole or not at all. */
    public static String secret(Path file) throws IOException {
        if (!Files.exists(file)) {
            Path directory = Objects.requireNonNull(file.toAbsolutePath().getParent());
            createDirectory(directory);
            byte[] random = new byte[SECRET_BYTES];
            new SecureRandom().nextBytes(random);
            // A temporary file is created with mode 600, so the secret is never readable by others.
            Path draft = Files.createTempFile(directory, "secret", ".tmp");
            try (var channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                channel.write(StandardCharsets.US_ASCII.encode(HexFormat.of().formatHex(random) + "\n"));
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        String secret = Files.readString(file).strip();
        if (secret.isEmpty()) {
            throw new StartupException(file + " is empty.", "Restore the file from a backup.");
        }
        return secret;
    }
}
