package dev.priory.engine.model;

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

    SiteTable(Model model, Dynamics dynamics, List<Site> sites) {
        times = sites.stream().mapToDouble(Site::time).sorted().distinct().toArray();
        observables =
                sites.stream().map(site -> model.observable(site.observable())).toArray(Observable[]::new);
        memories = Arrays.stream(observables).map(Observable::newMemory).toArray(double[][]::new);
        places = sites.stream()
                .mapToInt(site -> Arrays.binarySearch(times, site.time()) * dynamics.outputCount
                        + Objects.requireNonNull(dynamics.outputOf.get(site.observable())))
                .toArray();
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
