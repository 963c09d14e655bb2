package dev.priory.testing;

import dev.priory.Priory;
import dev.priory.platform.security.AdminKey;
import dev.priory.platform.security.ReadyNotice;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.FileSystemUtils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/**
 * The one running service that all HTTP tests share, started at its first use. Its database is Testcontainers'
 * PostgreSQL where Docker answers, and else the embedded one. Tests keep apart by using ids of their own.
 */
public final class TestService {
    public static final int MAX_BODY_BYTES = 4_000_000;

    public static final Issuer ISSUER = new Issuer();

    /** The time at which an EHR's dates are judged. It stands still, so that tests' records never grow old. */
    public static final Instant PRESENT = Instant.parse("2026-03-04T00:00:00Z");

    private static final AtomicInteger IDS = new AtomicInteger();
    private static final ConfigurableApplicationContext CONTEXT = start();

    private TestService() {}

    public static Api api() {
        return new Api(bean(ReadyNotice.class).address(), bean(AdminKey.class).value());
    }

    public static <T> T bean(Class<T> type) {
        return CONTEXT.getBean(type);
    }

    public static <T> T bean(String name, Class<T> type) {
        return CONTEXT.getBean(name, type);
    }

    public static String newId(String prefix) {
        return prefix + "-" + IDS.incrementAndGet();
    }

    private static ConfigurableApplicationContext start() {
        Path data = Path.of("target", "test-data", UUID.randomUUID().toString()).toAbsolutePath();
        var arguments = new ArrayList<>(List.of(
                "--server.port=0",
                "--logging.level.dev.priory=warn",
                "--server.address=127.0.0.1",
                "--priory.admin-key=",
                "--priory.slice=300ms",
                "--priory.oidc.issuer=" + ISSUER.url(),
                "--priory.oidc.audience=" + Issuer.AUDIENCE,
                "--priory.dashboard.client-id=" + Issuer.CLIENT,
                "--priory.dashboard.client-secret=" + Issuer.CLIENT_SECRET,
                "--priory.data-dir=" + data,
                "--priory.max-body-size=" + MAX_BODY_BYTES));
        arguments.addAll(CdsClient.settings());
        if (DockerClientFactory.instance().isDockerAvailable()) {
            var postgres = new PostgreSQLContainer("postgres:17-alpine");
            postgres.start();
            arguments.add("--spring.datasource.url=" + postgres.getJdbcUrl());
            arguments.add("--spring.datasource.username=" + postgres.getUsername());
            arguments.add("--spring.datasource.password=" + postgres.getPassword());
        } else {
            // Never the database that a developer's environment may name.
            arguments.add("--spring.datasource.url=");
        }
        SpringApplication.getShutdownHandlers().add(() -> FileSystemUtils.deleteRecursively(data.toFile()));
        var application = new SpringApplication(Priory.class);
        application.addInitializers((GenericApplicationContext context) -> context.registerBean(
                "stillClock", InstantSource.class, () -> InstantSource.fixed(PRESENT), bean -> bean.setPrimary(true)));
        return application.run(arguments.toArray(String[]::new));
    }
}
