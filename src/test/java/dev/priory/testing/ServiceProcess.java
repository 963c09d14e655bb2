package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.Priory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;

/** The service in a process of its own, on loopback and a free port, with none of the developer's settings. */
public final class ServiceProcess implements AutoCloseable {
    /** For a process that starts fast, and computes slowly. */
    public static final List<String> BRISK = List.of(
            java(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote",
            "-XX:+UseSerialGC",
            "-Xmx1g");

    public static final Pattern ADDRESS = Pattern.compile("Priory is serving.*?(http://[\\d.:]+)");

    /** What follows the JVM's options, to run the code under test. */
    public static final List<String> PRESENT_CODE =
            List.of("-cp", System.getProperty("java.class.path"), Priory.class.getName());

    private final Process process;
    private final Path log;

    /** Returns before the service is up. {@code command} ends with the JVM's options. */
    public ServiceProcess(Path scratch, List<String> command, Map<String, String> variables) {
        this(scratch, command, PRESENT_CODE, variables);
    }

    public ServiceProcess(Path scratch, List<String> command, List<String> program, Map<String, String> variables) {
        var builder = new ProcessBuilder(new ArrayList<>(command));
        builder.command().addAll(program);
        builder.environment().keySet().removeIf(name -> name.startsWith("PRIORY_") || name.startsWith("SPRING_"));
        builder.environment().put("PRIORY_PORT", "0");
        builder.environment().put("PRIORY_DATA_DIR", scratch.resolve("data").toString());
        builder.environment().putAll(variables);
        try {
            log = Files.createTempFile(scratch, "service", ".log");
            process = builder.redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** Waits until the service is up. */
    public String address() {
        Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .until(() -> !process.isAlive() || ADDRESS.matcher(log()).find());
        Matcher address = ADDRESS.matcher(log());
        assertThat(address.find()).as(log()).isTrue();
        return address.group(1);
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Once the service is up, holds all its threads to one core. */
    public void pinTo(int core) throws IOException {
        address();
        Process taskset = new ProcessBuilder("taskset", "-apc", String.valueOf(core), String.valueOf(process.pid()))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(taskset.onExit().join().exitValue())
                .as("the exit status of taskset")
                .isZero();
    }

    /** SIGKILL. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** SIGTERM. Returns whether that was enough. */
    public boolean stop() {
        process.destroy();
        process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join();
        return !process.isAlive();
    }

    @Override
    public void close() {
        if (!stop()) {
            kill();
        }
    }
}
