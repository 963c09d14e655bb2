package dev.priory.engine.ode;

import dev.priory.engine.expression.ColumnRoutine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves a linear system in closed form, for many parameter sets side by side. Not thread-safe.
 *
 * <p>For each state that is a source and each mode, it keeps what is left of all that entered there, had it decayed at
 * that mode's rate alone. These stores are sums of positive terms, so they keep their relative accuracy however small they
 * get. A state is their sum under the weights of the {@link Spectrum}, and only that sum can cancel: where rates are nearly
 * equal, or just after a first dose at the far end of a chain. So each sum is held against its size, and a lane that has
 * lost too much is marked as unsound, for an {@link Integrator} to solve. No lane depends on another.
 */
public final class ModalFlow {
    /** Leaves twelve digits, which is what {@link LinearFlow} has over a long span. */
    private static final double MOST_CANCELLATION = 1e4;

    /** A rate below this share of all rates may be the rounding of 0, which has no steady state. */
    private static final double SLOWEST_SETTLING = 1e-8;

    /** Each stretch looks at every dose that is on its way, so more than this are left to an integrator. */
    private static final int MOST_UNDER_WAY = 100;

    /** As a share of an interval. A dose of the past that arrives this close to its end arrives at it. */
    private static final double ROUNDING = 1e-9;

    /** The caller fills these for each dose, in the lanes that {@link #begin} says. */
    public final double[] lag = new double[ColumnRoutine.LANES];

    public final double[] amount = new double[ColumnRoutine.LANES];
    public final double[] duration = new double[ColumnRoutine.LANES];

    private final Modes modes;
    private final int n;
    private final double[][] parameters;
    private final double[][] y;
    private final ColumnRoutine.Memory prepared;
    private final ColumnRoutine.Memory spectrum;
    private final ColumnRoutine.Memory[] weights;
    private final ColumnRoutine.Memory readout;
    private final Decays decays;
    private final Arrivals arrivals;
    private final ModalWindow[] windows;
    private final double[][][] stores;
    private final boolean[] isSource;
    private final boolean[] isWeighed;
    private final boolean[] unsound = new boolean[ColumnRoutine.LANES];
    private final double[] size = new double[ColumnRoutine.LANES];
    private final double[] scratch = new double[ColumnRoutine.LANES];
    private final double[] none = new double[ColumnRoutine.LANES];
    private final double[] shared;
    private final double[] time = new double[1];
    private int lanes;
    private int dosedLanes;

    /** Whether {@link #y} holds all states as they are now. */
    private boolean statesKnown;

    public ModalFlow(Modes modes) {
        this.modes = modes;
        n = modes.size;
        int signals = modes.summaries.size();
        parameters = ColumnRoutine.newColumns(modes.parameters);
        shared = new double[modes.sharedConstants];
        y = ColumnRoutine.newColumns(n);
        prepared = modes.prepare.new Memory(List.of(parameters));
        var fixed = new ArrayList<>(prepared.results(2 * n + signals, modes.invariants));
        var known = new ArrayList<>(prepared.results(2 * n + signals + modes.invariants, modes.coefficients));
        spectrum = modes.rates.new Memory(known);
        known.addAll(spectrum.results(0, n));
        weights = Stream.of(modes.weights).map(code -> code.new Memory(known)).toArray(ColumnRoutine.Memory[]::new);
        fixed.addAll(List.of(y));
        readout = modes.readout.new Memory(fixed);
        decays = new Decays(spectrum.results(0, n), spectrum.results(n, n));
        arrivals = new Arrivals(n);
        windows = IntStream.range(0, signals)
                .mapToObj(i ->
                        new ModalWindow(modes.summaries.get(i), spectrum.results(0, n), prepared.result(2 * n + i)))
                .toArray(ModalWindow[]::new);
        stores = new double[n][n][ColumnRoutine.LANES];
        isSource = new boolean[n];
        isWeighed = new boolean[n];
    }

    /**
     * Starts the nodes from {@code first} on at their initial values.
     *
     * @param constants all of the system's; those that the nodes give are passed over
     * @param dosedAlike whether every lane gets the same doses, so that they are given for the first alone
     */
    public void begin(double[][] nodes, int first, int count, double[] constants, double start, boolean dosedAlike) {
        lanes = count;
        dosedLanes = dosedAlike ? 1 : count;
        for (int i = 0; i < count; i++) {
            double[] node = nodes[first + i];
            for (int p = 0; p < parameters.length; p++) {
                parameters[p][i] = node[p];
            }
        }
        Arrays.fill(unsound, false);
        arrivals.begin(lanes, dosedLanes);
        for (ModalWindow window : windows) {
            window.begin(lanes);
        }
        time[0] = start;
        restart(constants);
    }

    /** Returns the states to their initial values under these constants. */
    public void restart(double[] constants) {
        factor(constants);
        for (int state = 0; state < n; state++) {
            System.arraycopy(prepared.result(n + state), 0, y[state], 0, lanes);
            isSource[state] = modes.startsFilled[state];
        }
        fillStores();
    }

