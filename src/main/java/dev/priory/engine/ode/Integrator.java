package dev.priory.engine.ode;

import dev.priory.engine.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a system through schedules, one at a time. Not thread-safe. A run does not depend on the runs before it.
 *
 * <p>A run pauses whenever it needs the arithmetic of a step, so that a {@link Batch} can do that for several at once.
 */
public final class Integrator {
    /** The budget keeps one bad parameter set from hanging a job. */
    private static final long ATTEMPTS = 200_000;

    private static final long ATTEMPTS_PER_ENTRY = 1_000;
    private static final int FEWEST_STEPS_PER_WINDOW = 8;

    /** A power of two, so that counting costs nothing. */
    private static final int TURNS_PER_STOP_CHECK = 256;

    private final OdeSystem system;
    private final int n;
    private final double[] memory;
    private final double[] constants;

    /** The states, then the signals' integrals. */
    private final double[] y;

    private final double[] infusion;
    private final int[] runningInfusions;
    private final List<GammaPulse> pulses = new ArrayList<>();

    /** For each signal, the length of its window while that is open, else 0. */
    private final double[] openWindows;

    private final Watch[] watches;
    private final Breakpoints.Finder finder;
    private final @Nullable LinearFlow linear;
    private final @Nullable Events events;
    private @Nullable Stepper stepper;
    private boolean stepperBegun;
    private @Nullable RunEnd skippedTo;

    /** Null while the stepper has not seen the current constants. */
    private double @Nullable [] landmarks;

    private int nextLandmark;
    private double t;
    private final Runnable scan = this::scan;

    private Schedule schedule;
    private double[] outputs = {};
    private double[] summaries = {};
    private Ending ending = Ending.COMPLETE;
    private int observation;
    private int entry;

    /** The last time at which anything is read. */
    private double end;

    /** The next time at which anything is due. */
    private double stop;

    private double longestStep;
    private boolean bolusGiven;

    /** Whether the stepper holds the states. */
    private boolean stepping;

    private Workers workers = Workers.of(1);
    private int turns;

    Integrator(OdeSystem system) {
        this.system = system;
        schedule = system.newSchedule();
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
        events = system.events == null ? null : new Events(system.events);
    }

    /** From now on, runs throw soon after this stop signal is given. */
    public void heed(Workers signal) {
        workers = signal;
    }

    /** Runs a schedule from {@link #start} to {@link #finish}. */
    public Ending run(Schedule plan, double[] outputValues, double[] summaryValues) {
        start(plan, outputValues, summaryValues);
        finish();
        return ending;
    }

    /**
     * Begins a run that fills {@code outputValues}, observation by observation, and {@code summaryValues}, one for each
     * signal. Whatever lies after a failure is NaN.
     */
    public void start(Schedule plan, double[] outputValues, double[] summaryValues) {
        schedule = plan;
        outputs = outputValues;
        summaries = summaryValues;
        begin();
        Arrays.fill(summaries, Double.NaN);
        end = schedule.end();
        stop = t;
        observation = 0;
        entry = 0;
        stepping = false;
        bolusGiven = false;
        ending = isFinite() ? Ending.COMPLETE : Ending.UNDEFINED;
    }

    /** Moves a run that has just started to a moment that it would pass, and before which it reads nothing. The system has no events. */
    public void skipTo(RunEnd moment) {
        int due = 0;
        while (due < schedule.size && Schedule.instantEnd(schedule.times[due]) < moment.time()) {
            due++;
        }
        changeConstants(0, due);
        applyEntries(due);
        bolusGiven = false;
        System.arraycopy(moment.states(), 0, y, 0, n);
        t = moment.time();
        stop = t;
        skippedTo = moment;
    }

    /** Where the latest run ended, if it took steps and was complete. Ask before the next one starts. */
    public RunEnd moment() {
        return stepper().moment(end, state());
    }

    /** Takes the run to its end in scalar code, and returns the number of steps that took. */
    public long finish() {
        long steps = 0;
        for (; proceed(); steps++) {
            stepper().attempt();
        }
        return steps;
    }

    /** How the latest run ended. */
    public Ending ending() {
        return ending;
    }

