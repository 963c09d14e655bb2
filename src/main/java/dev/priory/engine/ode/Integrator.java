package dev.priory.engine.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs a system through schedules, one at a time. Not thread-safe. A run does not depend on the runs before it. */
public final class Integrator {
    /** The budget keeps one bad parameter set from hanging a job. */
    private static final long ATTEMPTS = 200_000;

    private static final long ATTEMPTS_PER_EVENT = 1_000;
    private static final int FEWEST_STEPS_PER_WINDOW = 8;

    private final OdeSystem system;
    private final int n;
    private final double[] memory;
    private final double[] constants;

    /** The states, then the signals' integrals. */
    private final double[] y;

    private final double[] infusion;
    private final int[] runningInfusions;

    /** For each signal, the length of its window while that is open, else 0. */
    private final double[] openWindows;

    private final Watch[] watches;
    private final Landmarks.Finder finder;
    private final @Nullable LinearFlow linear;
    private @Nullable Stepper stepper;
    private boolean stepperBegun;

    /** Null while the stepper has not seen the current constants. */
    private double @Nullable [] landmarks;

    private int nextLandmark;
    private double t;

    Integrator(OdeSystem system) {
        this.system = system;
        Equations equations = system.equations;
        n = equations.states().size();
        memory = system.readout.newMemory();
        constants = new double[equations.constants().size()];
        y = new double[n + equations.signals().size()];
        infusion = new double[n];
        runningInfusions = new int[n];
        openWindows = new double[equations.signals().size()];
        watches = equations.signals().stream()
                .map(signal -> new Watch(signal.summary()))
                .toArray(Watch[]::new);
        finder = system.landmarks.new Finder();
        linear = system.linear == null ? null : new LinearFlow(system.linear);
    }

    /**
     * Fills {@code outputs}, observation by observation, and {@code summaries}, one for each signal. Whatever lies after
     * a failure is NaN.
     */
    public Ending run(Schedule schedule, double[] outputs, double[] summaries) {
        begin(schedule);
        Arrays.fill(summaries, Double.NaN);
        double end = schedule.end();
        double[] observations = schedule.observations;
        int observation = 0;
        int event = 0;
        Ending ending = isFinite() ? Ending.COMPLETE : Ending.UNDEFINED;
        while (ending == Ending.COMPLETE) {
            double now = Schedule.instantEnd(t);
            int due = event;
            while (due < schedule.size && schedule.times[due] <= now) {
                due++;
            }
            applyChanges(schedule, event, due);
            for (; observation < observations.length && observations[observation] <= now; observation++) {
                system.readout.observe(memory, observations[observation], y, outputs, observation);
            }
            closeWindows(schedule, event, due, summaries);
            if (end <= now) {
                break;
            }
            for (; event < due; event++) {
                startEvent(schedule.kinds[event], schedule.targets[event], schedule.values[event]);
            }
            double stop = observation < observations.length ? observations[observation] : end;
            ending = advance(schedule, event < schedule.size ? Math.min(stop, schedule.times[event]) : stop, end);
        }
        int width = system.equations.outputs().size();
        Arrays.fill(outputs, observation * width, observations.length * width, Double.NaN);
        return ending;
    }

    /** The last time that the latest run reached in good order. */
    public double time() {
        return t;
    }

    /** A copy of the states where the latest run ended. */
    double[] state() {
        return Arrays.copyOf(y, n);
    }

    private void begin(Schedule schedule) {
        t = schedule.start;
        System.arraycopy(schedule.constants, 0, constants, 0, constants.length);
        constantsChanged();
        Arrays.fill(y, 0);
        system.readout.initialState(memory, y);
        Arrays.fill(infusion, 0);
        Arrays.fill(runningInfusions, 0);
        Arrays.fill(openWindows, 0);
        for (Watch watch : watches) {
            watch.begin();
        }
        stepperBegun = false;
    }