    /** Goes on from the present states under other constants. */
    public void change(double[] constants) {
        if (!statesKnown) {
            for (int state = 0; state < n; state++) {
                read(state);
            }
            for (int source = 0; source < n; source++) {
                for (int state = 0; state < n; state++) {
                    isSource[state] |= isSource[source] && modes.spectrum.reaches(source, state);
                }
            }
        }
        factor(constants);
        fillStores();
    }

    /** Gives the dose now. Nothing of it arrives from {@code until} on. */
    public void give(int state, double givenAt, double until) {
        if (arrivals.count() >= MOST_UNDER_WAY) {
            Arrays.fill(unsound, true);
            return;
        }
        isSource[state] = true;
        Arrivals.Arrival arrival = arrivals.add(state);
        for (int i = 0; i < dosedLanes; i++) {
            arrival.set(i, givenAt + lag[i], amount[i], duration[i], until);
        }
    }

    /** Replaces the states with those after an endless past without doses. What is on its way still arrives. */
    public void settle() {
        for (double[][] ofSource : stores) {
            for (double[] store : ofSource) {
                Arrays.fill(store, 0, lanes, 0);
            }
        }
        statesKnown = false;
        for (int i = 0; i < lanes; i++) {
            double sum = 0;
            double slowest = Double.NEGATIVE_INFINITY;
            for (int mode = 0; mode < n; mode++) {
                sum += spectrum.result(mode)[i];
                slowest = Math.max(slowest, spectrum.result(mode)[i]);
            }
            unsound[i] |= !(slowest < SLOWEST_SETTLING * sum - 1e-100);
        }
        for (int state = 0; state < n; state++) {
            if (modes.forced[state]) {
                addEndlessInflow(state, prepared.result(state));
            }
        }
    }

    /** Adds to that past an infusion that has always run, at the rate {@link #amount}. */
    public void addEndlessInfusion(int state) {
        arrivals.spread(amount);
        addEndlessInflow(state, amount);
    }

    /** Adds to that past the dose, given at next - interval, next - 2 interval and so on, counted from now. */
    public void addEndlessDoses(int state, double next, double interval, double until) {
        isSource[state] = true;
        int most = 0;
        int[] underWay = new int[dosedLanes];
        for (int i = 0; i < dosedLanes; i++) {
            double end = next + lag[i] + duration[i];
            underWay[i] = (int) Math.min(MOST_UNDER_WAY, end / interval + ROUNDING);
            most = Math.max(most, underWay[i]);
            scratch[i] = (underWay[i] + 1) * interval - end;
        }
        arrivals.spread(scratch);
        Decays.Decay sinceLast = decays.over(scratch);
        arrivals.spread(duration);
        arrivals.spread(amount);
        Decays.Decay during = decays.over(duration);
        Arrays.fill(scratch, 0, lanes, interval);
        Decays.Decay cycle = decays.over(scratch);
        for (int mode = 0; mode < n; mode++) {
            double[] rate = spectrum.result(mode);
            for (int i = 0; i < lanes; i++) {
                double one = duration[i] > 0 ? amount[i] * during.filled()[mode][i] / duration[i] : amount[i];
                stores[state][mode][i] += one * sinceLast.left()[mode][i] / (-rate[i] * cycle.filled()[mode][i]);
            }
        }
        if (arrivals.count() + most >= MOST_UNDER_WAY) {
            Arrays.fill(unsound, true);
            return;
        }
        for (int k = 1; k <= most; k++) {
            Arrivals.Arrival rest = arrivals.add(state);
            for (int i = 0; i < dosedLanes; i++) {
                double begins = next + lag[i] - k * interval;
                double past = k <= underWay[i] ? Math.min(Math.max(0, -begins), duration[i]) : 0;
                double rate = past > 0 ? amount[i] / duration[i] : 0;
                rest.set(
                        i,
                        time[0] + Math.max(0, begins),
                        k <= underWay[i] ? amount[i] - rate * past : 0,
                        duration[i] - past,
                        until);
                scratch[i] = past;
                size[i] = rate;
            }
            arrivals.spread(scratch);
            arrivals.spread(size);
            Decays.Decay begun = decays.over(scratch);
            for (int mode = 0; mode < n; mode++) {
                addProduct(stores[state][mode], size, begun.filled()[mode], lanes);
            }
        }
    }

    public void advanceTo(double goal) {
        statesKnown = false;
        arrivals.head(time[0], goal);
        while (arrivals.nextStretch()) {
            Decays.Decay decay = decays.over(arrivals.span);
            for (int source = 0; source < n; source++) {
                if (isSource[source]) {
                    advance(source, decay);
                }
            }
            for (ModalWindow window : windows) {
                window.pass(decay);
            }
        }
        time[0] = goal;
    }

