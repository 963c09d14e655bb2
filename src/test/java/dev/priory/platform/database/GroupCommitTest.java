package dev.priory.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.priory.testing.TestService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;

class GroupCommitTest {
    private static final String INSERT = "with work as (select 1) insert into grouped.child values (?, ?)";
    private static final int LOCKED = 0;
    private static final int FREE = 1;
    private static final int MISSING = 2;

    private final JdbcTemplate jdbc = TestService.bean(JdbcTemplate.class);
    private final TransactionTemplate transaction = TestService.bean(TransactionTemplate.class);
    private final GroupCommit commits = new GroupCommit(jdbc, INSERT, Duration.ofMinutes(1));

    @BeforeEach
    void createTables() {
        jdbc.execute("""
                create schema grouped;
                create table grouped.parent (id int primary key);
                create table grouped.child (id int check (id >= 0), parent int references grouped.parent deferrable initially deferred);
                insert into grouped.parent values (0), (1)""");
    }

    @AfterEach
    void dropTables() {
        jdbc.execute("drop schema grouped cascade");
    }

    /** Returns once the thread is waiting for its turn, or has ended. */
    private static FutureTask<Boolean> start(GroupCommit through, int id, int parent) {
        var task = new FutureTask<>(() -> through.write(id, parent), true);
        var thread = new Thread(task);
        thread.start();
        await().pollInterval(Duration.ofMillis(1))
                .until(() -> parent == LOCKED || task.isDone() || thread.getState() == Thread.State.TIMED_WAITING);
        return task;
    }

    /** Holds row 0 up while {@code meanwhile} runs. */
    private void behindALock(GroupCommit through, Runnable meanwhile) throws Exception {
        FutureTask<Boolean> first = transaction.execute(status -> {
            jdbc.queryForList("select * from grouped.parent where id = ? for update", LOCKED);
            FutureTask<Boolean> blocked = start(through, 0, LOCKED);
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> !jdbc.queryForList(
                                    "select 1 from pg_locks where not granted and pg_backend_pid() = any (pg_blocking_pids(pid))")
                            .isEmpty());
            meanwhile.run();
            return blocked;
        });
        assertThat(first.get(30, TimeUnit.SECONDS)).isTrue();
    }

    private List<Integer> stored() {
        return jdbc.queryForList("select id from grouped.child order by id", Integer.class);
    }

    @Test
    void rowsThatWaitTogetherShareACommit() throws Exception {
        var tasks = new ArrayList<FutureTask<Boolean>>();

        behindALock(commits, () -> IntStream.rangeClosed(1, 70).forEach(id -> tasks.add(start(commits, id, FREE))));

        assertThat(tasks).allSatisfy(task -> assertThat(task).succeedsWithin(Duration.ofSeconds(30)));
        assertThat(stored()).isEqualTo(IntStream.rangeClosed(0, 70).boxed().toList());
        assertThat(jdbc.queryForList(
                        "select count(*) from grouped.child group by xmin::text order by min(id)", Integer.class))
                .containsExactly(1, 64, 6);
    }

    /** A check fails in the middle of the batch, and a deferred key at its commit. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRefusedRowFailsAloneAndNoOtherIsStoredTwice(boolean deferred) throws Exception {
        var tasks = new ArrayList<FutureTask<Boolean>>();

        behindALock(commits, () -> {
            IntStream.range(1, 64).forEach(id -> tasks.add(start(commits, id, FREE)));
            tasks.add(deferred ? start(commits, 64, MISSING) : start(commits, -1, FREE));
        });

        assertThatThrownBy(tasks.get(63)::get).hasCauseInstanceOf(DataIntegrityViolationException.class);
        assertThat(tasks.subList(0, 63)).allSatisfy(task -> assertThat(task).succeedsWithin(Duration.ofSeconds(30)));
        assertThat(stored()).isEqualTo(IntStream.range(0, 64).boxed().toList());
    }

    @Test
    void aBlockedWriteHoldsNobodyElseForLong() throws Exception {
        var impatient = new GroupCommit(jdbc, INSERT, Duration.ofMillis(20));

        behindALock(impatient, () -> assertThat(start(impatient, 1, FREE)).succeedsWithin(Duration.ofSeconds(30)));

        assertThat(stored()).containsExactly(0, 1);
    }

    @Test
    void aRowWithinATransactionIsRolledBackWithIt() throws Exception {
        behindALock(commits, () -> {
            commits.write(1, FREE);
            jdbc.execute("savepoint before_second");
            commits.write(2, FREE);
            jdbc.execute("rollback to savepoint before_second");
        });

        assertThat(stored()).containsExactly(0, 1);
    }
}
