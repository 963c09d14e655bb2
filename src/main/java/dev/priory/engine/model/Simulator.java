package dev.priory.engine.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Simulates one course at fixed sites, for one node after another. Not thread-safe. */
public final class Simulator {
    final Runner runner;
    private final Observable[] observables;
    private final double[][] memories;
    private final int[] places;

    Simulator(Model model, Scenario scenario, Timeline timeline, List<Site> sites) {
        double[] times =
                sites.stream().mapToDouble(Site::time).sorted().distinct().toArray();
        runner = new Runner(scenario, timeline, times);
        observables =
                sites.stream().map(site -> model.observable(site.observable())).toArray(Observable[]::new);
        memories = Arrays.stream(observables).map(Observable::newMemory).toArray(double[][]::new);
        places = sites.stream()
                .mapToInt(site -> Arrays.binarySearch(times, site.time()) * runner.dynamics.outputCount
                        + Objects.requireNonNull(runner.dynamics.outputOf.get(site.observable())))
                .toArray();
    }

    /** Whether the simulation reached the last site. The sites that it did not reach have the value NaN. */
    public boolean run(double[] node) {
        return runner.run(node);
    }

    /** Why the last run failed. */
    public String failure() {
        return runner.failure();
    }

    public double value(int site) {
        return runner.outputs[places[site]];
    }

    /** The model's error sd at a site, for the reading {@code observed}. */
    public double sd(int site, double observed) {
        return sd(runner.outputs, site, observed);
    }

    /** As {@link #value}, from a copy of a run's outputs. */
    double value(double[] outputs, int site) {
        return outputs[places[site]];
    }

    double sd(double[] outputs, int site, double observed) {
        return observables[site].sd(
                memories[site], outputs[places[site]], observed, i -> outputs[places[site] + 1 + i]);
    }

    void copy(int site, Forecast into, int node) {
        into.set(node, runner.outputs, places[site]);
    }
}
