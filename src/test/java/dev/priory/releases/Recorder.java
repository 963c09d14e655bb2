package dev.priory.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.CdsClient;
import dev.priory.testing.Cluster;
import dev.priory.testing.ServiceProcess;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.awaitility.Awaitility;

/** Writes a {@link Release}, for {@code releases/add}. The arguments are its commit, its jar and the folder to write. */
final class Recorder {
    private static final List<String> JVM =
            List.of(ServiceProcess.java(), "--add-modules=jdk.incubator.vector", "-Xmx1g");

    private Recorder() {}

    public static void main(String[] arguments) throws Exception {
        Path jar = Path.of(arguments[1]);
        var release = new Release(Path.of(arguments[2]));
        var program = new ArrayList<>(List.of("-jar", jar.toString()));
        program.addAll(CdsClient.settings());
        try (var cluster = new Cluster(Map.of());
                FileSystem contents = FileSystems.newFileSystem(jar)) {
            ServiceProcess worker = cluster.start("worker", JVM, program);
            Api api = cluster.api(cluster.start("api", JVM, program));
            var scenario = new Scenario(api);
            scenario.fill();
            List<String> fixedRequests =
                    List.of(stopWhileSampling(cluster, worker, scenario), scenario.queueFixedRequest());
            String defaultRequest = scenario.queueDefaultRequest();
            Map<String, String> cookies = scenario.signIn();

            Tables.dump(cluster.jdbc(), release.tables());
            release.write(new Release.Manifest(
                    arguments[0],
                    Release.migrationsIn(contents.getPath("BOOT-INF/classes/db/migration")),
                    new TreeMap<>(cookies),
                    Scenario.TO_DELETE.values().stream().sorted().toList()));

            // ReleasesTest takes the same steps in the same order.
            release.write(Release.READS, Questions.reads(api, scenario.keys().values()));
            release.write(Release.COMPUTATIONS, Questions.computations(api));
            release.write(Release.DELETIONS, Questions.deletions(api));
            Tables.bringToThePresent(cluster.jdbc());
            cluster.start("worker", JVM, program);
            var jobs = new ArrayList<FinishedJob>();
            fixedRequests.forEach(path -> jobs.add(new FinishedJob(path, FinishedJob.resultOf(api, path))));
            jobs.add(new FinishedJob(defaultRequest, null));
            release.write(Release.QUEUE, jobs);
        }
    }

    /** Leaves an estimation as a busy worker would: running, with its patients' tasks queued. A trigger puts those off. */
    private static String stopWhileSampling(Cluster cluster, ServiceProcess worker, Scenario scenario) {
        cluster.jdbc().sql("""
                create function put_off() returns trigger language plpgsql as
                'begin new.execution_time = now() + interval ''1 day''; return new; end';
                create trigger put_off before insert on sampling_tasks for each row execute function put_off()""").update();
        String estimation = scenario.submitLongerChains();
        Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> cluster.count("sampling_tasks") > 0);
        assertThat(worker.stop()).isTrue();
        cluster.jdbc().sql("drop function put_off cascade").update();
        return estimation;
    }
}
