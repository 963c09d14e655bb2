package dev.priory.bench;

import dev.priory.testing.Api;
import dev.priory.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A build of the service in a process of its own, with a heap of 2 GB and the options that it ships with. It speaks {@code /api/v1}. */
final class Contestant implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("priory-bench");
    private final String key = UUID.randomUUID().toString();
    private final List<String> program;
    private ServiceProcess process;

    private Contestant(List<String> program) throws IOException {
        this.program = program;
        process = start();
    }

    static Contestant release(String jar) throws IOException {
        return new Contestant(List.of("--add-modules=jdk.incubator.vector", "-XX:CICompilerCount=9", "-jar", jar));
    }

    static Contestant present() throws IOException {
        return new Contestant(Stream.concat(Stream.of("@jvm.options"), ServiceProcess.PRESENT_CODE.stream())
                .toList());
    }

    /** Waits until the service is up. */
    Api api() {
        return new Api(process.address(), key).v1();
    }

    /** A new process on the same database. */
    void restart() {
        process.close();
        process = start();
    }

    static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    private ServiceProcess start() {
        return new ServiceProcess(
                folder, List.of(ServiceProcess.java(), "-Xmx2g"), program, Map.of("PRIORY_ADMIN_KEY", key));
    }

    @Override
    public void close() throws IOException {
        process.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
