package dev.priory.engine.model;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.special.Gamma;

/**
 * The model of {@link ShorthandPropertyTest} by hand, with each dose written out and solved by Hipparchus. It shares no
 * code with the engine. An endless past is a long one.
 */
final class WrittenOut {
    /** The slowest decay is 0.07 an hour, so a dose of this age has left less than 1e-9. */
    private static final double PAST = 320;

    private static final int GUT = 0;
    private static final int BODY = 1;
    private static final int AREA = 3;

    record Kinetics(double ka, double ke, double lag, double n, double vmax, boolean smooth) {}

    /** Its first steady-state dose, if it has any, is at its start. */
    record Episode(double start, boolean reset, List<Dose> doses) {
        List<Dose> series() {
            return doses.stream().filter(Dose::steadyState).toList();
        }
    }

    /** A bolus where {@code from} equals {@code to}, and then {@code flow} gives its amount. */
    private record Inflow(int state, double from, double to, double cut, DoubleUnaryOperator flow) {}

    private final Kinetics kinetics;
    private final List<Episode> episodes;
    private final Map<String, TreeMap<Double, Double>> covariates = new TreeMap<>();

    WrittenOut(Kinetics kinetics, List<Episode> episodes, Course course) {
        this.kinetics = kinetics;
        this.episodes = episodes;
        course.covariates().forEach((name, value) -> covariates.put(name, new TreeMap<>(Map.of(0.0, value))));
        course.covariateChanges()
                .forEach(change -> covariates.get(change.covariate()).put(change.time(), change.value()));
    }

    /** The amount in the body and its area at each of the ascending times. */
    double[][] at(double[] times) {
        double[][] values = new double[times.length][2];
        double[] y = new double[4];
        var inflows = new ArrayList<Inflow>();
        int next = 0;
        while (times[next] < episodes.get(0).start()) {
            next++;
        }
        for (int e = 0; e < episodes.size(); e++) {
            Episode episode = episodes.get(e);
            double now = episode.start();
            var past = new ArrayList<Inflow>();
            for (Dose dose : episode.doses()) {
                writeOut(dose, now, cut(e, dose), past, inflows);
            }
            inflows.addAll(past);
            double[] before = y;
            y = episode.reset() ? new double[4] : y;
            if (!episode.series().isEmpty()) {
                double area = y[AREA];
                y = solve(new double[4], now - PAST, now, past, true);
                y[AREA] = area;
                before = y;
            }
            values[next++] = new double[] {before[BODY], before[AREA]};
            double end = e + 1 < episodes.size() ? episodes.get(e + 1).start() : 300;
            for (; next < times.length && times[next] < end; now = times[next++]) {
                y = solve(y, now, times[next], inflows, false);
                values[next] = new double[] {y[BODY], y[AREA]};
            }
            y = solve(y, now, end, inflows, false);
        }
        return values;
    }

    private double cut(int episode, Dose dose) {
        return episodes.stream()
                .skip(episode + 1)
                .filter(later -> later.reset()
                        || later.series().stream().anyMatch(s -> s.input().equals(dose.input())))
                .mapToDouble(Episode::start)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private void writeOut(Dose dose, double start, double cut, List<Inflow> past, List<Inflow> listed) {
        if (dose.amount() == 0) {
            past.add(new Inflow(BODY, start - PAST, dose.time(), cut, t -> dose.rate()));
            return;
        }
        for (int i = dose.steadyState() ? (int) (-1.2 * PAST / dose.interval()) : 0; i < dose.count(); i++) {
            double time = dose.time() + i * dose.interval();
            double f = covariates.get("f").floorEntry(Math.max(time, start)).getValue();
            (time < start ? past : listed).add(inflow(dose, time, f, cut));
        }
    }

    private Inflow inflow(Dose dose, double time, double f, double cut) {
        String input = dose.input();
        double n = kinetics.n();
        int state = input.equals("iv") || input.equals("pump") ? BODY : GUT;
        double from = time
                + kinetics.lag()
                        * Map.of("oral", 1.0, "slow", 0.5, "chain", 0.25).getOrDefault(input, 0.0);
        double amount =
                dose.amount() * (input.equals("oral") ? f * 200 / (200 + dose.amount()) : input.equals("slow") ? 1 : f);
        if (input.equals("chain")) {
            double k = (n + 1) / 3;
            double factor = amount * k / Gamma.gamma(n + 1);
            return new Inflow(state, from, from + 60, cut, t -> {
                double x = Math.max(0, k * (t - from));
                return factor * Math.pow(x, n) * Math.exp(-x);
            });
        }
        double own = input.equals("slow") ? 3 * n : input.equals("pump") ? amount / (10 * n) : 0;
        double length = dose.rate() > 0 ? amount / dose.rate() : dose.duration() > 0 ? dose.duration() : own;
        return new Inflow(state, from, from + length, cut, t -> length == 0 ? amount : amount / length);
    }

    /** Gives the boluses at {@code from}, and not those at {@code to}. In the past, the kidney is as it is at its end. */
    private double[] solve(double[] start, double from, double to, List<Inflow> inflows, boolean inThePast) {
        var stops = new TreeSet<>(covariates.get("kidney").keySet());
        stops.addAll(List.of(from, to));
        inflows.forEach(inflow -> stops.addAll(List.of(inflow.from(), inflow.to(), inflow.cut())));
        double[] y = start.clone();
        for (double left : stops.subSet(from, to)) {
            double right = stops.higher(left);
            var running = new ArrayList<Inflow>();
            for (Inflow inflow : inflows) {
                if (left < inflow.cut() && inflow.from() == left && inflow.to() == left) {
                    y[inflow.state()] += inflow.flow().applyAsDouble(left);
                } else if (left < inflow.cut() && inflow.from() <= left && left < inflow.to()) {
                    running.add(inflow);
                }
            }
            if (right - left > 1e-9) {
                DoubleUnaryOperator kidney = t -> kidney(inThePast ? to : kinetics.smooth() ? t : left);
                y = new DormandPrince853Integrator(1e-12, 10, 1e-11, 1e-10)
                        .integrate(equations(running, kidney), new ODEState(left, y), right)
                        .getPrimaryState();
            }
        }
        return y;
    }

    private double kidney(double time) {
        Map.Entry<Double, Double> last = covariates.get("kidney").floorEntry(time);
        Map.Entry<Double, Double> next = covariates.get("kidney").higherEntry(time);
        return next == null || !kinetics.smooth()
                ? last.getValue()
                : last.getValue()
                        + (next.getValue() - last.getValue())
                                * (time - last.getKey())
                                / (next.getKey() - last.getKey());
    }

    private OrdinaryDifferentialEquation equations(List<Inflow> running, DoubleUnaryOperator kidney) {
        return new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return 4;
            }

            @Override
            public double[] computeDerivatives(double t, double[] y) {
                double absorbed = kinetics.ka() * y[GUT];
                double stored = 0.3 * y[BODY] - 0.5 * y[2];
                double cleared = y[BODY] * (kinetics.ke() * kidney.applyAsDouble(t) + kinetics.vmax() / (20 + y[BODY]));
                double[] rates = {-absorbed, absorbed - cleared - stored, stored, y[BODY]};
                running.forEach(inflow -> rates[inflow.state()] += inflow.flow().applyAsDouble(t));
                return rates;
            }
        };
    }
}
