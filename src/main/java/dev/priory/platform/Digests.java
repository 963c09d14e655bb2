package dev.priory.platform;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Fingerprints of stored things, written as {@code sha256:} and 64 hexadecimal digits. */
public final class Digests {
    private Digests() {}

    public static String of(String text) {
        return of(List.of(text));
    }

    /** The digest of the lines, each followed by a line feed. */
    public static String of(Iterable<String> lines) {
        MessageDigest digest = algorithm();
        for (String line : lines) {
            digest.update(line.getBytes(StandardCharsets.UTF_8));
            digest.update((byte) '\n');
        }
        return "sha256:" + HexFormat.of().formatHex(digest.digest());
    }

    /** The plain digest of the text, for protocols that ask for it. */
    public static byte[] sha256(String text) {
        return algorithm().digest(text.getBytes(StandardCharsets.UTF_8));
    }

    private static MessageDigest algorithm() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
