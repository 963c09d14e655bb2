package dev.priory.engine.model;

import dev.priory.engine.patient.Site;
import java.util.List;

/** Simulates one course at fixed sites, for one node after another. Not thread-safe. */
public final class Simulator {
    final Runner runner;

    private final SiteTable table;

    Simulator(Model model, Scenario scenario, Timeline timeline, List<Site> sites) {
        table = new SiteTable(model, scenario.dynamics(timeline.dosedInputs), sites);
        runner = new Runner(scenario, timeline, table.times);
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
        return table.value(runner.outputs, site);
    }

    /** The model's error sd at a site, for the reading {@code observed}. */
    public double sd(int site, double observed) {
        return table.sd(runner.outputs, site, observed);
    }
}
