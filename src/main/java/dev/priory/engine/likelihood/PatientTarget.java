package dev.priory.engine.likelihood;

import dev.priory.engine.distribution.Coordinates;
import dev.priory.engine.mcmc.Target;
import dev.priory.engine.model.BatchSimulator;
import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.annotation.Value;

/** One patient's posterior under the non-informative prior. Not thread-safe. */
public final class PatientTarget implements Target {
    /** A parameter set that needs more steps than this, and some for each dose and value, counts as failed. */
    private static final long STEPS = 20_000;

    private final Model model;
    private final List<Measurement> measurements;
    private final PatientLikelihood likelihood;
    private final Coordinates coordinates;
    private final BatchSimulator simulator;
    private final Supplier<double[][]> priorDraws;

    public PatientTarget(Model model, Subject subject, Supplier<double[][]> priorDraws) {
        this.model = model;
        this.measurements = subject.measurements();
        this.priorDraws = priorDraws;
        likelihood = new PatientLikelihood(model, measurements, ErrorLaw.STATED);
        coordinates = new Coordinates(model.space());
        simulator = model.batchSimulator(subject.course(), likelihood.sites());
        simulator.limitSteps(STEPS
                + 1_000L
                        * subject.course().doses().stream()
                                .mapToInt(Dose::count)
                                .sum()
                + 2L * measurements.size());
    }

    @Override
    public double[][] priorDraws() {
        return priorDraws.get();
    }

    @Override
    public Value[] at(double[][] points) {
        Value[] values = new Value[points.length];
        walk(points, (walk, value) -> {
            values[walk] = value;
            return null;
        });
        return values;
    }

    @Override
    public void walk(double[][] firsts, Guide guide) {
        double[][] nodes = new double[firsts.length][firsts[0].length];
        double[] logPriors = new double[firsts.length];
        Arrays.setAll(logPriors, walk -> logPrior(firsts[walk], nodes[walk]));
        simulator.run(nodes, nodes.length, walk -> {
            double[] next = guide.next(walk, score(walk, logPriors[walk]));
            if (next != null) {
                logPriors[walk] = logPrior(next, nodes[walk]);
            }
            return next != null;
        });
    }

    /** Fills {@code node} on the way. */
    private double logPrior(double[] point, double[] node) {
        double log = coordinates.toNode(point, node) + model.space().logDensity(node);
        return Double.isNaN(log) ? Double.NEGATIVE_INFINITY : log;
    }

    private Value score(int node, double logPrior) {
        PatientLikelihood.Expected expected = likelihood.expected(PatientLikelihood.outputs(simulator, node));
        double[] residuals = new double[measurements.size()];
        double[] precisions = new double[measurements.size()];
        for (int i = 0; i < residuals.length; i++) {
            double z = likelihood.residual(expected, i);
            if (Double.isFinite(z) && !Evidence.isBeyondLimit(measurements.get(i), z)) {
                residuals[i] = z;
                precisions[i] = 1 / expected.sds()[i];
            }
        }
        return new Value(logPrior, likelihood.logLikelihood(expected), expected.centres(), residuals, precisions);
    }
}
