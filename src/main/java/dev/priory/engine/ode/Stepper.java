package dev.priory.engine.ode;

import dev.priory.engine.expression.Routine;
import java.util.List;

/**
 * Controls the error of Rodas4 steps. Within a span it proposes a step, has it computed, and reviews it.
 *
 * <p>The error is relative, down to a floor far below each state's own peak, because a fixed absolute tolerance invents
 * fit where measured values are tiny. Purely relative control cannot pass a state that is rounding noise, or that is
 * switched on from 0 inside a step. When the steps stall, the floors of the states to blame are raised.
 */
final class Stepper {
    private static final double SMALLEST_FLOOR = 1e-30;
    static final double FLOOR_BELOW_PEAK = 1e-10;
    private static final double RAISED_FLOOR = 1e-6;
    private static final double HIGHEST_FLOOR = 0.1;
    private static final double LARGEST_PIVOT_GROWTH = 1e6;
    private static final double SAFETY = 0.9;
    private static final double MOST_GROWTH = 6;

    /** Where formulas use the time, steps start this short at a landmark, as a share of the run, and grow more slowly. */
    private static final double FEELER = 1e-7;

    private static final double MOST_TIMED_GROWTH = 3;
    private static final double MOST_SHRINKAGE = 0.1;
    private static final double LEAST_TREND = 0.5;
    private static final double MOST_TREND_AFTER_BOLUS = 1.25;
    private static final double SHORTEST_GUESS = 1e-3;

    /** An error that would allow more growth than this is too small to show a trend. */
    private static final double CLEAR_ERROR = 2;

    /** The pace is checked after this many attempts. It is a stall if it has levelled off too low to arrive. */
    private static final int STALL_ATTEMPTS = 5_000;

    final StepMemory memory;

    private final Rodas4 code;
    private double tolerance;
    private double h;
    private double lastAllowed;
    private double mostTrend;

    /** The step that suited the last bolus. */
    private double stepAfterBolus;

    private boolean freshBolus;
    private double largestSeen;
    private long attemptsLeft;

    private double[] infusions = {};
    private List<GammaPulse> pulses = List.of();
    private double from;
    private double to;
    private double earliest;
    private double latest;
    private double longestStep;
    private Ending ending = Ending.COMPLETE;
    private int attempts;
    private double checkedAt;
    private boolean rejected;

    /** The start of the current step. */
    private double t;

    private double stepEnd;

    /** Four coefficients for each state, and the count of accepted steps at which they were worked out. */
    private final double[] cubics;

    private final long[] cubicOf;
    private long accepted;

    Stepper(Rodas4 code) {
        this.code = code;
        memory = new StepMemory(code.slots);
        cubics = new double[4 * code.size];
        cubicOf = new long[code.size];
    }

    /** Forgets the run before, so that a result never depends on it. */
    void begin(long budget, double relativeError) {
        tolerance = relativeError;
        h = Double.POSITIVE_INFINITY;
        lastAllowed = 0;
        mostTrend = 1;
        stepAfterBolus = Double.POSITIVE_INFINITY;
        freshBolus = false;
        attemptsLeft = budget;
        largestSeen = 0;
        for (int i = 0; i < code.size; i++) {
            memory.set(code.firstFloor + i, Math.max(SMALLEST_FLOOR, code.scales[i]));
            memory.set(code.firstError + i, 0);
            memory.set(code.firstState + i, 0);
        }
    }

    RunEnd moment(double time, double[] states) {
        double[] floors = new double[states.length];
        memory.read(code.firstFloor, floors);
        return new RunEnd(time, states, floors, largestSeen, h, stepAfterBolus);
    }

    /** Goes on as the run that ended at {@code moment} would have. It must just have begun. */
    void resume(RunEnd moment) {
        for (int i = 0; i < moment.floors().length; i++) {
            memory.set(code.firstFloor + i, Math.max(memory.get(code.firstFloor + i), moment.floors()[i]));
        }
        largestSeen = moment.largestSeen();
        h = moment.step();
        stepAfterBolus = moment.stepAfterBolus();
    }

    void setConstants(double[] constants) {
        Slots.write(constants, code.constants, memory.own);
        code.prepare.run(memory.own);
        memory.publish(code.prepared);
    }

