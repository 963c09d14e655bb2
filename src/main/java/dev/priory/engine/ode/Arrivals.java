package dev.priory.engine.ode;

import dev.priory.engine.expression.ColumnRoutine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The doses that are on their way in each lane, and the stretches into which they cut the time. Where all lanes get the
 * same doses, only the first is followed. Instants are those of a {@link Schedule}. Not thread-safe.
 */
final class Arrivals {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    /** In each lane, a bolus of {@code size} where it ends as it begins, and else an infusion at that rate. */
    static final class Arrival {
        private final double[] begins = new double[ColumnRoutine.LANES];
        private final double[] ends = new double[ColumnRoutine.LANES];
        private final double[] size = new double[ColumnRoutine.LANES];
        private int state;
        private double last;

        /** Nothing of it arrives from {@code until} on. */
        void set(int lane, double time, double amount, double duration, double until) {
            boolean bolus = Schedule.isBolus(time, duration);
            boolean arrives = time < until && amount != 0;
            double end = bolus ? time : time + duration;
            begins[lane] = arrives ? time : NEVER;
            ends[lane] = Math.min(end, until);
            size[lane] = bolus ? amount : amount / (end - time);
            last = arrives && ends[lane] > last ? ends[lane] : last;
        }
    }

    /** The length of the current stretch, which is 0 in a lane that has reached the goal. */
    final double[] span = new double[ColumnRoutine.LANES];

    /** For each state, what arrives at the start of the stretch and what flows in during it. */
    final double[][] boluses;

    final double[][] inflows;

    /** Where these are false, those columns are not filled, and stand for 0. */
    final boolean[] hasBolus;

    final boolean[] hasInflow;

    private final List<Arrival> underWay = new ArrayList<>();
    private final Deque<Arrival> spare = new ArrayDeque<>();
    private final double[] now = new double[ColumnRoutine.LANES];
    private final double[] next = new double[ColumnRoutine.LANES];
    private int lanes;
    private int followed;
    private double goal;
    private boolean arrived;

    Arrivals(int states) {
        boluses = ColumnRoutine.newColumns(states);
        inflows = ColumnRoutine.newColumns(states);
        hasBolus = new boolean[states];
        hasInflow = new boolean[states];
    }

    void begin(int laneCount, int followedLanes) {
        lanes = laneCount;
        followed = followedLanes;
        retire(NEVER);
    }

    int count() {
        return underWay.size();
    }

    /** The caller sets it in each lane that is followed. */
    Arrival add(int state) {
        Arrival arrival = spare.isEmpty() ? new Arrival() : spare.pop();
        arrival.state = state;
        arrival.last = -NEVER;
        underWay.add(arrival);
        return arrival;
    }

    void head(double from, double to) {
        retire(from);
        Arrays.fill(now, 0, followed, from);
        goal = to;
        arrived = false;
    }

    /** Moves on to each lane's next stretch, or returns false once all are at the goal. A bolus at the goal waits. */
    boolean nextStretch() {
        if (arrived) {
            return false;
        }
        Arrays.fill(next, 0, followed, goal);
        Arrays.fill(hasBolus, false);
        Arrays.fill(hasInflow, false);
        for (int i = 0; i < underWay.size(); i++) {
            follow(underWay.get(i));
        }
        boolean all = true;
        for (int i = 0; i < followed; i++) {
            boolean there = Schedule.instantEnd(next[i]) >= goal;
            double end = there ? goal : next[i];
            span[i] = end - now[i];
            now[i] = end;
            all &= there;
        }
        arrived = all;
        spread(span);
        for (int state = 0; state < boluses.length; state++) {
            if (hasBolus[state]) {
                spread(boluses[state]);
            }
            if (hasInflow[state]) {
                spread(inflows[state]);
            }
        }
        return true;
    }

    /** Gives the lanes that are not followed the value of the first. */
    void spread(double[] column) {
        Arrays.fill(column, followed, lanes, column[0]);
    }

    private void follow(Arrival arrival) {
        for (int i = 0; i < followed; i++) {
            if (now[i] < goal) {
                double instant = Schedule.instantEnd(now[i]);
                if (arrival.begins[i] > instant) {
                    next[i] = arrival.begins[i] < next[i] ? arrival.begins[i] : next[i];
                } else if (arrival.begins[i] == arrival.ends[i]) {
                    column(boluses, hasBolus, arrival.state)[i] += arrival.size[i];
                    arrival.begins[i] = NEVER;
                } else if (arrival.ends[i] > instant) {
                    column(inflows, hasInflow, arrival.state)[i] += arrival.size[i];
                    next[i] = arrival.ends[i] < next[i] ? arrival.ends[i] : next[i];
                }
            }
        }
    }

    private double[] column(double[][] columns, boolean[] filled, int state) {
        if (!filled[state]) {
            Arrays.fill(columns[state], 0, followed, 0);
            filled[state] = true;
        }
        return columns[state];
    }

    private void retire(double time) {
        for (int i = underWay.size() - 1; i >= 0; i--) {
            if (time == NEVER || Schedule.instantEnd(underWay.get(i).last) < time || underWay.get(i).last == -NEVER) {
                spare.push(underWay.remove(i));
            }
        }
    }
}
