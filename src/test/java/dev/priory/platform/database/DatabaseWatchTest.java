package dev.priory.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

import com.zaxxer.hikari.HikariDataSource;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import jdk.net.ExtendedSocketOptions;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;

/** Reaches the shared database through a relay, which can fall silent as a server does that has lost its power. */
class DatabaseWatchTest {
    private final HikariDataSource shared = TestService.bean(HikariDataSource.class);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> relayed = new CopyOnWriteArrayList<>();
    private final List<Socket> silent = new CopyOnWriteArrayList<>();

    @AfterEach
    void stop() throws IOException {
        threads.shutdownNow();
        for (Socket socket : relayed) {
            socket.close();
        }
    }

    @Test
    @Slow
    void aFailoverFreesWhoeverWaitsForTheOldServer() throws Exception {
        try (var relay = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
                HikariDataSource pool = poolThrough(relay);
                var watch = new DatabaseWatch(pool, Optional.empty(), 1)) {
            var jdbc = new JdbcTemplate(pool);
            Future<?> waiting = threads.submit(() -> jdbc.execute("select pg_sleep(60) as waiting_for_failover"));
            Awaitility.await().atMost(Duration.ofSeconds(30)).until(() -> sleeping(waiting) && watching());

            silent.addAll(relayed);

            assertThat(waiting)
                    .failsWithin(Duration.ofSeconds(30))
                    .withThrowableOfType(ExecutionException.class)
                    .withCauseInstanceOf(DataAccessResourceFailureException.class);
            Awaitility.await()
                    .atMost(Duration.ofSeconds(30))
                    .ignoreExceptions()
                    .until(() -> watch.isUp() && jdbc.queryForObject("select true", Boolean.class));
        }
    }

    @Test
    void eachEndSoonProbesAnIdleConnection() throws IOException {
        try (Socket socket = new DatabaseSockets("unused").createSocket()) {
            assertThat(socket.getOption(ExtendedSocketOptions.TCP_KEEPIDLE)).isLessThan(30);
        }
        assertThat(new JdbcTemplate(shared)
                        .queryForList(
                                "select name from pg_settings where name like 'tcp%' and source = 'session'",
                                String.class))
                .contains("tcp_keepalives_idle", "tcp_keepalives_interval", "tcp_keepalives_count", "tcp_user_timeout");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aRefusalThatMeetsALostConnectionStaysOutOfTheLog(CapturedOutput log) {
        assertThatRuntimeException()
                .isThrownBy(() -> TestService.bean(TransactionTemplate.class).executeWithoutResult(status -> {
                    assertThatRuntimeException()
                            .isThrownBy(() ->
                                    new JdbcTemplate(shared).execute("select pg_terminate_backend(pg_backend_pid())"));
                    throw new IllegalArgumentException("Patient/MRN4711");
                }))
                .withMessageContaining("rollback");

        assertThat(log.getAll()).contains("57P01").doesNotContain("MRN4711");
    }

    private boolean watching() {
        return count("state = 'idle' and query_start is not null") > 0;
    }

    private boolean sleeping(Future<?> waiting) {
        return waiting.isDone() || count("wait_event = 'PgSleep'") > 0;
    }

    private int count(String condition) {
        return new JdbcTemplate(shared)
                .queryForObject(
                        "select count(*) from pg_stat_activity where application_name = 'relayed' and " + condition,
                        Integer.class);
    }

    private HikariDataSource poolThrough(ServerSocket relay) {
        URI server = URI.create(shared.getJdbcUrl().substring("jdbc:".length()));
        var unused = threads.submit(() -> {
            while (!relay.isClosed()) {
                Socket client = relay.accept();
                var upstream = new Socket(server.getHost(), server.getPort());
                relayed.addAll(List.of(client, upstream));
                threads.execute(() -> pass(client, upstream));
                threads.execute(() -> pass(upstream, client));
            }
            return null;
        });
        var pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:postgresql://127.0.0.1:" + relay.getLocalPort() + server.getPath());
        pool.setUsername(shared.getUsername());
        pool.setPassword(shared.getPassword());
        pool.setMaximumPoolSize(1);
        pool.setDataSourceProperties(shared.getDataSourceProperties());
        pool.addDataSourceProperty("socketFactoryArg", "relayed");
        pool.addDataSourceProperty("ApplicationName", "relayed");
        return pool;
    }

    private void pass(Socket from, Socket to) {
        byte[] buffer = new byte[8192];
        try {
            for (int read = from.getInputStream().read(buffer);
                    read >= 0;
                    read = from.getInputStream().read(buffer)) {
                if (!silent.contains(from)) {
                    to.getOutputStream().write(buffer, 0, read);
                }
            }
        } catch (IOException closed) {
            silent.add(to);
        }
    }
}
