package dev.priory.bench;

import dev.priory.Priory;
import dev.priory.platform.security.AdminKey;
import dev.priory.platform.security.ReadyNotice;
import dev.priory.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;

/** The service in this JVM, on loopback, with a new embedded database that goes when it is closed. */
final class FreshService implements AutoCloseable {
    final Path folder;

    private final ConfigurableApplicationContext context;

    FreshService() throws IOException {
        folder = Files.createTempDirectory("priory-bench");
        context = SpringApplication.run(
                Priory.class,
                "--server.port=0",
                "--server.address=127.0.0.1",
                "--spring.datasource.url=",
                "--priory.admin-key=",
                "--priory.data-dir=" + folder.resolve("data"),
                "--logging.level.dev.priory=warn");
    }

    Api admin() {
        return new Api(
                context.getBean(ReadyNotice.class).address(),
                context.getBean(AdminKey.class).value());
    }

    @Override
    public void close() throws IOException {
        context.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
