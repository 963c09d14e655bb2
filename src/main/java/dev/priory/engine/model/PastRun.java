package dev.priory.engine.model;

import dev.priory.engine.ode.Schedule;
import dev.priory.engine.ode.SteadyState;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Dose;
import java.util.Arrays;

/** Works out an {@link EndlessPast} for one node after another. Not thread-safe. */
final class PastRun {
    static final String NO_CYCLE =
            "the intervals of the steady-state doses and the rhythms of the model do not repeat together within "
                    + SubjectCheck.MOST_DOSES + " doses; round the intervals, or list the earlier doses with a count";

    private final EndlessPast past;
    private final Timeline timeline;
    private final SteadyState search;
    private final Courier courier;
    private final double[] constants;
    private final int firstPiece;
    private double cycle;
    private String failure = "";

    PastRun(EndlessPast past, Timeline timeline, int dimension, Workers workers) {
        this.past = past;
        this.timeline = timeline;
        firstPiece = dimension;
        search = new SteadyState(past.system);
        search.heed(workers);
        courier = new Courier(past.couriers);
        constants = new double[past.system.equations().constants().size()];
    }

    String failure() {
        return failure;
    }

    /** Adds what the past's doses still bring after its end. {@code current} are the run's constants at that time. */
    boolean addLateArrivals(DoseHistory.Start start, double[] current, Schedule into) {
        if (!load(start, current)) {
            return false;
        }
        for (Dose series : start.series()) {
            if (!series.isConstantInfusion()
                    && !deliver(start, series, into, start.time(), timeline.history.end(series))) {
                return false;
            }
        }
        return true;
    }

    /** Gives the settling states their values at the past's end, unless the outcome is none. */
    SteadyState.Outcome settle(DoseHistory.Start start, double[] current, double[] states) {
        if (past.settling.length == 0) {
            return SteadyState.Outcome.SETTLED;
        }
        for (int i = 0; i < past.standing.length; i++) {
            constants[constants.length - past.standing.length + i] = states[past.standing[i]];
        }
        if (!load(start, current)) {
            return SteadyState.Outcome.NONE;
        }
        double from = start.time() - cycle;
        Schedule doses = search.cycle(constants, from, start.time());
        for (Dose series : start.series()) {
            if (!deliver(start, series, doses, from, start.time())) {
                return SteadyState.Outcome.NONE;
            }
        }
        SteadyState.Outcome outcome = search.find();
        Arrays.setAll(states, i -> {
            int place = Arrays.binarySearch(past.settling, i);
            return place < 0 ? states[i] : search.state(place);
        });
        if (outcome != SteadyState.Outcome.SETTLED) {
            failure = "the doses before t = " + start.time() + " reach no steady state"
                    + (outcome == SteadyState.Outcome.UNBOUNDED
                            ? ": '" + past.name(search.runaway()) + "' grows without bound"
                            : "");
        }
        return outcome;
    }

    private boolean load(DoseHistory.Start start, double[] current) {
        if (past.refusal != null) {
            return fail(past.refusal);
        }
        double now = start.time();
        System.arraycopy(current, 0, constants, 0, current.length);
        for (int level = firstPiece; level < firstPiece + timeline.firstPieces.length; level += 2) {
            constants[level] += constants[level + 1] * now;
            constants[level + 1] = 0;
        }
        constants[current.length - 1] = now;
        constants[current.length] = now - 1e-12 * Math.max(1, Math.abs(now));
        courier.load(constants);
        cycle = past.cycle(start.series(), constants);
        return !Double.isNaN(cycle) || fail(NO_CYCLE);
    }

    /** Adds what arrives between two times from the doses of a series that were given before the start. */
    private boolean deliver(DoseHistory.Start start, Dose series, Schedule into, double from, double until) {
        int input = timeline.inputs.indexOf(series.input());
        double now = start.time();
        if (series.isConstantInfusion()) {
            if (!courier.takeConstant(input, series, now, cycle)) {
                return fail(courier.failure());
            }
            courier.deliver(into, from, from, until);
            return true;
        }
        long perCycle = Math.round(cycle / series.interval());
        double next = start.untilNext(series);
        for (long k = 1; k <= perCycle; k++) {
            double given = next - k * (cycle / perCycle);
            if (!courier.take(input, series, now + given)) {
                return fail(courier.failure());
            }
            if ((courier.lag() + courier.length()) / series.interval() > SubjectCheck.MOST_DOSES) {
                return fail("a steady-state dose takes more than " + SubjectCheck.MOST_DOSES + " intervals to arrive");
            }
            // This dose and those whole cycles before it arrive at now + phase + i x cycle, for every i up to last.
            long last = (long) Math.floor((given + courier.lag()) / cycle + DoseHistory.ROUNDING);
            double phase = Math.max(0, given + courier.lag() - last * cycle);
            for (long i = -1 - (long) Math.ceil(courier.length() / cycle); i <= last; i++) {
                courier.deliver(into, now + i * cycle + phase, from, until);
            }
        }
        return true;
    }

    private boolean fail(String reason) {
        failure = reason;
        return false;
    }
}
