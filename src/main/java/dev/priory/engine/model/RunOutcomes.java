package dev.priory.engine.model;

import java.util.Arrays;

/** How each node's run went, beyond what its values show. Threads may fill in different nodes. */
public final class RunOutcomes {
    private static final byte FAILED = 1;
    private static final byte UNBOUNDED = 2;

    private final byte[] marks;

    RunOutcomes(int nodeCount) {
        this(new byte[nodeCount]);
    }

    private RunOutcomes(byte[] marks) {
        this.marks = marks;
    }

    void note(int node, Runner runner) {
        marks[node] = (byte) ((runner.completed() ? 0 : FAILED) | (runner.unbounded() ? UNBOUNDED : 0));
    }

    /** Whether the run stopped before its end. One that reached it may still have undefined values. */
    public boolean failed(int node) {
        return (marks[node] & FAILED) != 0;
    }

    /** Whether a state grew without bound under steady-state doses. The run went on from where millions of them leave it. */
    public boolean unbounded(int node) {
        return (marks[node] & UNBOUNDED) != 0;
    }

    public double unboundedWeight(double[] weights) {
        double sum = 0;
        for (int k = 0; k < marks.length; k++) {
            if (unbounded(k)) {
                sum += weights[k];
            }
        }
        return sum;
    }

    RunOutcomes select(int[] nodes) {
        byte[] kept = new byte[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            kept[i] = marks[nodes[i]];
        }
        return new RunOutcomes(kept);
    }

    RunOutcomes followedBy(RunOutcomes other) {
        byte[] both = Arrays.copyOf(marks, marks.length + other.marks.length);
        System.arraycopy(other.marks, 0, both, marks.length, other.marks.length);
        return new RunOutcomes(both);
    }
}
