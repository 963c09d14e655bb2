package dev.priory.engine.ode;

import dev.priory.engine.expression.LaneCode;
import dev.priory.engine.expression.Lanes;
import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between lanes and scalar code for the batches of one system. Getting lanes optimised costs as much as millions
 * of steps. So batches start out scalar, a system that proves busy gets its lanes ready in the background, and batches
 * change over once they are. Thread-safe.
 */
final class LaneSwitch {
    /** More than one forecast takes, so that a system made for one request costs no compiling. */
    private static final long STEPS_BEFORE_LANES = 1_500_000;

    /** One thread, which ends when it is idle. HotSpot would not optimise several systems any faster. */
    private static final Executor BACKGROUND =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                var thread = new Thread(work, "lane-warm-up");
                thread.setDaemon(true);
                return thread;
            });

    private static final System.Logger LOG = System.getLogger(LaneSwitch.class.getName());

    private final OdeSystem system;
    private final AtomicLong scalarSteps = new AtomicLong();
    private volatile @Nullable LaneStep ready;

    /** Null until lanes are wanted. If it ends without making them ready, the system stays scalar. */
    private @Nullable CompletableFuture<Void> warmUp;

    /** Only the background thread touches this. */
    private @Nullable LaneStep compiled;

    LaneSwitch(OdeSystem system) {
        this.system = system;
    }

    /** The step in lanes, if it is ready. */
    @Nullable
    LaneStep ready() {
        return ready;
    }

    /** Takes note of steps that lanes would have taken faster. */
    void missed(long steps) {
        if (scalarSteps.addAndGet(steps) >= STEPS_BEFORE_LANES) {
            var unused = request();
        }
    }

    /** Waits until the lanes are ready, and returns whether they are. */
    boolean await() {
        request().join();
        return ready != null;
    }

    /** Goes back to scalar code, until the system has proved busy again. */
    synchronized void cooled() {
        if (ready != null) {
            ready = null;
            warmUp = null;
            scalarSteps.set(0);
        }
    }

    private synchronized CompletableFuture<Void> request() {
        if (warmUp == null) {
            warmUp = CompletableFuture.runAsync(this::getReady, BACKGROUND).exceptionally(failure -> {
                LOG.log(System.Logger.Level.WARNING, "A model runs without vector lanes", failure);
                return null;
            });
        }
        return warmUp;
    }

    private void getReady() {
        if (compiled != null && compiled.path == StepPath.LANES && compiled.warmUp(Lanes.SURE_TO_OPTIMISE)) {
            ready = compiled;
            return;
        }
        for (int pieceSize : LaneCode.PIECE_SIZES) {
            compiled = new LaneStep(system.rodas(), new LaneCode(system.equations.graph(), pieceSize));
            if (compiled.warmUp(Lanes.SURE_TO_OPTIMISE || pieceSize == Collections.min(LaneCode.PIECE_SIZES))) {
                if (compiled.path != StepPath.LANES) {
                    LOG.log(
                            System.Logger.Level.WARNING,
                            "A model runs up to twice as slowly as it could, in vector pieces of " + pieceSize
                                    + ". Start Java with the options in jvm.options");
                }
                ready = compiled;
                return;
            }
        }
        throw new IllegalStateException("the virtual machine did not optimise its vector code");
    }
}
