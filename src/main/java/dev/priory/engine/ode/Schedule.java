package dev.priory.engine.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What happens in one integration. It is filled again for each run, so that runs allocate nothing.
 *
 * <p>At one instant, constants change and states are replaced first. Then observations are made and windows close.
 * Then states are reset, doses arrive and windows open. So a measurement at the time of a bolus is taken before it, and a window is a dosing interval.
 */
public final class Schedule {
    /** Times this close, relative to their size, are one instant: 3 x 0.7 must not come before 2.1. */
    private static final double SAME_INSTANT = 1e-14;

    /** An infusion shorter than this share of its time is given as a bolus. */
    private static final double SHORTEST_INFUSION = 1e-12;

    /** Gives the states other values in the midst of a run. */
    @FunctionalInterface
    public interface Replacement {
        /** Returns false to fail the run. {@code states} may have further entries, which must be left alone. */
        boolean replace(double[] constants, double[] states);
    }

    enum Kind {
        SET,
        RESTART,
        REPLACE,
        CLOSE,
        RESET,
        BOLUS,
        INFUSION_ON,
        INFUSION_OFF,
        PULSE_ON,
        PULSE_OFF,
        /** A step must end here. */
        PAUSE,
        OPEN
    }

    final double[] constants;
    final List<Replacement> replacements = new ArrayList<>();
    final List<GammaPulse> pulses = new ArrayList<>();
    double start;
    double[] observations = {};
    int size;
    double[] times = new double[16];
    Kind[] kinds = new Kind[16];
    int[] targets = new int[16];
    double[] values = new double[16];

    double tolerance;
    long mostSteps = Long.MAX_VALUE;

    Schedule(int constantCount, double tolerance) {
        constants = new double[constantCount];
        this.tolerance = tolerance;
    }

    /** Replaces the system's tolerance, in this and later runs. */
    public void tolerance(double relativeError) {
        tolerance = relativeError;
    }

    /** Lowers the budget of steps, rejected ones included, in this and later runs. */
    public void limitSteps(long steps) {
        mostSteps = steps;
    }

    /** Drops all entries. The initial values hold at {@code startTime}, and the observation times ascend. */
    public void reset(double startTime, double[] observationTimes) {
        start = startTime;
        observations = observationTimes;
        size = 0;
        replacements.clear();
        pulses.clear();
    }

    /** The constants' values at the start, to be filled by the caller. */
    public double[] constants() {
        return constants;
    }

    public void change(double time, int constant, double value) {
        add(time, Kind.SET, constant, value);
    }

    /** Returns the states to their initial values. Add it before the doses of the same time. */
    public void resetState(double time) {
        add(time, Kind.RESET, 0, 0);
    }

    /** As {@link #resetState}, but before the observations of its time. Add it before a replacement of the same time. */
    public void restart(double time) {
        add(time, Kind.RESTART, 0, 0);
    }

    public void replaceState(double time, Replacement replacement) {
        add(time, Kind.REPLACE, replacements.size(), 0);
        replacements.add(replacement);
    }

    /** Adds the part of a pulse that flows between two times. */
    public void pulse(GammaPulse pulse, double from, double until) {
        double on = Math.max(from, pulse.start());
        double off = Math.min(until, pulse.end());
        if (on < off) {
            add(on, Kind.PULSE_ON, pulses.size(), 0);
            if (on < pulse.mean() && pulse.mean() < off) {
                add(pulse.mean(), Kind.PAUSE, 0, 0);
            }
            add(off, Kind.PULSE_OFF, pulses.size(), 0);
            pulses.add(pulse);
        }
    }

    public void dose(double time, int state, double amount, double duration) {
        double end = time + duration;
        if (isBolus(time, duration)) {
            add(time, Kind.BOLUS, state, amount);
        } else {
            add(time, Kind.INFUSION_ON, state, amount / (end - time));
            add(end, Kind.INFUSION_OFF, state, amount / (end - time));
        }
    }

    /**
     * Every signal of the system needs one window. Unless {@code enough} is NaN, its summary is of no more interest once
     * past that: below it for a trough, and above it for a peak or a time. The summary is then only known to be past it,
     * and the run ends if nothing else is wanted.
     */
    public void window(int signal, double from, double to, double enough) {
        if (to > instantEnd(from)) {
            add(from, Kind.OPEN, signal, to - from);
        }
        add(to, Kind.CLOSE, signal, enough);
    }

    static boolean isBolus(double time, double duration) {
        return duration <= SHORTEST_INFUSION * Math.abs(time + duration);
    }

    /** The latest time that still counts as the instant {@code time}. */
    public static double instantEnd(double time) {
        return time + SAME_INSTANT * Math.abs(time);
    }

    /** The last time at which anything is read. */
    double end() {
        double end = observations.length == 0 ? start : observations[observations.length - 1];
        for (int i = 0; i < size; i++) {
            end = kinds[i] == Kind.CLOSE ? Math.max(end, times[i]) : end;
        }
        return end;
    }

    /** Keeps the entries sorted by insertion, which is quick because they arrive nearly in order. */
    private void add(double time, Kind kind, int target, double value) {
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
            kinds = Arrays.copyOf(kinds, 2 * size);
            targets = Arrays.copyOf(targets, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        int i = size++;
        for (; i > 0 && times[i - 1] > time; i--) {
            times[i] = times[i - 1];
            kinds[i] = kinds[i - 1];
            targets[i] = targets[i - 1];
            values[i] = values[i - 1];
        }
        times[i] = time;
        kinds[i] = kind;
        targets[i] = target;
        values[i] = value;
    }
}
