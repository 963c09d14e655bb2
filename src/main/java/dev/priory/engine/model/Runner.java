package dev.priory.engine.model;

import dev.priory.engine.ode.Ending;
import dev.priory.engine.ode.Integrator;
import dev.priory.engine.ode.Schedule;
import dev.priory.engine.ode.SteadyState;
import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Simulates one course in one scenario, node after node. Not thread-safe. */
final class Runner {
    final Dynamics dynamics;
    final double[] outputs;
    final double[] measures;
    final Integrator integrator;

    private final Timeline timeline;
    private final double[] times;
    private final boolean startsAtRest;
    private final double tolerance;
    private final int dimension;
    private final double earliest;
    private final Schedule schedule;
    private final double[] memory;
    private @Nullable SteadyState steadyState;
    private Workers workers = Workers.of(1);
    private boolean verdictOnly;
    private boolean started;
    private String failure = "";

    /** {@code times} ascend. */
    Runner(Scenario scenario, Timeline timeline, double[] times) {
        this.dynamics = scenario.dynamics(timeline.dosedInputs);
        this.timeline = timeline;
        this.times = times;
        tolerance = scenario.model.tolerance;
        startsAtRest = scenario.startsAtRest;
        dimension = scenario.model.space.dimension();
        earliest = Math.min(
                0,
                Math.min(
                        times.length == 0 ? 0 : times[0],
                        timeline.doses.isEmpty() ? 0 : timeline.doses.get(0).time()));
        schedule = dynamics.system.newSchedule();
        integrator = dynamics.system.newIntegrator();
        memory = new double[dynamics.slots];
        outputs = new double[times.length * dynamics.outputCount];
        measures = new double[dynamics.measures.size()];
    }

    /** Runs at a tolerance up to a thousand times tighter than the model's, where only one run is wanted. */
    Runner precise() {
        schedule.tolerance(Math.min(tolerance, Math.max(tolerance / 1000, ParsedModel.DEFAULT_TOLERANCE)));
        return this;
    }

    /** Lets a run end once its verdict is certain, and leave the measures unfinished. */
    Runner verdictOnly() {
        verdictOnly = true;
        return this;
    }

    /** Lets the stop signal end a run midway, after which this runner is of no more use. */
    Runner heed(Workers signal) {
        workers = signal;
        integrator.heed(signal);
        return this;
    }

    /** Later runs have this tolerance, or the model's if that is looser. */
    void loosenTo(double relativeError) {
        schedule.tolerance(Math.max(tolerance, relativeError));
    }

    /** The values of {@link Scope#constants} at the start of the last run. */
    double[] constants() {
        return schedule.constants();
    }

    void limitSteps(long steps) {
        schedule.limitSteps(steps);
    }

    /** Whether the run reached its end. What it did not reach is NaN. */
    boolean run(double[] node) {
        if (start(node)) {
            integrator.finish();
        }
        return completed();
    }

    /** Whether the integrator has been started. If not, the run has failed already. */
    boolean start(double[] node) {
        started = fillSchedule(node);
        if (started) {
            integrator.start(schedule, outputs, measures);
        } else {
            Arrays.fill(outputs, Double.NaN);
            Arrays.fill(measures, Double.NaN);
        }
        return started;
    }

    boolean completed() {
        return started && integrator.ending() == Ending.COMPLETE;
    }

    /** Why the last run failed. */
    String failure() {
        return started && !completed()
                ? integrator.ending().description() + " after t = " + integrator.time()
                : failure;
    }

    /** Of the last run: 1 for success, 0 for none, or NaN if there is no telling. */
    double verdict() {
        if (!completed()) {
            return Double.NaN;
        }
        loadTiming(schedule.constants(), earliest);
        for (int i = 0; i < measures.length; i++) {
            memory[dynamics.resultSlots[i]] = Double.isFinite(measures[i]) ? measures[i] : Double.NaN;
        }
        dynamics.verdict.run(memory);
        if (Double.isNaN(memory[dynamics.verdictSlot])) {
            failure = "the success condition is undefined";
        }
        return memory[dynamics.verdictSlot];
    }