    /**
     * Takes {@code y}, the states followed by the signals' integrals, for a span without jumps. Formulas see only times
     * inside the span, so a switch at either end cannot leak in.
     */
    void beginSpan(
            double[] y,
            double[] infusion,
            List<GammaPulse> flowing,
            double[] gates,
            double start,
            double end,
            double longest) {
        infusions = infusion;
        pulses = flowing;
        memory.write(code.firstState, y);
        for (int state : code.dosed) {
            memory.set(code.firstInfusion + state, infusion[state]);
        }
        memory.write(code.firstGate, gates);
        from = start;
        to = end;
        longestStep = longest;
        earliest = Math.min(from + 8 * Math.ulp(from), (from + to) / 2);
        latest = Math.max(to - 8 * Math.ulp(to), (from + to) / 2);
        t = from;
        checkedAt = from;
        attempts = 0;
        rejected = false;
        ending = Ending.COMPLETE;
    }

    /** A bolus needs short steps again, and starting from those of the last one saves finding that out by rejections. */
    void expectBolus() {
        h = Math.min(h, Math.max(stepAfterBolus, SHORTEST_GUESS * h));
        freshBolus = true;
        mostTrend = MOST_TREND_AFTER_BOLUS;
    }

    /**
     * A pulse such as t^5 exp(-kt) rises from a landmark, and has none of its own. Steps that grow from almost nothing
     * sample every time scale after the landmark, and so meet it.
     */
    void expectPulse(double time, double timeLeft) {
        if (code.timed) {
            h = Math.min(h, Math.max(FEELER * timeLeft, 1e3 * Math.ulp(time)));
        }
    }

    /** Sets up the next step, or returns false if the span is over. */
    boolean propose() {
        while (t < to) {
            if (attemptsLeft-- <= 0) {
                ending = Ending.OUT_OF_STEPS;
                return false;
            }
            double wanted = Math.min(h, longestStep);
            stepEnd = t + 1.05 * wanted >= to ? to : t + 2 * wanted >= to ? (t + to) / 2 : t + wanted;
            boolean vanished = stepEnd < to && wanted < Math.max(4 * Math.ulp(t), 1e-100);
            boolean stalled = false;
            if (++attempts % STALL_ATTEMPTS == 0) {
                double gain = t - checkedAt;
                stalled = gain < (t - from) / 2 && gain / STALL_ATTEMPTS * attemptsLeft < to - t;
                checkedAt = t;
            }
            if ((vanished || stalled) && raiseFloors()) {
                h = to - t;
            } else if (vanished) {
                ending = Ending.UNDEFINED;
                return false;
            } else {
                memory.set(code.inverseStep, 1 / stepLength());
                return true;
            }
        }
        return false;
    }

    /** Computes the proposed step in scalar code. */
    void attempt() {
        for (int s = 0; s < Rodas4.STAGES; s++) {
            if (code.timed) {
                enterStage(s);
            }
            for (Routine routine : code.stages[s]) {
                routine.run(memory.own);
            }
        }
    }

    void enterStage(int s) {
        memory.set(code.time, timeAt(Rodas4.ALPHA[s]));
        memory.set(code.timeWeight, Rodas4.D[s] * stepLength());
        for (int state : code.pulsed) {
            double time = timeAt(Rodas4.ALPHA[s]);
            double inflow = infusions[state];
            double slope = 0;
            for (GammaPulse pulse : pulses) {
                double flow = pulse.state() == state ? pulse.flow(time) : 0;
                inflow += flow;
                slope += flow * pulse.growth(time);
            }
            memory.set(code.firstInfusion + state, inflow);
            if (s == 0) {
                memory.set(code.firstInfusionSlope + state, slope);
            }
        }
    }

    /** Accepts or rejects the step that was computed. {@code onStep} sees it if it is accepted. */
    void review(Runnable onStep) {
        double squaredError = memory.get(code.pivotGrowth) > LARGEST_PIVOT_GROWTH
                ? Double.POSITIVE_INFINITY
                : memory.get(code.squaredError) / (tolerance * tolerance);
        // The estimate has order 4, and this is its square.
        double factor = SAFETY / Math.sqrt(Math.sqrt(Math.sqrt(squaredError)));
        if (squaredError <= 1) {
            double grown = stepLength()
                    * Math.min(factor * trend(factor), rejected ? 1 : code.timed ? MOST_TIMED_GROWTH : MOST_GROWTH);
            // A step that was cut short to land on the span's end says little against the longer one.
            h = factor >= MOST_GROWTH && !rejected && Double.isFinite(h) ? Math.max(h, grown) : grown;
            stepAfterBolus = freshBolus ? h : stepAfterBolus;
            freshBolus = false;
            accepted++;
            onStep.run();
            accept();
            t = stepEnd;
            rejected = false;
        } else {
            h = stepLength() * (factor > MOST_SHRINKAGE ? (rejected ? factor / 2 : factor) : MOST_SHRINKAGE);
            rejected = true;
            if (Double.isNaN(squaredError)) {
                dropNegativeNoise();
            }
        }
    }

