package dev.priory.engine.model;

import dev.priory.engine.expression.ColumnRoutine;
import dev.priory.engine.ode.Batch;
import dev.priory.engine.ode.Integrator;
import dev.priory.engine.ode.ModalFlow;
import dev.priory.engine.ode.RunEnd;
import dev.priory.engine.parallel.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Simulates one course in one scenario for many nodes: in closed form where that is sound, and else with a {@link Runner}
 * for each lane. Not thread-safe.
 */
final class Runners implements Batch.Runs {
    final Batch batch;

    private final @Nullable ClosedFormRuns closedForm;

    /** Which nodes of the current block are solved. */
    private final boolean[] solved = new boolean[ColumnRoutine.LANES];

    private final Supplier<Runner> newRunner;
    private final List<Runner> runners = new ArrayList<>();
    private final int[] nodeOf;
    private final Deque<Integer> repeats = new ArrayDeque<>();
    private long mostSteps = Long.MAX_VALUE;
    private boolean toTheEnd;
    private IntFunction<@Nullable RunEnd> starts = node -> null;
    private double[][] nodes = {};
    private int first;
    private int unsolved;
    private int next;
    private int end;
    private ObjIntConsumer<Runner> onEnd = (runner, node) -> {};

    /** {@code times} ascend. */
    Runners(Scenario scenario, Timeline timeline, double[] times, Workers workers) {
        newRunner = () -> new Runner(scenario, timeline, times).heed(workers);
        batch = new Batch(scenario.dynamics(timeline.dosedInputs).system);
        nodeOf = new int[batch.lanes()];
        closedForm = ClosedFormRuns.of(scenario, timeline, times);
    }

    /** Lets the run of each node skip to its moment, if it has one. */
    Runners startingFrom(IntFunction<@Nullable RunEnd> moments) {
        starts = moments;
        return this;
    }

    boolean hasClosedForm() {
        return closedForm != null;
    }

    /** For a reader: runs a node that has just ended once more. There must be no closed form. */
    void repeat(int node) {
        repeats.add(node);
    }

    /** Lets no run end at a certain verdict, so that all measures are complete. */
    Runners toTheEnd() {
        toTheEnd = true;
        return this;
    }

    void limitSteps(long steps) {
        mostSteps = steps;
    }

    /** Runs a trial for the nodes from {@code from} up to {@code to}. They reach {@code reader} in no fixed order. */
    void run(double[][] allNodes, int from, int to, ObjIntConsumer<Runner> reader) {
        run(allNodes, from, to, null, reader);
    }

    /** The same for outputs. Where the closed form is sound, they reach {@code observer} alone. */
    void run(
            double[][] allNodes,
            int from,
            int to,
            ClosedFormRuns.@Nullable Observer observer,
            ObjIntConsumer<Runner> reader) {
        nodes = allNodes;
        onEnd = reader;
        next = from;
        if (closedForm == null) {
            end = to;
            batch.run(this, to - from);
            return;
        }
        for (first = from; first < to; first = end) {
            next = first;
            end = Math.min(to, first + solved.length);
            unsolved = 0;
            closedForm.run(
                    nodes,
                    first,
                    end - first,
                    observer == null ? ClosedFormRuns.Observer.NONE : observer,
                    flow -> take(flow, observer == null));
            if (unsolved > 0) {
                batch.run(this, unsolved);
            }
        }
    }

    private void take(ModalFlow flow, boolean adopts) {
        for (int lane = 0; lane < end - first; lane++) {
            solved[lane] = flow.isSound(lane);
            if (!solved[lane]) {
                unsolved++;
            } else if (adopts) {
                runner(0).adopt(nodes[first + lane], flow, lane);
                onEnd.accept(runner(0), first + lane);
            }
        }
    }

    private Runner runner(int lane) {
        if (lane == runners.size()) {
            runners.add(toTheEnd ? newRunner.get() : newRunner.get().verdictOnly());
        }
        return runners.get(lane);
    }

    @Override
    public @Nullable Integrator next(int lane) {
        while (next < end || !repeats.isEmpty()) {
            if (closedForm != null && solved[next - first]) {
                next++;
                continue;
            }
            Runner runner = runner(lane);
            runner.limitSteps(mostSteps);
            nodeOf[lane] = next < end ? next++ : repeats.remove();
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