    /**
     * Goes on until the stepper waits for the arithmetic of a step, which the caller must have done before calling again.
     * Returns false once the run has ended.
     */
    boolean proceed() {
        if (stepping) {
            stepper().review(scan);
            if (isSettled()) {
                stepping = false;
                Arrays.setAll(summaries, signal -> watches[signal].result());
                return false;
            }
        }
        while (ending == Ending.COMPLETE) {
            if (++turns % TURNS_PER_STOP_CHECK == 0) {
                workers.checkStop();
            }
            if (stepping) {
                if (stepper().propose()) {
                    return true;
                }
                endSpan();
            } else if (t < stop) {
                beginSpan();
            } else if (passInstant()) {
                headForStop();
            } else {
                break;
            }
        }
        int width = system.equations.outputs().size();
        Arrays.fill(outputs, observation * width, schedule.observations.length * width, Double.NaN);
        return false;
    }

    Stepper stepper() {
        if (stepper == null) {
            stepper = new Stepper(system.rodas());
        }
        return stepper;
    }

    /** The last time that the latest run reached in good order. */
    public double time() {
        return t;
    }

    /** A copy of the states where the latest run ended. */
    double[] state() {
        return Arrays.copyOf(y, n);
    }

    private void begin() {
        t = schedule.start;
        System.arraycopy(schedule.constants, 0, constants, 0, constants.length);
        constantsChanged();
        Arrays.fill(y, 0);
        system.readout.initialState(memory, y);
        Arrays.fill(infusion, 0);
        Arrays.fill(runningInfusions, 0);
        pulses.clear();
        if (events != null) {
            events.begin();
        }
        Arrays.fill(openWindows, 0);
        for (int i = 0; i < schedule.size; i++) {
            if (schedule.kinds[i] == Schedule.Kind.CLOSE) {
                watches[schedule.targets[i]].begin(schedule.values[i]);
            }
        }
        stepperBegun = false;
        skippedTo = null;
        if (stepper != null) {
            stepper.memory.leave(false);
        }
    }

    /** Does all that is due now, and returns whether anything is left to read. */
    private boolean passInstant() {
        double now = Schedule.instantEnd(t);
        int due = entry;
        while (due < schedule.size && schedule.times[due] <= now) {
            due++;
        }
        changeConstants(entry, due);
        replaceStates(entry, due);
        fireEvents(false);
        if (ending != Ending.COMPLETE) {
            return false;
        }
        double[] observations = schedule.observations;
        for (; observation < observations.length && observations[observation] <= now; observation++) {
            system.readout.observe(memory, observations[observation], y, outputs, observation);
        }
        closeWindows(entry, due);
        if (end <= now) {
            return false;
        }
        applyEntries(due);
        fireEvents(true);
        return ending == Ending.COMPLETE;
    }

    private void fireEvents(boolean justAfter) {
        if (events != null && ending == Ending.COMPLETE) {
            bolusGiven |= events.fire(t, justAfter, constants, y);
            ending = isFinite() ? events.ending() : Ending.UNDEFINED;
        }
    }

    private void applyEntries(int due) {
        for (; entry < due; entry++) {
            applyEntry(schedule.kinds[entry], schedule.targets[entry], schedule.values[entry]);
        }
    }

    private void changeConstants(int from, int to) {
        boolean changed = false;
        for (int i = from; i < to; i++) {
            if (schedule.kinds[i] == Schedule.Kind.SET) {
                constants[schedule.targets[i]] = schedule.values[i];
                changed = true;
            }
        }
        if (changed) {
            constantsChanged();
        }
    }

    private void replaceStates(int from, int to) {
        for (int i = from; i < to; i++) {
            if (schedule.kinds[i] == Schedule.Kind.RESTART) {
                system.readout.initialState(memory, y);
            } else if (schedule.kinds[i] == Schedule.Kind.REPLACE
                    && !schedule.replacements.get(schedule.targets[i]).replace(constants, y)) {
                ending = Ending.NOT_REPLACED;
            }
        }
    }

    private void constantsChanged() {
        system.readout.setConstants(memory, constants);
        if (linear != null) {
            linear.setConstants(constants);
        }
        landmarks = null;
    }

    private void closeWindows(int from, int to) {
        for (int i = from; i < to; i++) {
            if (schedule.kinds[i] == Schedule.Kind.CLOSE) {
                int signal = schedule.targets[i];
                double value = system.readout.signal(memory, signal, schedule.times[i], state -> y[state]);
                summaries[signal] = watches[signal].close(value, y[n + signal]);
                openWindows[signal] = 0;
            }
        }
    }

