package dev.priory.engine.expression;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Interprets its assignments until that has cost as much as compiling them would, and runs compiled code from then on.
 * Both give the same bits. A treatment that is made for one request then never waits for the compiler.
 */
final class DeferredRoutine implements Routine {
    /** Compiling takes about as long as interpreting this many operations. */
    private static final int BREAK_EVEN = 200_000;

    private final JavaSource source;
    private final Interpreter interpreter;
    private final int[] targets;

    /** Threads may lose each other's counts, which only puts the compiling off. */
    private int spent;

    private volatile @Nullable Routine compiled;

    DeferredRoutine(JavaSource source, Map<Term, Term> assignments) {
        this.source = source;
        interpreter = new Interpreter(List.copyOf(assignments.values()));
        targets = assignments.keySet().stream().mapToInt(Term::slot).toArray();
    }

    @Override
    public void run(double[] memory) {
        Routine fast = compiled;
        if (fast != null) {
            fast.run(memory);
            return;
        }
        spent += interpreter.assign(memory, targets);
        if (spent > BREAK_EVEN) {
            compile();
        }
    }

    private synchronized void compile() {
        if (compiled == null) {
            compiled = source.compile();
        }
    }
}
