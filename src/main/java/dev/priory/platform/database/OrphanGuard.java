package dev.priory.platform.database;

import dev.priory.platform.StartupException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stops a PostgreSQL that outlived a killed service, and would keep the next one from starting. The caller holds the
 * data directory's lock, so no living service uses that server.
 */
final class OrphanGuard {
    private static final Logger LOG = LoggerFactory.getLogger(OrphanGuard.class);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private OrphanGuard() {}

    static boolean isServing(Path cluster) throws IOException {
        return postmaster(cluster.resolve("postmaster.pid")).isPresent();
    }

    private static Optional<ProcessHandle> postmaster(Path pidFile) throws IOException {
        if (!Files.exists(pidFile)) {
            return Optional.empty();
        }
        return Files.readString(pidFile, StandardCharsets.ISO_8859_1)
                .lines()
                .findFirst()
                .filter(pid -> pid.matches("\\d{1,10}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)));
    }

    static void clear(Path cluster) throws IOException {
        Path pidFile = cluster.resolve("postmaster.pid");
        Optional<ProcessHandle> process = postmaster(pidFile);
        Optional<String> command = process.flatMap(p -> p.info().commandLine());
        if (command.isEmpty()) {
            return;
        }
        if (command.get().contains("postgres") && command.get().contains("-D " + cluster)) {
            stop(process.orElseThrow(), pidFile);
        } else if (!command.get().contains("postgres")) {
            // After a reboot the number can belong to a stranger, whom PostgreSQL would take for a running server.
            Files.delete(pidFile);
        }
    }

    private static void stop(ProcessHandle orphan, Path pidFile) throws IOException {
        LOG.info("Stopping the PostgreSQL that an earlier run left behind (process {})", orphan.pid());
        try {
            // SIGINT is PostgreSQL's fast shutdown. Java can send only SIGTERM, which waits for every client.
            new ProcessBuilder("sh", "-c", "kill -INT " + orphan.pid()).start().waitFor();
            Instant deadline = Instant.now().plus(PATIENCE);
            while (Files.exists(pidFile) && orphan.isAlive()) {
                if (Instant.now().isAfter(deadline)) {
                    throw new StartupException(
                            "The PostgreSQL of an earlier run (process " + orphan.pid() + ") does not stop.",
                            "Stop that process, and start Priory again.");
                }
                Thread.sleep(50);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while stopping PostgreSQL", e);
        }
    }
}
