package dev.priory.engine.model;

import dev.priory.engine.expression.ColumnRoutine;
import dev.priory.engine.ode.ModalFlow;
import dev.priory.engine.ode.Schedule;
import dev.priory.engine.patient.Dose;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a block of nodes through one course in closed form, all at once. It keeps the order within an instant that a
 * {@link Schedule} has, and leaves every failure for a {@link Runner} to meet and name. Thread-safe.
 */
final class ClosedFormRuns {
    /** Takes the outputs of a block at one of the times. Those of a node that proves unsound must be replaced. */
    interface Observer {
        Observer NONE = (time, flow, firstNode, count) -> {};

        void observed(int time, ModalFlow flow, int firstNode, int count);
    }

    private static final double NEVER = Double.POSITIVE_INFINITY;

    private final Dynamics dynamics;
    private final ClosedForm form;
    private final Timeline timeline;
    private final double[] times;

    /** The same at every node, but for the parameters. */
    private final Outset outset;

    private ClosedFormRuns(Dynamics dynamics, ClosedForm form, Timeline timeline, double[] times, Outset outset) {
        this.dynamics = dynamics;
        this.form = form;
        this.timeline = timeline;
        this.times = times;
        this.outset = outset;
    }

    /** Null where the model or the course has no closed form. {@code times} ascend. */
    static @Nullable ClosedFormRuns of(Scenario scenario, Timeline timeline, double[] times) {
        Dynamics dynamics = scenario.dynamics(timeline.dosedInputs);
        if (dynamics.closedForm == null) {
            return null;
        }
        for (DoseHistory.Start start : timeline.history.starts) {
            EndlessPast past = dynamics.past(start.inputs());
            if (past.refusal != null || past.settling.length < dynamics.keptStates.size()) {
                return null;
            }
        }
        var outset = new Outset(scenario, timeline, times);
        return outset.set(new double[outset.dimension]) == null
                ? new ClosedFormRuns(dynamics, dynamics.closedForm, timeline, times, outset)
                : null;
    }

    /** Runs up to a column's length of nodes. {@code ended} may read the flow until it returns. */
    void run(double[][] nodes, int first, int count, Observer observer, Consumer<ModalFlow> ended) {
        ClosedForm.Workspace workspace = form.borrow();
        new Walk(workspace, nodes, first, count).run(observer);
        ended.accept(workspace.flow());
        form.giveBack(workspace);
    }

    /** Judged by the first block of nodes. */
    double unsoundShare(double[][] nodes) {
        int count = Math.min(nodes.length, ColumnRoutine.LANES);
        double[] share = {0};
        if (count > 0) {
            run(
                    nodes,
                    0,
                    count,
                    Observer.NONE,
                    flow -> share[0] = IntStream.range(0, count)
                                    .filter(lane -> !flow.isSound(lane))
                                    .count()
                            / (double) count);
        }
        return share[0];
    }

    /** One pass from instant to instant. */
    private final class Walk {
        private final ModalFlow flow;
        private final List<Courier> couriers;
        private final double[][] nodes;
        private final int first;
        private final int count;
        private final int dosedLanes;
        private final int dimension = outset.dimension;
        private final double[] constants = outset.constants.clone();
        private final double[] opens = outset.opens;
        private final double[] closes = outset.closes;
        private int change = outset.firstChange;
        private int dose;
        private int start;
        private int reset;
        private int observation;
        private boolean couriersLoaded;

        /** All up to this time is done. */
        private double done = -NEVER;

        Walk(ClosedForm.Workspace workspace, double[][] nodes, int first, int count) {
            flow = workspace.flow();
            couriers = workspace.couriers();
            this.nodes = nodes;
            this.first = first;
            this.count = count;
            dosedLanes = form.dosedAlike ? 1 : count;
            while (couriers.size() < dosedLanes) {
                couriers.add(new Courier(dynamics.couriers));
            }
        }

