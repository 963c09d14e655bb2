package dev.priory.estimation;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.task.SchedulableInstance;
import com.github.kagkarlsson.scheduler.task.TaskDescriptor;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Component;

/**
 * Puts tasks into db-scheduler's two queues, in the caller's transaction. A task holds nothing but its name.
 *
 * <p>Samplings take turns, as in start-time fair queueing (Goyal, Vin and Cheng, 1996). db-scheduler runs the task that was
 * due first, so turn k is written as the instant k milliseconds after 1970. An estimation's patients get the turns that follow
 * the queue's next one, and after a slice each goes behind its own estimation's others. Estimations so alternate, however many
 * patients each has.
 */
@Component
public class Queues {
    public record Queue(String table, TaskDescriptor<Void> task) {}

    public static final Queue ESTIMATIONS = new Queue("scheduled_tasks", TaskDescriptor.of("estimation"));
    public static final Queue SAMPLINGS = new Queue("sampling_tasks", TaskDescriptor.of("sampling"));

    private final SchedulerClient estimations;
    private final SchedulerClient samplings;
    private final JdbcClient jdbc;

    Queues(DataSource dataSource, JdbcClient jdbc) {
        var joining = new TransactionAwareDataSourceProxy(dataSource);
        this.estimations = SchedulerClient.Builder.create(joining)
                .tableName(ESTIMATIONS.table())
                .build();
        this.samplings = SchedulerClient.Builder.create(joining)
                .tableName(SAMPLINGS.table())
                .build();
        this.jdbc = jdbc;
    }

    void addEstimation(UUID id) {
        // Long due, so that no worker waits for it because its clock is behind this one.
        estimations.scheduleIfNotExists(ESTIMATIONS
                .task()
                .instance(id.toString())
                .scheduledTo(Instant.now().minusSeconds(3600)));
    }

    public void addSamplings(List<SamplingId> ids) {
        long next = jdbc.sql(
                        "select coalesce(extract(epoch from min(execution_time)) * 1000, 0)::bigint from sampling_tasks where not picked")
                .query(Long.class)
                .single();
        samplings.scheduleBatch(IntStream.range(0, ids.size())
                .<SchedulableInstance<?>>mapToObj(
                        i -> SAMPLINGS.task().instance(ids.get(i).text()).scheduledTo(Instant.ofEpochMilli(next + i))));
    }

    /** The turn that follows {@code turn}, for one of an estimation's {@code unfinished} samplings. */
    public static Instant nextTurn(Instant turn, int unfinished) {
        return turn.plusMillis(unfinished);
    }

    long samplings() {
        return jdbc.sql("select count(*) from sampling_tasks").query(Long.class).single();
    }

    /** Makes the caller's transaction wait for every other submission, in whichever process. */
    void lockSubmissions() {
        jdbc.sql("select 1 from pg_advisory_xact_lock(hashtext('estimation submissions'))")
                .query(row -> {});
    }
}
