package dev.priory.engine.model;

import dev.priory.engine.ode.ModalFlow;
import dev.priory.engine.patient.Site;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Finds the sites among the outputs of a run. Threads may share it only to {@link #copy}. */
final class SiteTable {
    /** The sites' distinct times, ascending. */
    final double[] times;

    private final Observable[] observables;
    private final double[][] memories;
    private final int[] places;
    private final int outputCount;

    /** The first site at each time, and for each site the next at the same time, or -1. */
    private final int[] firstAt;

    private final int[] nextAt;

    SiteTable(Model model, Dynamics dynamics, List<Site> sites) {
        times = sites.stream().mapToDouble(Site::time).sorted().distinct().toArray();
        observables =
                sites.stream().map(site -> model.observable(site.observable())).toArray(Observable[]::new);
        memories = Arrays.stream(observables).map(Observable::newMemory).toArray(double[][]::new);
        places = sites.stream()
                .mapToInt(site -> Arrays.binarySearch(times, site.time()) * dynamics.outputCount
                        + Objects.requireNonNull(dynamics.outputOf.get(site.observable())))
                .toArray();
        outputCount = dynamics.outputCount;
        firstAt = new int[times.length];
        nextAt = new int[places.length];
        Arrays.fill(firstAt, -1);
        for (int site = 0; site < places.length; site++) {
            nextAt[site] = firstAt[places[site] / outputCount];
            firstAt[places[site] / outputCount] = site;
        }
    }

    /** Fills in a block of nodes in the forecasts of one time's sites. */
    void copy(int time, ModalFlow flow, List<Forecast> forecasts, int firstNode, int count) {
        for (int site = firstAt[time]; site >= 0; site = nextAt[site]) {
            forecasts.get(site).set(firstNode, count, flow, places[site] % outputCount);
        }
    }

    /** Puts what one time's sites need among the outputs of each node of a block. */
    void scatter(int time, ModalFlow flow, List<double[]> outputs, int firstNode, int count) {
        for (int site = firstAt[time]; site >= 0; site = nextAt[site]) {
            for (int place = places[site]; place <= places[site] + observables[site].ingredientCount(); place++) {
                double[] column = flow.output(place % outputCount);
                for (int lane = 0; lane < count; lane++) {
                    outputs.get(firstNode + lane)[place] = column[lane];
                }
            }
        }
    }

    /** How many outputs a run has. */
    int size() {
        return times.length * outputCount;
    }

    double value(double[] outputs, int site) {
        return outputs[places[site]];
    }

    double sd(double[] outputs, int site, double observed) {
        return observables[site].sd(memories[site], value(outputs, site), observed, i -> outputs[places[site] + 1 + i]);
    }

    /** Fills in one node of each site's forecast. */
    void copy(double[] outputs, List<Forecast> forecasts, int node) {
        for (int site = 0; site < places.length; site++) {
            forecasts.get(site).set(node, outputs, places[site]);
        }
    }
}
