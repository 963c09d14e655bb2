package dev.priory.engine.nodes;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.mcmc.ChainDiagnostics;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The patients' posterior samples, pooled. Equal weights on them are the paper's pi_1, which has already taken one step,
 * so the baseline has nodes of its own, drawn from the non-informative prior. A patient's nodes count as often as the
 * patient does, and so not at all where the patient is held out.
 */
public final class SampledNodes implements NodePlan {
    public static final int BASELINE_NODES = 2_048;

    private final double[][] nodes;

    /** Where each row's nodes begin, and where the last end. The baseline's follow. */
    private final int[] bounds;

    private final List<ChainDiagnostics> diagnostics = new ArrayList<>();

    private final List<PooledDraws> pooled = new ArrayList<>();

    public SampledNodes(Cohort cohort, Map<String, PatientSamples> samples, long seed, Workers workers) {
        var all = new ArrayList<double[]>();
        bounds = new int[cohort.size() + 1];
        for (int row = 0; row < cohort.size(); row++) {
            PatientSamples own =
                    Objects.requireNonNull(samples.get(cohort.subject(row).id()), "a patient has no samples");
            all.addAll(List.of(own.nodes()));
            diagnostics.add(own.diagnostics());
            bounds[row + 1] = all.size();
            pooled.add(PooledDraws.of(cohort.subject(row).measurements(), bounds[row], bounds[row + 1]));
        }
        ParameterSpace space = cohort.model().space();
        all.addAll(List.of(UnitCube.toNodes(
                space, UnitCube.sobol(space.dimension(), BASELINE_NODES, Streams.of(seed, "sobol")), workers)));
        nodes = all.toArray(double[][]::new);
    }

    @Override
    public double[][] nodes() {
        return nodes;
    }

    @Override
    public double[] baseline() {
        double[] weights = new double[nodes.length];
        Arrays.fill(weights, nodes.length - BASELINE_NODES, nodes.length, 1.0 / BASELINE_NODES);
        return weights;
    }

    @Override
    public double[] start(Split split) {
        double[] weights = new double[nodes.length];
        for (int row = 0; row + 1 < bounds.length; row++) {
            Arrays.fill(weights, bounds[row], bounds[row + 1], split.counts()[row] / (bounds[row + 1] - bounds[row]));
        }
        return Vectors.normalised(weights);
    }

    @Override
    public List<PooledDraws> pooled() {
        return pooled;
    }

    @Override
    public int fewestSteps() {
        return 0;
    }

    @Override
    public List<Warning> caveats() {
        long unconverged =
                diagnostics.stream().filter(chains -> !chains.converged()).count();
        return unconverged == 0
                ? List.of()
                : List.of(Warning.of(
                        WarningCode.CHAINS_NOT_CONVERGED,
                        "The prior's nodes come from Markov chains that had not converged for %d of %d patients. They may miss parts of the posteriors, so rates and bands may be off; more steps help.",
                        unconverged,
                        diagnostics.size()));
    }
}
