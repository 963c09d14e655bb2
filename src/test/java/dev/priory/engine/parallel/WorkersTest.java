package dev.priory.engine.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void runsEveryTaskOnceEvenWhenNested(int threads) {
        var workers = Workers.of(threads);
        var runs = new AtomicIntegerArray(400);

        workers.forEach(20, i -> workers.forEach(20, j -> runs.incrementAndGet(20 * i + j)));

        assertThat(IntStream.range(0, 400).map(runs::get)).containsOnly(1);
        assertThat(workers.map(4, i -> i * i)).containsExactly(0, 1, 4, 9);
    }

    @Test
    void aFinishedCallKeepsNothingAliveWhileAllHelpersAreBusy() {
        int threads = Math.max(2, Runtime.getRuntime().availableProcessors()) + 1;
        var workers = Workers.of(threads);
        var together = new Phaser(threads);
        var freed = new AtomicBoolean();

        workers.forEach(threads, i -> {
            together.arriveAndAwaitAdvance();
            if (i == 0) {
                WeakReference<int[]> scratch = scratchOfACall(workers);
                System.gc();
                freed.set(scratch.get() == null);
            }
            together.arriveAndAwaitAdvance();
        });

        assertThat(freed).isTrue();
    }

    private static WeakReference<int[]> scratchOfACall(Workers workers) {
        int[] scratch = new int[2];
        workers.forEach(2, i -> scratch[i] = i);
        return new WeakReference<>(scratch);
    }

    @Test
    void rethrowsTheFailureOfATask() {
        assertThatThrownBy(() -> Workers.of(2).forEach(100, i -> Objects.checkIndex(i, 50)))
                .isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void stopsBetweenTasks() {
        var done = new AtomicInteger();
        var workers = new Workers(2, () -> done.get() >= 10);

        assertThatThrownBy(() -> workers.forEach(1000, i -> done.incrementAndGet()))
                .isInstanceOf(CancellationException.class);
        assertThat(done.get()).isBetween(10, 11);
    }
}
