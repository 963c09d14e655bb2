package dev.priory.engine.model;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Simulates one course at fixed sites, for several nodes at once. A node's result does not depend on the others, on its
 * place in the batch or on the machine's vectors. Not thread-safe.
 */
public final class BatchSimulator {
    final Runners runners;

    private final SiteTable table;
    private final List<double[]> outputs = new ArrayList<>();
    private final BitSet completed = new BitSet();

    BatchSimulator(Model model, Scenario scenario, Timeline timeline, List<Site> sites) {
        table = new SiteTable(model, scenario.dynamics(timeline.dosedInputs), sites);
        runners = new Runners(scenario, timeline, table.times, Workers.of(1));
    }

    /**
     * How many nodes run side by side. Batches of several times this waste least. It differs between machines, so results
     * must not depend on it.
     */
    public int lanes() {
        return runners.batch.lanes();
    }

    /**
     * Lanes come into use by themselves, some seconds after a model has proved busy. This waits for them instead, and
     * returns whether the machine and the model allow them. Only the speed depends on it.
     */
    public boolean awaitLanes() {
        return runners.batch.awaitLanes();
    }

    /** From now on, a node fails once it has used this many steps, rejected ones included. */
    public void limitSteps(long steps) {
        if (steps < 1) {
            throw new IllegalArgumentException("steps must be at least 1: " + steps);
        }
        runners.limitSteps(steps);
    }

    /** Simulates the first {@code count} nodes. */
    public void run(double[][] nodes, int count) {
        run(nodes, count, node -> false);
    }

    /** The same, but {@code again} reads each node's result as it comes. Where it answers true, it has changed that node, which then runs once more. */
    public void run(double[][] nodes, int count, IntPredicate again) {
        while (outputs.size() < count) {
            outputs.add(new double[table.size()]);
        }
        if (!runners.hasClosedForm()) {
            runners.run(nodes, 0, count, (runner, node) -> {
                take(runner, node);
                if (again.test(node)) {
                    runners.repeat(node);
                }
            });
            return;
        }
        // The closed form takes as long for one node as for another, so they go in rounds.
        int[] open = IntStream.range(0, count).toArray();
        while (open.length > 0) {
            completed.set(0, count);
            runners.run(
                    nodes,
                    0,
                    count,
                    (time, flow, first, lanes) -> table.scatter(time, flow, outputs, first, lanes),
                    this::take);
            open = Arrays.stream(open).filter(again).toArray();
        }
    }

    private void take(Runner runner, int node) {
        completed.set(node, runner.completed());
        System.arraycopy(runner.outputs, 0, outputs.get(node), 0, runner.outputs.length);
    }

    /** Whether a node of the last batch reached the last site. */
    public boolean completed(int node) {
        return completed.get(node);
    }

    /** NaN at the sites that the node did not reach. */
    public double value(int node, int site) {
        return table.value(outputs.get(node), site);
    }

    /** The model's error sd at a site, for the reading {@code observed}. */
    public double sd(int node, int site, double observed) {
        return table.sd(outputs.get(node), site, observed);
    }
}