    private boolean fillSchedule(double[] node) {
        double[] constants = schedule.constants();
        System.arraycopy(node, 0, constants, 0, dimension);
        System.arraycopy(timeline.firstPieces, 0, constants, dimension, timeline.firstPieces.length);
        int change = 0;
        for (; change < timeline.changes.size() && timeline.changes.get(change).time() <= earliest; change++) {
            constants[dimension + timeline.changes.get(change).piece()] =
                    timeline.changes.get(change).value();
        }
        loadTiming(constants, earliest);
        double start = earliest;
        double end = times.length == 0 ? earliest : times[times.length - 1];
        for (int i = 0; i < measures.length; i++) {
            double from = memory[dynamics.fromSlots[i]];
            double to = memory[dynamics.toSlots[i]];
            if (!(from <= to && Double.isFinite(to - from) && (from >= 0 || startsAtRest))) {
                failure = dynamics.measures.get(i) + " has no valid window: " + from + " to " + to;
                return false;
            }
            start = Math.min(start, from);
            end = Math.max(end, to);
        }
        constants[constants.length - 1] = start;
        schedule.reset(start, times);
        for (int i = 0; i < measures.length; i++) {
            schedule.window(
                    i,
                    memory[dynamics.fromSlots[i]],
                    memory[dynamics.toSlots[i]],
                    verdictOnly ? memory[dynamics.enoughSlots[i]] : Double.NaN);
        }
        for (double reset : timeline.resets) {
            schedule.resetState(reset);
        }
        return addEvents(change, end);
    }

    /** Merges changes and doses, since a lag or a fraction takes the covariates at the time of its dose. */
    private boolean addEvents(int firstChange, double end) {
        int change = firstChange;
        for (Timeline.SingleDose dose : timeline.doses) {
            if (dose.time() > end) {
                break;
            }
            int next = addChanges(change, dose.time());
            if (next > change || dynamics.timingVaries) {
                memory[dynamics.timeSlot] = dose.time();
                dynamics.timing.run(memory);
            }
            change = next;
            double lag = memory[dynamics.lagSlots[dose.input()]];
            double fraction = memory[dynamics.fractionSlots[dose.input()]];
            if (!(lag >= 0 && fraction >= 0 && Double.isFinite(lag + fraction))) {
                failure = "a dose has the lag " + lag + " and the fraction " + fraction
                        + ", and both must be finite and at least 0";
                return false;
            }
            Timeline.SingleDose arriving = dose.under(fraction);
            if (dose.steadyInterval() > 0 && !addSteadyState(arriving, lag, fraction)) {
                failure = "the doses before t = " + dose.time() + " reach no steady state";
                return false;
            }
            deliver(schedule, arriving, fraction, dose.time() + lag, dose.time(), dose.until());
        }
        addChanges(change, Double.POSITIVE_INFINITY);
        return true;
    }

    private boolean addSteadyState(Timeline.SingleDose dose, double lag, double fraction) {
        double interval = dose.steadyInterval();
        if ((lag + dose.duration()) / interval > SubjectCheck.MOST_DOSES) {
            return false;
        }
        // The earlier doses arrive at time + phase + i x interval, for every i below late.
        double phase = lag % interval;
        long late = Math.round((lag - phase) / interval);
        long first = -1 - (long) Math.ceil(dose.duration() / interval);
        double from = dose.time() - interval;
        if (steadyState == null) {
            steadyState = new SteadyState(dynamics.system);
            steadyState.heed(workers);
        }
        double[] constants = Arrays.stream(dynamics.constantSlots)
                .mapToDouble(slot -> memory[slot])
                .toArray();
        double[] state = steadyState.find(constants, from, dose.time(), cycle -> {
            for (long i = first; i < 0; i++) {
                deliver(cycle, dose, fraction, dose.time() + i * interval + phase, from, dose.time());
            }
        });
        if (state == null) {
            return false;
        }
        schedule.replaceState(dose.time(), state);
        for (long i = first; i < late; i++) {
            deliver(schedule, dose, fraction, dose.time() + i * interval + phase, dose.time(), dose.until());
        }
        return true;
    }

    /** Adds the part of a dose that arrives from {@code from} on and before {@code until}. */
    private void deliver(
            Schedule into, Timeline.SingleDose dose, double fraction, double arrival, double from, double until) {
        int state = dynamics.inputStates[dose.input()];
        double end = arrival + dose.duration();
        if (state < 0 || arrival >= until || (arrival < from && end <= from)) {
            return;
        }
        if (arrival >= from && end <= until) {
            into.dose(arrival, state, fraction * dose.amount(), dose.duration());
        } else {
            double part = Math.min(end, until) - Math.max(arrival, from);
            into.dose(Math.max(arrival, from), state, fraction * dose.amount() * part / dose.duration(), part);
        }
    }

    private int addChanges(int first, double until) {
        int next = first;
        for (; next < timeline.changes.size() && timeline.changes.get(next).time() <= until; next++) {
            Timeline.Change change = timeline.changes.get(next);
            schedule.change(change.time(), dimension + change.piece(), change.value());
            memory[dynamics.constantSlots[dimension + change.piece()]] = change.value();
        }
        return next;
    }

    private void loadTiming(double[] constants, double time) {
        for (int i = 0; i < constants.length; i++) {
            memory[dynamics.constantSlots[i]] = constants[i];
        }
        memory[dynamics.timeSlot] = time;
        dynamics.timing.run(memory);
    }
}
