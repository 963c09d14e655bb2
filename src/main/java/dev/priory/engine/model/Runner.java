package dev.priory.engine.model;

import dev.priory.engine.ode.Ending;
import dev.priory.engine.ode.Integrator;
import dev.priory.engine.ode.ModalFlow;
import dev.priory.engine.ode.Schedule;
import dev.priory.engine.ode.SteadyState;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Simulates one course in one scenario, node after node. Not thread-safe. */
final class Runner {
    final Dynamics dynamics;
    final double[] outputs;
    final double[] measures;
    final Integrator integrator;

    private final Timeline timeline;
    private final double[] times;
    private final double tolerance;
    private final int dimension;

    private final Outset outset;
    private final Schedule schedule;
    private final Courier courier;

    /** The constants at the time up to which the schedule is filled. */
    private final double[] current;

    private final Map<EndlessPast, PastRun> pastRuns = new HashMap<>();

    /** One for each start of the timeline, once it has been reached. */
    private final List<PastRun> pasts = new ArrayList<>();

    /** Whether a run fails at a state that grows without bound. Otherwise it goes on from a huge value. */
    private boolean needsBounds;

    private boolean unbounded;

    private Workers workers = Workers.of(1);
    private boolean verdictOnly;
    private boolean started;
    private boolean adopted;
    private double[] scratch = {};
    private String failure = "";

    /** {@code times} ascend. */
    Runner(Scenario scenario, Timeline timeline, double[] times) {
        this.dynamics = scenario.dynamics(timeline.dosedInputs);
        this.timeline = timeline;
        this.times = times;
        tolerance = scenario.model.tolerance;
        outset = new Outset(scenario, timeline, times);
        dimension = outset.dimension;
        courier = new Courier(dynamics.couriers);
        current = new double[dynamics.constantSlots.length];

        schedule = dynamics.system.newSchedule();
        integrator = dynamics.system.newIntegrator();
        outputs = new double[times.length * dynamics.outputCount];
        measures = new double[dynamics.measures.size()];
    }

    /** Runs at a tolerance up to a thousand times tighter than the model's, where only one run is wanted and all is shown. */
    Runner precise() {
        needsBounds = true;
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
        return outset.constants;
    }

    /** At least so many places with arbitrary contents, for whoever reads this runner. */
    double[] scratch(int length) {
        scratch = scratch.length < length ? new double[length] : scratch;
        return scratch;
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
        adopted = false;
        unbounded = false;
        started = fillSchedule(node);
        if (started) {
            integrator.start(schedule, outputs, measures);
        } else {
            Arrays.fill(outputs, Double.NaN);
            Arrays.fill(measures, Double.NaN);
        }
        return started;
    }

    /** Takes the measures of a lane as those of its own last run. */
    void adopt(double[] node, ModalFlow flow, int lane) {
        adopted = outset.set(node) == null;
        unbounded = false;
        for (int i = 0; i < measures.length; i++) {
            measures[i] = flow.summary(i, lane);
        }
    }

    boolean completed() {
        return adopted || (started && integrator.ending() == Ending.COMPLETE);
    }

    /** Whether a state grew without bound in the last run. */
    boolean unbounded() {
        return unbounded;
    }

    /** Why the last run failed. */
    String failure() {
        return started && !completed() && integrator.ending() != Ending.NOT_REPLACED
                ? integrator.ending().description() + " after t = " + integrator.time()
                : failure;
    }

    /** Of the last run: 1 for success, 0 for none, or NaN if there is no telling. */
    double verdict() {
        if (!completed()) {
            return Double.NaN;
        }
        double verdict = outset.verdict(measures);
        if (Double.isNaN(verdict)) {
            failure = "the success condition is undefined";
        }
        return verdict;
    }

    private boolean fillSchedule(double[] node) {
        String fault = outset.set(node);
        if (fault != null) {
            failure = fault;
            return false;
        }
        double[] constants = schedule.constants();
        System.arraycopy(outset.constants, 0, constants, 0, constants.length);
        schedule.reset(outset.start, times);
        for (int i = 0; i < measures.length; i++) {
            schedule.window(i, outset.opens[i], outset.closes[i], verdictOnly ? outset.enough[i] : Double.NaN);
        }
        // Looking further back must not change what follows, whatever the covariates do in between.
        if (outset.start < outset.origin) {
            restart(outset.origin);
        }
        for (double reset : timeline.resets) {
            schedule.change(reset, constants.length - 1, reset);
            schedule.resetState(reset);
        }
        System.arraycopy(constants, 0, current, 0, current.length);
        return addDoses(outset.firstChange, outset.end);
    }

    private void restart(double time) {
        schedule.change(time, current.length - 1, time);
        schedule.restart(time);
    }

    /** Merges changes and doses, since an input's formulas take the covariates at the time of their dose. */
    private boolean addDoses(int firstChange, double end) {
        List<DoseHistory.Start> starts = timeline.history.starts;
        int change = firstChange;
        int start = 0;
        courier.load(current);
        for (Timeline.SingleDose dose : timeline.doses) {
            if (dose.time() > end) {
                break;
            }
            int next = addChanges(change, dose.time());
            if (next > change) {
                courier.load(current);
            }
            change = next;
            if (start < starts.size() && starts.get(start).time() <= dose.time() && !addPast(start++)) {
                return false;
            }
            Dose series = dose.series();
            boolean taken = series.isConstantInfusion()
                    ? courier.takeConstant(dose.input(), series, dose.time(), series.time() - dose.time())
                    : courier.take(dose.input(), series, dose.time());
            if (!taken) {
                failure = courier.failure();
                return false;
            }
            courier.deliver(schedule, dose.time() + courier.lag(), dose.time(), dose.until());
        }
        addChanges(change, Double.POSITIVE_INFINITY);
        return true;
    }

    private boolean addPast(int index) {
        DoseHistory.Start start = timeline.history.starts.get(index);
        if (index == pasts.size()) {
            pasts.add(pastRuns.computeIfAbsent(
                    dynamics.past(start.inputs()), past -> new PastRun(past, timeline, dimension, workers)));
        }
        PastRun past = pasts.get(index);
        if (start.afresh()) {
            restart(start.time());
        }
        schedule.replaceState(start.time(), (constants, states) -> {
            SteadyState.Outcome outcome = past.settle(start, constants, states);
            failure = past.failure();
            unbounded |= outcome == SteadyState.Outcome.UNBOUNDED;
            return outcome == SteadyState.Outcome.SETTLED || (outcome == SteadyState.Outcome.UNBOUNDED && !needsBounds);
        });
        boolean added = past.addLateArrivals(start, current, schedule);
        failure = past.failure();
        return added;
    }

    private int addChanges(int first, double until) {
        int next = first;
        for (; next < timeline.changes.size() && timeline.changes.get(next).time() <= until; next++) {
            Timeline.Change change = timeline.changes.get(next);
            schedule.change(change.time(), dimension + change.piece(), change.value());
            current[dimension + change.piece()] = change.value();
        }
        return next;
    }
}