    /** Works out the outputs, as they are at this instant. */
    public void observe(double exactTime) {
        for (int state = 0; state < n && !statesKnown; state++) {
            if (modes.readOut[state]) {
                read(state);
            }
        }
        scratch[0] = exactTime;
        readout.run(scratch, lanes);
    }

    /** A column that {@link #observe} fills. */
    public double[] output(int index) {
        return readout.result(index);
    }

    public void open(int signal) {
        windows[signal].open();
    }

    public void close(int signal, double exactTime) {
        if (windows[signal].needsValue()) {
            observe(exactTime);
        }
        windows[signal].close(readout.result(modes.outputs + signal), unsound);
    }

    /** Of a window that has been closed. */
    public double summary(int signal, int lane) {
        return windows[signal].results[lane];
    }

    /** Marks a lane whose dose could not be given, or all lanes if they are dosed alike. */
    public void spoil(int lane) {
        Arrays.fill(unsound, lane, dosedLanes == 1 ? lanes : lane + 1, true);
    }

    /** Whether all that was read in this lane can be trusted. */
    public boolean isSound(int lane) {
        return !unsound[lane];
    }

    private void factor(double[] constants) {
        System.arraycopy(constants, modes.parameters, shared, 0, shared.length);
        prepared.run(shared, lanes);
        spectrum.run(shared, lanes);
        decays.ratesChanged(lanes);
        Arrays.fill(isWeighed, false);
        for (int mode = 0; mode < n; mode++) {
            requireFinite(spectrum.result(mode));
        }
    }

    private void fillStores() {
        for (int source = 0; source < n; source++) {
            isSource[source] |= modes.forced[source];
            requireFinite(y[source]);
            for (double[] store : stores[source]) {
                System.arraycopy(y[source], 0, store, 0, lanes);
            }
        }
        statesKnown = true;
    }

    private void addEndlessInflow(int state, double[] inflow) {
        isSource[state] = true;
        for (int mode = 0; mode < n; mode++) {
            for (int i = 0; i < lanes; i++) {
                stores[state][mode][i] -= inflow[i] * spectrum.result(n + mode)[i];
            }
        }
    }

    private void advance(int source, Decays.Decay decay) {
        double[] bolus = arrivals.hasBolus[source] ? arrivals.boluses[source] : none;
        double[] inflow = arrivals.hasInflow[source] ? arrivals.inflows[source] : none;
        if (modes.forced[source]) {
            double[] own = prepared.result(source);
            for (int i = 0; i < lanes; i++) {
                scratch[i] = inflow[i] + own[i];
            }
            inflow = scratch;
        }
        for (int mode = 0; mode < n; mode++) {
            double[] store = stores[source][mode];
            for (int signal = 0; signal < windows.length; signal++) {
                int place = modes.places[source][n + signal][mode];
                if (place >= 0 && windows[signal].isOpen()) {
                    ColumnRoutine.Memory own = weights(source);
                    windows[signal].add(mode, own.result(place), own.result(place + 1), store, bolus, inflow);
                }
            }
            if (modes.spectrum.reaches(source, mode)) {
                advance(store, bolus, decay.left()[mode], inflow, decay.filled()[mode], lanes);
            }
        }
    }

    private void read(int state) {
        double[] value = y[state];
        Arrays.fill(value, 0, lanes, 0);
        Arrays.fill(size, 0, lanes, 0);
        for (int source = 0; source < n; source++) {
            for (int mode = 0; mode < n && isSource[source]; mode++) {
                int place = modes.places[source][state][mode];
                if (place >= 0) {
                    addProduct(value, weights(source).result(place), stores[source][mode], lanes);
                    addSize(size, weights(source).result(place + 1), stores[source][mode], lanes);
                }
            }
        }
        for (int i = 0; i < lanes; i++) {
            // An infinite size gives NaN, and fails too.
            if (!(size[i] - MOST_CANCELLATION * Math.abs(value[i]) <= 0)) {
                unsound[i] = true;
            }
        }
    }

    private ColumnRoutine.Memory weights(int source) {
        if (!isWeighed[source]) {
            weights[source].run(shared, lanes);
            isWeighed[source] = true;
        }
        return weights[source];
    }

    private void requireFinite(double[] column) {
        for (int i = 0; i < lanes; i++) {
            if (!Double.isFinite(column[i])) {
                unsound[i] = true;
            }
        }
    }

    private static void advance(
            double[] store, double[] bolus, double[] left, double[] inflow, double[] filled, int lanes) {
        for (int i = 0; i < lanes; i++) {
            store[i] = (store[i] + bolus[i]) * left[i] + inflow[i] * filled[i];
        }
    }

    static void addProduct(double[] sum, double[] a, double[] b, int lanes) {
        for (int i = 0; i < lanes; i++) {
            sum[i] += a[i] * b[i];
        }
    }

    static void addSize(double[] sum, double[] size, double[] b, int lanes) {
        for (int i = 0; i < lanes; i++) {
            sum[i] += size[i] * Math.abs(b[i]);
        }
    }
}