        void run(Observer observer) {
            flow.begin(nodes, first, count, constants, outset.start, form.dosedAlike);
            for (double t = outset.start; ; ) {
                double now = Schedule.instantEnd(t);
                replaceStates(now);
                for (; observation < times.length && times[observation] <= now; observation++) {
                    flow.observe(times[observation]);
                    observer.observed(observation, flow, first, count);
                }
                for (int i = 0; i < closes.length; i++) {
                    if (isDue(closes[i], now)) {
                        flow.close(i, closes[i]);
                    }
                }
                if (outset.end <= now) {
                    return;
                }
                giveDoses(now);
                for (int i = 0; i < opens.length; i++) {
                    if (isDue(opens[i], now) && closes[i] > now) {
                        flow.open(i);
                    }
                }
                done = now;
                t = nextInstant();
                flow.advanceTo(t);
            }
        }

        private boolean isDue(double time, double now) {
            return done < time && time <= now;
        }

        private void replaceStates(double now) {
            int before = change;
            for (; nextChange() <= now; change++) {
                Timeline.Change due = timeline.changes.get(change);
                constants[dimension + due.piece()] = due.value();
            }
            if (change > before) {
                flow.change(constants);
                couriersLoaded = false;
            }
            if (outset.start < outset.origin && isDue(outset.origin, now)) {
                restart(outset.origin);
            }
            for (; nextStart() <= now; start++) {
                settle(timeline.history.starts.get(start));
            }
        }

        private void giveDoses(double now) {
            for (; nextReset() <= now; reset++) {
                restart(nextReset());
            }
            for (; nextDose() <= now; dose++) {
                Timeline.SingleDose single = timeline.doses.get(dose);
                int state = take(
                        single.input(),
                        single.series(),
                        single.time(),
                        single.series().time() - single.time());
                if (state >= 0) {
                    flow.give(state, single.time(), single.until());
                }
            }
        }

        private void restart(double time) {
            constants[constants.length - 1] = time;
            flow.restart(constants);
        }

        private void settle(DoseHistory.Start past) {
            flow.settle();
            for (Dose series : past.series()) {
                int state = take(timeline.inputs.indexOf(series.input()), series, past.time(), 1);
                if (state >= 0 && series.isConstantInfusion()) {
                    flow.addEndlessInfusion(state);
                } else if (state >= 0) {
                    flow.addEndlessDoses(
                            state, past.untilNext(series), series.interval(), timeline.history.end(series));
                }
            }
        }

        /** Shows the flow one dose, or {@code length} of a constant infusion. Returns the state that it feeds, or -1. */
        private int take(int input, Dose series, double time, double length) {
            for (int i = 0; i < dosedLanes; i++) {
                Courier courier = couriers.get(i);
                if (!couriersLoaded) {
                    System.arraycopy(nodes[first + i], 0, constants, 0, dimension);
                    courier.load(constants);
                }
                boolean taken = series.isConstantInfusion()
                        ? courier.takeConstant(input, series, time, length)
                        : courier.take(input, series, time);
                flow.lag[i] = taken ? courier.lag() : 0;
                flow.amount[i] = taken ? courier.amount() : 0;
                flow.duration[i] = taken ? courier.length() : 0;
                if (!taken) {
                    flow.spoil(i);
                }
            }
            couriersLoaded = true;
            return dynamics.couriers.states[input];
        }

        private double nextInstant() {
            double next = Math.min(Math.min(nextChange(), nextStart()), Math.min(nextReset(), nextDose()));
            next = Math.min(next, observation < times.length ? times[observation] : outset.end);
            next = Math.min(next, ifAhead(outset.origin));
            for (int i = 0; i < opens.length; i++) {
                next = Math.min(next, Math.min(ifAhead(opens[i]), ifAhead(closes[i])));
            }
            return next;
        }

        private double ifAhead(double time) {
            return time > done ? time : NEVER;
        }

        private double nextChange() {
            return change < timeline.changes.size()
                    ? timeline.changes.get(change).time()
                    : NEVER;
        }

        private double nextStart() {
            return start < timeline.history.starts.size()
                    ? timeline.history.starts.get(start).time()
                    : NEVER;
        }

        private double nextReset() {
            return reset < timeline.resets.length ? timeline.resets[reset] : NEVER;
        }

        private double nextDose() {
            return dose < timeline.doses.size() ? timeline.doses.get(dose).time() : NEVER;
        }
    }
}
