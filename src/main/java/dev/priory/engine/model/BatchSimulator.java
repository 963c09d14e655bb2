package dev.priory.engine.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Simulates one course at fixed sites, for several nodes at once. A node's result does not depend on the others, on its
 * place in the batch or on the machine's vectors. Not thread-safe.
 */
public final class BatchSimulator {
    private final Simulator simulator;
    private final List<double[]> outputs = new ArrayList<>();
    private final BitSet completed = new BitSet();

    BatchSimulator(Simulator simulator) {
        this.simulator = simulator;
    }

    /**
     * How many nodes run side by side. Batches of a multiple of this waste least. It differs between machines, so results
     * must not depend on it.
     */
    public int lanes() {
        return 1;
    }

    /** From now on, a node fails once it has used this many steps, rejected ones included. */
    public void limitSteps(long steps) {
        if (steps < 1) {
            throw new IllegalArgumentException("steps must be at least 1: " + steps);
        }
        simulator.runner.limitSteps(steps);
    }

    /** Simulates the first {@code count} nodes. */
    public void run(double[][] nodes, int count) {
        double[] latest = simulator.runner.outputs;
        for (int node = 0; node < count; node++) {
            if (node == outputs.size()) {
                outputs.add(new double[latest.length]);
            }
            completed.set(node, simulator.run(nodes[node]));
            System.arraycopy(latest, 0, outputs.get(node), 0, latest.length);
        }
    }

    /** Whether a node of the last batch reached the last site. */
    public boolean completed(int node) {
        return completed.get(node);
    }

    /** NaN at the sites that the node did not reach. */
    public double value(int node, int site) {
        return simulator.value(outputs.get(node), site);
    }

    /** The model's error sd at a site, for the reading {@code observed}. */
    public double sd(int node, int site, double observed) {
        return simulator.sd(outputs.get(node), site, observed);
    }
}
