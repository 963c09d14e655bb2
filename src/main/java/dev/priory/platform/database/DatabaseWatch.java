package dev.priory.platform.database;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/**
 * Knows whether the database answers, so that requests and probes need not wait to find out. It asks over a connection of
 * its own, because a busy pool is no outage. The bean's name makes it the health endpoint's {@code db}.
 */
@Component("dbHealthIndicator")
public final class DatabaseWatch implements HealthIndicator, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseWatch.class);
    private static final int PERIOD_MILLIS = 500;
    private static final int PATIENCE_SECONDS = 10;

    /** No connection could be made, or the server is stopping or starting. Any other refusal shows that it is there. */
    private static final Pattern DOWN = Pattern.compile("08...|57P..");

    private final HikariDataSource pool;
    private final Optional<EmbeddedDatabase> embedded;
    private final int patienceSeconds;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("database-watch-"));
    private final ScheduledFuture<?> checks;
    private @Nullable Connection connection;
    private volatile boolean up = true;

    @Autowired
    DatabaseWatch(HikariDataSource pool, Optional<EmbeddedDatabase> embedded) {
        this(pool, embedded, PATIENCE_SECONDS);
    }

    DatabaseWatch(HikariDataSource pool, Optional<EmbeddedDatabase> embedded, int patienceSeconds) {
        this.patienceSeconds = patienceSeconds;
        this.pool = pool;
        this.embedded = embedded;
        checks = thread.scheduleWithFixedDelay(this::check, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    public boolean isUp() {
        return up;
    }

    @Override
    public Health health() {
        return (up ? Health.up() : Health.down()).build();
    }

    private void check() {
        boolean answers = answers();
        if (answers && !up) {
            renewPool();
            LOG.info("The database answers again");
        } else if (up && !answers) {
            LOG.error("The database cannot be reached. Requests get a 503 until it can");
        }
        up = answers;
        if (!answers) {
            embedded.ifPresent(EmbeddedDatabase::revive);
        }
    }

    private boolean answers() {
        try {
            if (connection == null || !isAlive(connection)) {
                disconnect();
                var properties = new Properties();
                properties.putAll(pool.getDataSourceProperties());
                Optional.ofNullable(pool.getUsername()).ifPresent(user -> properties.put("user", user));
                Optional.ofNullable(pool.getPassword()).ifPresent(password -> properties.put("password", password));
                properties.put("socketTimeout", String.valueOf(patienceSeconds));
                connection = DriverManager.getConnection(pool.getJdbcUrl(), properties);
            }
            return true;
        } catch (SQLException e) {
            return !DOWN.matcher(String.valueOf(e.getSQLState())).matches();
        }
    }

    /**
     * A server that has vanished, as in a failover, closes nothing. Requests and the queues' threads would wait for it for up
     * to hours, even with its successor there. So silence on this connection ends all the others.
     */
    private boolean isAlive(Connection watched) throws SQLException {
        long start = System.nanoTime();
        if (watched.isValid(patienceSeconds)) {
            return true;
        }
        if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(patienceSeconds) * 0.9) {
            LOG.warn(
                    "The database has been silent for {} seconds, so all connections to it are closed",
                    patienceSeconds);
            DatabaseSockets.closeAll(pool.getDataSourceProperties().getProperty("socketFactoryArg", ""));
            renewPool();
        }
        return false;
    }

    private void renewPool() {
        Optional.ofNullable(pool.getHikariPoolMXBean()).ifPresent(running -> running.softEvictConnections());
    }

    private void disconnect() throws SQLException {
        Connection old = connection;
        connection = null;
        if (old != null) {
            old.close();
        }
    }

    @Override
    public void close() throws SQLException, InterruptedException {
        checks.cancel(false);
        thread.shutdown();
        if (thread.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            disconnect();
        }
    }
}