    private void applyEntry(Schedule.Kind kind, int target, double value) {
        switch (kind) {
            case BOLUS -> {
                y[target] += value;
                bolusGiven = true;
            }
            case INFUSION_ON -> {
                infusion[target] += value;
                runningInfusions[target]++;
            }
            // Subtracting alone would leave rounding noise dripping in after the last infusion.
            case INFUSION_OFF -> infusion[target] = --runningInfusions[target] == 0 ? 0 : infusion[target] - value;
            case PULSE_ON -> pulses.add(schedule.pulses.get(target));
            case PULSE_OFF -> pulses.remove(schedule.pulses.get(target));
            case OPEN -> openWindows[target] = value;
            case RESET -> system.readout.initialState(memory, y);
            case SET, RESTART, REPLACE, PAUSE, CLOSE -> {}
        }
    }

    /** Finds the next stop, and jumps there if the exact flow serves. */
    private void headForStop() {
        stop = observation < schedule.observations.length ? schedule.observations[observation] : end;
        stop = entry < schedule.size ? Math.min(stop, schedule.times[entry]) : stop;
        if (events != null) {
            stop = Math.min(stop, events.next(t, end, constants, y));
            ending = events.ending();
        }
        longestStep = Double.POSITIVE_INFINITY;
        for (double length : openWindows) {
            longestStep = length > 0 ? Math.min(longestStep, length / FEWEST_STEPS_PER_WINDOW) : longestStep;
        }
        if (linear != null
                && Double.isInfinite(longestStep)
                && pulses.isEmpty()
                && linear.advance(y, infusion, stop - t)) {
            arriveAt(stop);
        }
    }

    /** Hands the states to the stepper, up to the next landmark or stop. */
    private void beginSpan() {
        Stepper steps = stepper();
        if (!stepperBegun) {
            long attempts = ATTEMPTS + ATTEMPTS_PER_ENTRY * schedule.size + 2L * schedule.observations.length;
            steps.begin(Math.min(schedule.mostSteps, attempts), schedule.tolerance);
            if (skippedTo != null) {
                steps.resume(skippedTo);
            }
            stepperBegun = true;
        }
        double[] marks = landmarks;
        boolean atLandmark = marks == null;
        if (marks == null) {
            steps.setConstants(constants);
            marks = finder.between(t, end, constants);
            if (marks == null) {
                ending = Ending.OUT_OF_STEPS;
                return;
            }
            landmarks = marks;
            nextLandmark = 0;
        }
        while (nextLandmark < marks.length - 1 && marks[nextLandmark] <= Schedule.instantEnd(t)) {
            nextLandmark++;
            atLandmark = true;
        }
        if (atLandmark) {
            steps.expectPulse(t, end - t);
        }
        double to = Schedule.instantEnd(marks[nextLandmark]) < stop ? marks[nextLandmark] : stop;
        if (bolusGiven) {
            steps.expectBolus();
            bolusGiven = false;
        }
        steps.beginSpan(y, infusion, pulses, openWindows, t, to, longestStep);
        stepping = true;
    }

    private void endSpan() {
        stepping = false;
        ending = stepper().endSpan(y);
        if (ending == Ending.COMPLETE) {
            arriveAt(stepper().time());
        } else {
            t = stepper().time();
        }
    }

    private void arriveAt(double time) {
        if (isFinite()) {
            t = time;
        } else {
            ending = Ending.UNDEFINED;
        }
    }

    private void scan() {
        Stepper steps = stepper();
        for (int i = 0; i < watches.length; i++) {
            int signal = i;
            if (openWindows[signal] > 0 && !watches[signal].isSettled()) {
                int plain = system.readout.plainStates[signal];
                watches[signal].scan(
                        s -> plain >= 0
                                ? steps.stateAt(plain, s)
                                : system.readout.signal(
                                        memory, signal, steps.timeAt(s), state -> steps.stateAt(state, s)),
                        steps.stepLength());
            }
        }
    }

    private boolean isSettled() {
        for (Watch watch : watches) {
            if (!watch.isSettled()) {
                return false;
            }
        }
        return watches.length > 0 && observation == schedule.observations.length;
    }

    private boolean isFinite() {
        double sum = 0;
        for (double value : y) {
            sum += 0 * value;
        }
        return sum == 0;
    }
}
