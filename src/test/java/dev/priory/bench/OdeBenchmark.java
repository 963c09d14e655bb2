package dev.priory.bench;

import dev.priory.engine.model.BatchSimulator;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.ModelEquations;
import dev.priory.engine.model.Simulator;
import dev.priory.engine.ode.Equations;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.testing.Models;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Times the bundled GynCycle model beside CVODE, on one core each. A solve's error is its largest over the days and
 * hormones, as a share of the hormone's magnitude, against CVODE at a tight tolerance.
 */
public final class OdeBenchmark {
    private static final int SETS = 200;
    private static final int RATES_AND_THRESHOLDS = 82;
    private static final int DAYS = 30;
    private static final int ROUNDS = 7;
    private static final int PASSES = 10;
    private static final double ERROR_BOUND = 2e-3;
    private static final List<String> HORMONES = List.of("LH", "FSH", "E2", "P4");
    private static final double[] MAGNITUDES = {120, 10, 400, 15};

    private record Setting(double relative, double[] absolute, double millis) {}

    private OdeBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Model model = Models.bundled("gyncycle");
        double[][] sets = parameterSets(model);
        List<Site> sites = IntStream.rangeClosed(0, DAYS)
                .boxed()
                .flatMap(day -> HORMONES.stream().map(hormone -> new Site(hormone, day)))
                .toList();
        Equations equations = ModelEquations.undosed(model);
        var cvode = new Cvode(equations, sets, DAYS);
        double[] scales =
                equations.states().stream().mapToDouble(Equations.State::scale).toArray();
        double[] spreads = model.spec().mixtures().get("start").sd().stream()
                .mapToDouble(sd -> sd)
                .toArray();
        double[][] reference = cvode.solve(1e-9, times(1e-11, spreads)).outputs();
        Setting tuned = tune(cvode, List.of(scales, spreads), reference);

        Simulator single = model.simulator(Course.NONE, sites);
        BatchSimulator batch = model.batchSimulator(Course.NONE, sites);
        double[][] singly = new double[SETS][sites.size()];
        double[][] batched = new double[SETS][sites.size()];
        Runnable oneAtATime = () -> {
            for (int set = 0; set < SETS; set++) {
                single.run(sets[set]);
                Arrays.setAll(singly[set], single::value);
            }
        };
        Runnable together = () -> {
            batch.run(sets, SETS);
            IntStream.range(0, SETS).forEach(set -> Arrays.setAll(batched[set], site -> batch.value(set, site)));
        };
        millisPerSolve(oneAtATime);
        long start = System.nanoTime();
        int lanes = batch.awaitLanes() ? batch.lanes() : 1;
        print("%d lanes, ready after %.1f s", lanes, 1e-9 * (System.nanoTime() - start));

        double singleMillis = Double.POSITIVE_INFINITY;
        double batchMillis = Double.POSITIVE_INFINITY;
        double cvodeMillis = Double.POSITIVE_INFINITY;
        double cvodeError = Double.NaN;
        for (int round = 0; round < ROUNDS; round++) {
            singleMillis = Math.min(singleMillis, millisPerSolve(oneAtATime));
            batchMillis = Math.min(batchMillis, millisPerSolve(together));
            Cvode.Solved solved = cvode.solve(tuned.relative(), tuned.absolute());
            cvodeMillis = Math.min(cvodeMillis, solved.millisPerSolve());
            cvodeError = error(solved.outputs(), reference);
        }
        report("CVODE, rtol %.1e".formatted(tuned.relative()), cvodeError, cvodeMillis, cvodeMillis);
        report("Priory, one at a time", error(singly, reference), singleMillis, cvodeMillis);
        report("Priory, in batches", error(batched, reference), batchMillis, cvodeMillis);
        print("priory_ms=%.4f cvode_ms=%.3f ratio=%.1f", batchMillis, cvodeMillis, cvodeMillis / batchMillis);
    }

    private static double[][] parameterSets(Model model) {
        var random = new Random(1);
        double[][] sets = new double[SETS][];
        for (int set = 0; set < SETS; set++) {
            sets[set] = model.space().nominal();
            for (int i = 0; i < RATES_AND_THRESHOLDS; i++) {
                sets[set][i] *= Math.exp(0.1 * random.nextGaussian());
            }
        }
        return sets;
    }

    /** The fastest of several shapes of absolute tolerance, each at the loosest relative tolerance that meets the bound. */
    private static Setting tune(Cvode cvode, List<double[]> shapes, double[][] reference)
            throws IOException, InterruptedException {
        var passed = new ArrayList<Setting>();
        for (double[] shape : shapes) {
            for (double share : new double[] {1, 0.1, 0.01}) {
                for (double relative = 1e-3; relative > 1e-7; relative /= 1.4) {
                    double[] absolute = times(share * relative, shape);
                    Cvode.Solved solved = cvode.solve(relative, absolute);
                    double error = error(solved.outputs(), reference);
                    if (error <= ERROR_BOUND) {
                        passed.add(new Setting(relative, absolute, solved.millisPerSolve()));
                        break;
                    }
                    relative /= error > 4 * ERROR_BOUND ? 1.4 : 1;
                }
            }
        }
        return Collections.min(passed, Comparator.comparingDouble(Setting::millis));
    }

    /** The 95th percentile over the parameter sets. A failed solve counts as the worst. */
    private static double error(double[][] outputs, double[][] reference) {
        double[] errors = new double[SETS];
        for (int set = 0; set < SETS; set++) {
            for (int i = 0; i < outputs[set].length; i++) {
                errors[set] = Math.max(
                        errors[set], Math.abs(outputs[set][i] - reference[set][i]) / MAGNITUDES[i % MAGNITUDES.length]);
            }
        }
        Arrays.sort(errors);
        return errors[SETS * 95 / 100 - 1];
    }

    /** Ten passes over the sets take about as long as one of CVODE's, so both meet the machine's noise alike. */
    private static double millisPerSolve(Runnable allSets) {
        long start = System.nanoTime();
        for (int pass = 0; pass < PASSES; pass++) {
            allSets.run();
        }
        return 1e-6 * (System.nanoTime() - start) / (PASSES * SETS);
    }

    private static void report(String solver, double error, double millis, double cvodeMillis) {
        print(
                "%-24s error %.1e  %.4f ms a solve  %.1f times CVODE's speed",
                solver, error, millis, cvodeMillis / millis);
        if (!(error <= ERROR_BOUND)) {
            throw new IllegalStateException(solver + " misses the error bound of " + ERROR_BOUND);
        }
    }

    private static double[] times(double factor, double[] values) {
        return Arrays.stream(values).map(value -> factor * value).toArray();
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
