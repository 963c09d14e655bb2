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
        double[][] nodes = new double[points.length][points[0].length];
        double[] logPriors = new double[points.length];
        for (int p = 0; p < points.length; p++) {
            logPriors[p] =
                    coordinates.toNode(points[p], nodes[p]) + model.space().logDensity(nodes[p]);
        }
        simulator.run(nodes, nodes.length);
        Value[] values = new Value[points.length];
        Arrays.setAll(values, p -> score(p, Double.isNaN(logPriors[p]) ? Double.NEGATIVE_INFINITY : logPriors[p]));
        return values;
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
