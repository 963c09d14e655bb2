package dev.priory.engine.model;

import dev.priory.engine.expression.Assignments;
import dev.priory.engine.expression.Routine;
import dev.priory.engine.expression.Term;
import dev.priory.engine.ode.GammaPulse;
import dev.priory.engine.ode.Schedule;
import dev.priory.engine.patient.Dose;
import java.util.List;

/** Works out how much of a dose arrives, when and how fast, and enters that in a schedule. Not thread-safe. */
final class Courier {
    /** The compiled formulas of the inputs. */
    static final class Code {
        /** For each input, the state that it feeds, or -1 if that is left out. */
        final int[] states;

        private final Input.Pace[] paces;
        private final int[] constants;
        private final int time;
        private final int amount;

        /** Where each input's {@link Lowered.Route#terms} stand. */
        private final int[] places;

        private final boolean perDose;
        private final Routine routine;
        private final int slots;

        Code(Scope scope, List<Term> constants, List<Lowered.Route> routes, int[] states) {
            this.states = states;
            this.constants = constants.stream().mapToInt(Term::slot).toArray();
            paces = routes.stream().map(Lowered.Route::pace).toArray(Input.Pace[]::new);
            time = scope.time.slot();
            amount = scope.amount.slot();
            var all = new Assignments();
            places = new int[routes.size()];
            for (int i = 0; i < places.length; i++) {
                List<Term> targets = scope.graph.variables(routes.get(i).terms().size());
                all.set(targets, routes.get(i).terms());
                places[i] = targets.get(0).slot();
            }
            perDose = all.inputs().contains(scope.time) || all.inputs().contains(scope.amount);
            routine = all.compileOnceBusy(scope.graph);
            slots = scope.graph.slots();
        }
    }

    private final Code code;
    private final double[] memory;
    private boolean stale;
    private int state;
    private double lag;
    private double amount;
    private double duration;

    /** The number of transit compartments, or NaN where the dose passes none. */
    private double transits;

    private double transitRate;
    private String failure = "";

    Courier(Code code) {
        this.code = code;
        memory = new double[code.slots];
    }

    void load(double[] constants) {
        for (int i = 0; i < code.constants.length; i++) {
            memory[code.constants[i]] = constants[i];
        }
        stale = true;
    }

    /** Takes up one of the doses, given at {@code time}. Returns false where the input's formulas are out of range. */
    boolean take(int input, Dose dose, double time) {
        int at = evaluate(input, dose, time);
        lag = memory[at];
        double fraction = memory[at + 1];
        amount = fraction * dose.amount();
        duration = dose.rate() > 0 ? fraction * dose.duration() : dose.duration();
        if (!(lag >= 0 && fraction >= 0 && Double.isFinite(lag + fraction))) {
            return fail(
                    "the lag " + lag + " and the fraction " + fraction + ", and both must be finite and at least 0");
        }
        return dose.hasOwnPace() || takePace(code.paces[input], at + 2);
    }

    /** Takes up a stretch of a constant infusion, which knows neither lag nor fraction. */
    boolean takeConstant(int input, Dose dose, double time, double length) {
        int at = evaluate(input, dose, time);
        double rate = dose.rate() > 0 ? dose.rate() : memory[at + 2];
        lag = 0;
        amount = rate * length;
        duration = length;
        return isRate(rate);
    }

    double amount() {
        return amount;
    }

    double lag() {
        return lag;
    }

    /** How long the dose takes to arrive, after its lag. */
    double length() {
        return Double.isNaN(transits) ? duration : GammaPulse.length(transits, transitRate);
    }

    /** Why the last dose could not be taken. */
    String failure() {
        return failure;
    }

    /** Adds the part of the dose that arrives from {@code from} on and before {@code until}, if it begins at {@code arrival}. */
    void deliver(Schedule into, double arrival, double from, double until) {
        double end = arrival + length();
        if (state < 0 || arrival >= until || (arrival < from && end <= from)) {
            return;
        }
        if (!Double.isNaN(transits)) {
            into.pulse(GammaPulse.of(state, arrival, amount, transits, transitRate), from, until);
        } else if (arrival >= from && end <= until) {
            into.dose(arrival, state, amount, duration);
        } else {
            double part = Math.min(end, until) - Math.max(arrival, from);
            into.dose(Math.max(arrival, from), state, amount * part / duration, part);
        }
    }

    private int evaluate(int input, Dose dose, double time) {
        if (stale || code.perDose) {
            memory[code.time] = time;
            memory[code.amount] = dose.amount();
            code.routine.run(memory);
            stale = false;
        }
        state = code.states[input];
        transits = Double.NaN;
        return code.places[input];
    }

    private boolean takePace(Input.Pace pace, int at) {
        return switch (pace) {
            case AT_ONCE -> true;
            case DURATION -> {
                duration = memory[at];
                yield (duration >= 0 && Double.isFinite(duration))
                        || fail("the duration " + duration + ", which must be finite and at least 0");
            }
            case RATE -> {
                duration = amount == 0 ? 0 : amount / memory[at];
                yield amount == 0 || isRate(memory[at]);
            }
            case TRANSIT -> {
                transits = memory[at];
                transitRate = (transits + 1) / memory[at + 1];
                yield (transits >= 0 && transitRate > 0 && Double.isFinite(transitRate))
                        || fail(transits + " transit compartments and the mean time " + memory[at + 1]
                                + "; their number must be at least 0, and the time above 0");
            }
        };
    }

    private boolean isRate(double rate) {
        return (rate > 0 && Double.isFinite(rate)) || fail("the rate " + rate + ", which must be finite and above 0");
    }

    private boolean fail(String fault) {
        failure = "a dose has " + fault;
        return false;
    }
}
