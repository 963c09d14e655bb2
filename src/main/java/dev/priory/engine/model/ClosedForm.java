package dev.priory.engine.model;

import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.Equations;
import dev.priory.engine.ode.ModalFlow;
import dev.priory.engine.ode.Modes;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The closed form of one {@link Dynamics}, with the memory that its runs borrow. Thread-safe. */
final class ClosedForm {
    /** What one thread needs for a block of nodes. It serves any course. */
    record Workspace(ModalFlow flow, List<Courier> couriers) {}

    /** Whether the dosed inputs' formulas are free of the parameters. */
    final boolean dosedAlike;

    private final Modes modes;
    private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

    private ClosedForm(Modes modes, boolean dosedAlike) {
        this.modes = modes;
        this.dosedAlike = dosedAlike;
    }

    /** Null without {@link Modes}, where a window differs between nodes, and where a dosed input reads the time. */
    static @Nullable ClosedForm of(
            Equations equations, Scope scope, List<Term> routes, List<Success.Measure> measures) {
        boolean fixedWindows = measures.stream()
                .flatMap(measure -> Stream.of(measure.from(), measure.to()))
                .noneMatch(time -> time.dependsOn(scope.parameters));
        Modes modes = fixedWindows && routes.stream().noneMatch(term -> term.dependsOn(List.of(scope.time)))
                ? Modes.of(equations, scope.parameters.size())
                : null;
        return modes == null
                ? null
                : new ClosedForm(modes, routes.stream().noneMatch(term -> term.dependsOn(scope.parameters)));
    }

    Workspace borrow() {
        Workspace workspace = idle.poll();
        return workspace == null ? new Workspace(new ModalFlow(modes), new ArrayList<>()) : workspace;
    }

    void giveBack(Workspace workspace) {
        idle.add(workspace);
    }
}
