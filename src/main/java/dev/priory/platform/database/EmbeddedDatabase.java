package dev.priory.platform.database;

import com.zaxxer.hikari.HikariDataSource;
import dev.priory.platform.PrivateFiles;
import dev.priory.platform.StartupException;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A real PostgreSQL in the data directory: durable, on loopback only, and behind a password.
 *
 * <p>The library is made for tests. By default it turns fsync off, trusts every local user and deletes the data on
 * close, and each of those is undone here.
 */
public final class EmbeddedDatabase implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedDatabase.class);
    private static final String USER = "postgres";

    private final FileChannel lock;
    private final EmbeddedPostgres postgres;
    private final String password;
    private final Path cluster;
    private boolean closed;

    private EmbeddedDatabase(FileChannel lock, EmbeddedPostgres postgres, String password, Path cluster) {
        this.lock = lock;
        this.postgres = postgres;
        this.password = password;
        this.cluster = cluster;
    }

    public static EmbeddedDatabase start(Path dataDirectory) throws IOException {
        PrivateFiles.createDirectory(dataDirectory);
        Path home = dataDirectory.toRealPath();
        FileChannel lock = lock(home);
        try {
            Path cluster = home.resolve("postgres");
            Path passwordFile = home.resolve("postgres.password");
            if (Files.exists(cluster.resolve("PG_VERSION")) && !Files.exists(passwordFile)) {
                throw new StartupException(
                        "The database in " + cluster + " has lost its password file, " + passwordFile + ".",
                        "Restore that file from the same backup as the database.");
            }
            String password = PrivateFiles.secret(passwordFile);
            OrphanGuard.clear(cluster);
            EmbeddedPostgres postgres = EmbeddedPostgres.builder()
                    .setDataDirectory(cluster)
                    .setCleanDataDirectory(false)
                    .setOverrideWorkingDirectory(
                            home.resolve("postgres-binaries").toFile())
                    .setServerConfig("fsync", "on")
                    .setServerConfig("synchronous_commit", "on")
                    .setServerConfig("listen_addresses", "127.0.0.1")
                    .setServerConfig("unix_socket_directories", "")
                    .setServerConfig("logging_collector", "on")
                    .setServerConfig("log_filename", "postgresql-%a.log")
                    .setServerConfig("log_truncate_on_rotation", "on")
                    // The details of an error quote the row, which may be a patient's.
                    .setServerConfig("log_error_verbosity", "terse")
                    // Each of these reaches initdb as --key=value.
                    .setLocaleConfig("auth", "scram-sha-256")
                    .setLocaleConfig("pwfile", passwordFile.toString())
                    .setLocaleConfig("locale", "C")
                    .setConnectConfig("password", password)
                    .setPGStartupWait(Duration.ofMinutes(5))
                    // Spring stops the scheduler and the pool first, and then calls close.
                    .setRegisterShutdownHook(false)
                    .start();
            return new EmbeddedDatabase(lock, postgres, password, cluster);
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** The operating system releases this lock when the process ends, however it ends. */
    private static FileChannel lock(Path home) throws IOException {
        var channel =
                FileChannel.open(home.resolve("priory.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean locked;
        try {
            locked = channel.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            locked = false;
        }
        if (!locked) {
            channel.close();
            throw new StartupException(
                    "Another Priory is using the data directory " + home + ".",
                    "Stop it, or set PRIORY_DATA_DIR to another directory.");
        }
        return channel;
    }

    String jdbcUrl() {
        return "jdbc:postgresql://127.0.0.1:" + postgres.getPort() + "/postgres";
    }

    HikariDataSource newPool() {
        var pool = new HikariDataSource();
        pool.setJdbcUrl(jdbcUrl());
        pool.setUsername(USER);
        pool.setPassword(password);
        return pool;
    }

    /** Starts the server again, with the same options and port, if it has ended. */
    synchronized void revive() {
        try {
            if (closed || OrphanGuard.isServing(cluster)) {
                return;
            }
            LOG.warn("The embedded PostgreSQL has ended, and is started again");
            // PostgreSQL keeps its last command line in this file, and pg_ctl restarts from it.
            String commandLine = Files.readString(cluster.resolve("postmaster.opts"));
            Path pgCtl = Path.of(commandLine.substring(0, commandLine.indexOf(" \"")))
                    .resolveSibling("pg_ctl");
            var command = new ArrayList<String>(
                    "root".equals(System.getProperty("user.name")) ? List.of("unshare", "-U") : List.of());
            command.addAll(List.of(pgCtl.toString(), "restart", "--wait", "-D", cluster.toString()));
            new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(cluster.resolve("log/restart.log").toFile())
                    .start()
                    .waitFor();
        } catch (IOException e) {
            LOG.error("The embedded PostgreSQL cannot be started again", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        try (lock) {
            postgres.close();
        }
    }
}