    /** Says how the span ended, and gives the states back. */
    Ending endSpan(double[] y) {
        memory.read(code.firstState, y);
        return ending;
    }

    double time() {
        return t;
    }

    double stepLength() {
        return stepEnd - t;
    }

    /** The time at a share {@code s} of the last step. */
    double timeAt(double s) {
        double time = t + s * stepLength();
        return time < earliest ? earliest : Math.min(time, latest);
    }

    /** A state at a share {@code s} of the last step. Valid only while {@code onStep} runs. */
    double stateAt(int i, double s) {
        if (cubicOf[i] != accepted) {
            cubicOf[i] = accepted;
            double square = 0;
            double cube = 0;
            for (int j = 0; j < code.firstK.length; j++) {
                square += Rodas4.DENSE[0][j] * memory.get(code.firstK[j] + i);
                cube += Rodas4.DENSE[1][j] * memory.get(code.firstK[j] + i);
            }
            cubics[4 * i] = memory.get(code.firstState + i);
            cubics[4 * i + 1] = memory.get(code.firstResult + i);
            cubics[4 * i + 2] = square;
            cubics[4 * i + 3] = cube;
        }
        return (1 - s) * cubics[4 * i]
                + s * (cubics[4 * i + 1] + (1 - s) * (cubics[4 * i + 2] + s * cubics[4 * i + 3]));
    }

    /**
     * Gustafsson's prediction: where the allowed step has shrunk since the last accepted one, expect it to shrink as much
     * again. Without it, every other step on the way into a surge is rejected. As a bolus fades, the allowed step grows
     * steadily, so in a run with boluses some of a growth is expected again too.
     */
    private double trend(double factor) {
        double allowed = stepLength() * factor;
        double trend = factor < CLEAR_ERROR && lastAllowed > 0
                ? Math.min(Math.max(allowed / lastAllowed, LEAST_TREND), mostTrend)
                : 1;
        lastAllowed = factor < CLEAR_ERROR ? allowed : 0;
        return trend;
    }

    private void accept() {
        for (int i = 0; i < code.size; i++) {
            double value = memory.get(code.firstResult + i);
            memory.set(code.firstState + i, value);
            double floor = FLOOR_BELOW_PEAK * Math.abs(value);
            if (floor > memory.get(code.firstFloor + i)) {
                memory.set(code.firstFloor + i, floor);
                largestSeen = i < code.stateCount ? Math.max(largestSeen, Math.abs(value)) : largestSeen;
            }
        }
    }

    /** Whether any floor rose. A state that is running away is the largest, so its floor never does. */
    private boolean raiseFloors() {
        double largest = largestSeen;
        for (int i = 0; i < code.stateCount; i++) {
            largest = Math.max(largest, Math.abs(memory.get(code.firstState + i)));
        }
        boolean rose = false;
        for (int i = 0; i < code.size; i++) {
            double size = Math.abs(memory.get(code.firstState + i)) + memory.get(code.firstFloor + i);
            double error = Math.abs(memory.get(code.firstError + i));
            double raised = Math.min(
                    HIGHEST_FLOOR * Math.max(1, largest), Math.max(RAISED_FLOOR * largest, 1e3 * error / tolerance));
            if (size < raised / 2 && error > 1e-3 * tolerance * size) {
                memory.set(code.firstFloor + i, raised);
                rose = true;
            }
        }
        return rose;
    }

    /** An amount that has decayed to nothing may end just below 0, where its root or power is undefined. */
    private void dropNegativeNoise() {
        for (int i = 0; i < code.stateCount; i++) {
            double value = memory.get(code.firstState + i);
            if (value < 0 && -value < 10 * tolerance * memory.get(code.firstFloor + i)) {
                memory.set(code.firstState + i, 0);
            }
        }
    }
}
