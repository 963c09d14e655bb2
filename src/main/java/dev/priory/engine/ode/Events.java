package dev.priory.engine.ode;

import dev.priory.engine.expression.Assignments;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Routine;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fires a system's events during one run after another. Not thread-safe.
 *
 * <p>A condition reads only the time and what stands still between two instants. So the times at which it may turn are
 * known in advance, as {@link Breakpoints}, and are sought again only when something that it reads has changed.
 *
 * <p>Conditions are tested twice in an instant: at it, before its observations, and just after it. So an observation at
 * time 5 sees the event t &gt;= 5, and not yet the event t &gt; 5.
 */
final class Events {
    /** Ends a run in which events set each other off for ever. */
    private static final int MOST_FIRINGS = 100_000;

    /** The compiled conditions, delays and values. */
    static final class Code {
        private final List<Equations.Event> events;
        private final int time;

        /** The constants, and then the states. */
        private final int[] inputs;

        private final int firstCondition;

        /** Where each event's delay stands. Its values follow. */
        private final int[] effects;

        private final Routine test;
        private final Routine evaluate;
        private final Breakpoints turns;
        private final int slots;

        Code(Equations equations) {
            Graph graph = equations.graph();
            events = equations.events();
            time = equations.time().slot();
            List<Term> given = Stream.concat(equations.constants().stream(), equations.variables().stream())
                    .toList();
            inputs = Slots.of(given);
            List<Term> conditions = events.stream().map(Equations.Event::when).toList();
            List<Term> truths = graph.variables(events.size());
            firstCondition = Slots.first(truths);
            test = new Assignments().set(truths, conditions).compileOnceBusy(graph);
            var all = new Assignments();
            effects = new int[events.size()];
            for (int i = 0; i < effects.length; i++) {
                Equations.Event event = events.get(i);
                List<Term> targets = graph.variables(1 + event.values().size());
                all.set(
                        targets,
                        Stream.concat(Stream.of(event.delay()), event.values().stream())
                                .toList());
                effects[i] = Slots.first(targets);
            }
            evaluate = all.compileOnceBusy(graph);
            turns = new Breakpoints(graph, conditions, equations.time(), given, List.of());
            slots = graph.slots();
        }
    }

    /** An event that has been set off, {@code justAfter} an instant or at it. */
    private record Pending(int event, double time, boolean justAfter, double[] values) {}

    private final Code code;
    private final double[] memory;
    private final double[] inputs;
    private final boolean[] held;
    private final List<Pending> pending = new ArrayList<>();
    private final Breakpoints.Finder finder;
    private double @Nullable [] turns;
    private int nextTurn;
    private int firings;
    private Ending ending = Ending.COMPLETE;

    Events(Code code) {
        this.code = code;
        memory = new double[code.slots];
        inputs = new double[code.inputs.length];
        held = new boolean[code.events.size()];
        finder = code.turns.new Finder();
    }

    void begin() {
        for (int i = 0; i < held.length; i++) {
            held[i] = !code.events.get(i).firesAtStart();
        }
        pending.clear();
        turns = null;
        firings = 0;
        ending = Ending.COMPLETE;
    }

    /** Complete, unless an event has failed the run. */
    Ending ending() {
        return ending;
    }

    /** Fires what is due at the instant {@code t}, or {@code justAfter} it, and returns whether anything was. */
    boolean fire(double t, boolean justAfter, double[] constants, double[] y) {
        if (t < 0) {
            return false;
        }
        double last = Schedule.instantEnd(t);
        double[] known = turns;
        double probe = justAfter
                ? Math.max(last, Double.MIN_NORMAL)
                : known != null && known[nextTurn] <= last ? known[nextTurn] : t;
        int before = firings;
        while (ending == Ending.COMPLETE) {
            load(constants, y);
            test(t, probe, justAfter);
            Pending due = null;
            for (Pending one : pending) {
                if (one.time() <= last
                        && (justAfter || !one.justAfter())
                        && (due == null || one.event() < due.event())) {
                    due = one;
                }
            }
            if (due == null) {
                break;
            }
            pending.remove(due);
            Equations.Event event = code.events.get(due.event());
            double[] values = event.valuesFromTrigger() ? due.values() : evaluate(due.event(), probe);
            for (int i = 0; i < event.states().size(); i++) {
                y[event.states().get(i)] = values[1 + i];
            }
            ending = ++firings > MOST_FIRINGS ? Ending.OUT_OF_STEPS : ending;
        }
        return firings > before;
    }

    /** The first time after the instant {@code t} at which an event may be due. It may lie beyond {@code end}. */
    double next(double t, double end, double[] constants, double[] y) {
        if (t < 0) {
            return 0;
        }
        load(constants, y);
        double[] known = turns;
        if (known == null || !finder.wasAskedWith(inputs)) {
            // The search leaves out its ends, and a condition may turn at the very end of the run.
            known = finder.between(t, end + 1e-9 * end, inputs);
            turns = known;
            nextTurn = 0;
        }
        if (known == null) {
            ending = Ending.OUT_OF_STEPS;
            return end;
        }
        while (nextTurn < known.length - 1 && known[nextTurn] <= Schedule.instantEnd(t)) {
            nextTurn++;
        }
        double next = known[nextTurn];
        for (Pending one : pending) {
            next = Math.min(next, one.time());
        }
        return next;
    }

    private void load(double[] constants, double[] y) {
        System.arraycopy(constants, 0, inputs, 0, constants.length);
        System.arraycopy(y, 0, inputs, constants.length, inputs.length - constants.length);
        Slots.write(inputs, code.inputs, memory);
    }

    private void test(double t, double probe, boolean justAfter) {
        memory[code.time] = probe;
        code.test.run(memory);
        for (int i = 0; i < held.length; i++) {
            int event = i;
            double truth = memory[code.firstCondition + i];
            if (Double.isNaN(truth)) {
                ending = Ending.UNDEFINED;
            } else if (truth != 0 && !held[i]) {
                double[] values = evaluate(i, probe);
                ending = values[0] >= 0 ? ending : Ending.UNDEFINED;
                pending.add(new Pending(i, t + values[0], justAfter, values));
            } else if (truth == 0 && !code.events.get(i).persistent()) {
                pending.removeIf(one -> one.event() == event);
            }
            held[i] = truth != 0;
        }
    }

    /** The event's delay, and then its values. */
    private double[] evaluate(int event, double time) {
        memory[code.time] = time;
        code.evaluate.run(memory);
        int first = code.effects[event];
        return Arrays.copyOfRange(
                memory, first, first + 1 + code.events.get(event).values().size());
    }
}