    private void applyChanges(Schedule schedule, int from, int to) {
        boolean changed = false;
        for (int i = from; i < to; i++) {
            if (schedule.kinds[i] == Schedule.Kind.SET) {
                constants[schedule.targets[i]] = schedule.values[i];
                changed = true;
            } else if (schedule.kinds[i] == Schedule.Kind.REPLACE) {
                System.arraycopy(schedule.replacements.get(schedule.targets[i]), 0, y, 0, n);
            }
        }
        if (changed) {
            constantsChanged();
        }
    }

    private void constantsChanged() {
        system.readout.setConstants(memory, constants);
        if (linear != null) {
            linear.setConstants(constants);
        }
        landmarks = null;
    }

    private void closeWindows(Schedule schedule, int from, int to, double[] summaries) {
        for (int i = from; i < to; i++) {
            if (schedule.kinds[i] == Schedule.Kind.CLOSE) {
                int signal = schedule.targets[i];
                double value = system.readout.signal(memory, signal, schedule.times[i], state -> y[state]);
                summaries[signal] = watches[signal].close(value, y[n + signal]);
                openWindows[signal] = 0;
            }
        }
    }

    private void startEvent(Schedule.Kind kind, int target, double value) {
        switch (kind) {
            case BOLUS -> y[target] += value;
            case INFUSION_ON -> {
                infusion[target] += value;
                runningInfusions[target]++;
            }
            // Subtracting alone would leave rounding noise dripping in after the last infusion.
            case INFUSION_OFF -> infusion[target] = --runningInfusions[target] == 0 ? 0 : infusion[target] - value;
            case OPEN -> openWindows[target] = value;
            case RESET -> system.readout.initialState(memory, y);
            case SET, REPLACE, CLOSE -> {}
        }
    }

    private Ending advance(Schedule schedule, double stop, double end) {
        double longestStep = Double.POSITIVE_INFINITY;
        for (double length : openWindows) {
            longestStep = length > 0 ? Math.min(longestStep, length / FEWEST_STEPS_PER_WINDOW) : longestStep;
        }
        if (linear != null && Double.isInfinite(longestStep) && linear.advance(y, infusion, stop - t)) {
            if (!isFinite()) {
                return Ending.UNDEFINED;
            }
            t = stop;
            return Ending.COMPLETE;
        }
        return step(schedule, stop, end, longestStep);
    }

    private Ending step(Schedule schedule, double stop, double end, double longestStep) {
        Stepper steps = stepper(schedule);
        double[] marks = landmarks;
        if (marks == null) {
            steps.setConstants(constants);
            marks = finder.between(t, end, constants);
            if (marks == null) {
                return Ending.OUT_OF_STEPS;
            }
            landmarks = marks;
            nextLandmark = 0;
        }
        while (t < stop) {
            while (nextLandmark < marks.length - 1 && marks[nextLandmark] <= Schedule.instantEnd(t)) {
                nextLandmark++;
            }
            double to = Schedule.instantEnd(marks[nextLandmark]) < stop ? marks[nextLandmark] : stop;
            Ending ending = steps.advance(y, infusion, openWindows, t, to, longestStep, () -> scan(steps));
            if (ending != Ending.COMPLETE || !isFinite()) {
                return ending == Ending.COMPLETE ? Ending.UNDEFINED : ending;
            }
            t = to;
        }
        return Ending.COMPLETE;
    }

    private Stepper stepper(Schedule schedule) {
        if (stepper == null) {
            stepper = new Stepper(system.rodas(), system.equations);
        }
        if (!stepperBegun) {
            stepper.begin(
                    Math.min(
                            schedule.mostSteps,
                            ATTEMPTS + ATTEMPTS_PER_EVENT * schedule.size + 2L * schedule.observations.length),
                    schedule.tolerance);
            stepperBegun = true;
        }
        return stepper;
    }

    private void scan(Stepper steps) {
        for (int i = 0; i < watches.length; i++) {
            int signal = i;
            if (openWindows[signal] > 0) {
                watches[signal].scan(
                        s -> system.readout.signal(memory, signal, steps.timeAt(s), state -> steps.stateAt(state, s)),
                        steps.stepLength());
            }
        }
    }

    private boolean isFinite() {
        double sum = 0;
        for (double value : y) {
            sum += 0 * value;
        }
        return sum == 0;
    }
}
