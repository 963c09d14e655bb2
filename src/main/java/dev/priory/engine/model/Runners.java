package dev.priory.engine.model;

import dev.priory.engine.ode.Batch;
import dev.priory.engine.ode.Integrator;
import dev.priory.engine.ode.RunEnd;
import dev.priory.engine.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Simulates one course in one scenario for many nodes, with a {@link Runner} for each lane. Not thread-safe. */
final class Runners implements Batch.Runs {
    final Batch batch;

    private final Supplier<Runner> newRunner;
    private final List<Runner> runners = new ArrayList<>();
    private final int[] nodeOf;
    private long mostSteps = Long.MAX_VALUE;
    private IntFunction<@Nullable RunEnd> starts = node -> null;
    private double[][] nodes = {};
    private int next;
    private int end;
    private ObjIntConsumer<Runner> onEnd = (runner, node) -> {};

    /** {@code times} ascend. */
    Runners(Scenario scenario, Timeline timeline, double[] times, Workers workers) {
        newRunner = () -> new Runner(scenario, timeline, times).verdictOnly().heed(workers);
        batch = new Batch(scenario.dynamics(timeline.dosedInputs).system);
        nodeOf = new int[batch.lanes()];
    }

    /** Lets the run of each node skip to its moment, if it has one. */
    Runners startingFrom(IntFunction<@Nullable RunEnd> moments) {
        starts = moments;
        return this;
    }

    void limitSteps(long steps) {
        mostSteps = steps;
    }

    /** Runs the nodes from {@code from} up to {@code to}. They reach {@code reader} in no fixed order. */
    void run(double[][] allNodes, int from, int to, ObjIntConsumer<Runner> reader) {
        nodes = allNodes;
        next = from;
        end = to;
        onEnd = reader;
        batch.run(this, to - from);
    }

    @Override
    public @Nullable Integrator next(int lane) {
        while (next < end) {
            if (lane == runners.size()) {
                runners.add(newRunner.get());
            }
            Runner runner = runners.get(lane);
            runner.limitSteps(mostSteps);
            nodeOf[lane] = next++;
            if (runner.start(nodes[nodeOf[lane]])) {
                RunEnd moment = starts.apply(nodeOf[lane]);
                if (moment != null) {
                    runner.integrator.skipTo(moment);
                }
                return runner.integrator;
            }
            ended(lane);
        }
        return null;
    }

    @Override
    public void ended(int lane) {
        onEnd.accept(runners.get(lane), nodeOf[lane]);
    }
}
