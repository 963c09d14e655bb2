package dev.priory.engine.prior;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.Warning;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.List;

/** A prior with a density: a mixture of normals over the parameters' scores, whose means may follow covariates. */
public record SmoothPrior(List<DensityPart> parts, int patients, ErrorLaw error, List<Warning> caveats)
        implements PopulationPrior {
    /** How many draws stand for the prior until a patient needs more. */
    public static final int SAMPLES = 4_096;

    /** The model's own prior and error. */
    public static SmoothPrior own(Model model) {
        return new SmoothPrior(List.of(DensityPart.own(model.space())), 0, ErrorLaw.STATED, List.of());
    }

    /** A density can follow any likelihood, so nothing needs tempering. */
    @Override
    public double temperature() {
        return 1;
    }

    /** The samples for a patient with typical covariates. */
    @Override
    public DiscretePrior points(ParameterSpace space) {
        double[][] nodes =
                Arrays.stream(samples(Course.NONE)).map(space::fromScores).toArray(double[][]::new);
        return new DiscretePrior(nodes, Vectors.filled(SAMPLES, 1.0 / SAMPLES), patients, 1, error, null, caveats);
    }

    public ScoreMixture given(Course course) {
        return given(parts, course);
    }

    public static ScoreMixture given(List<DensityPart> parts, Course course) {
        return new ScoreMixture(parts.stream().map(part -> part.given(course)).toList());
    }

    /** Scores, by point. They are the same at every call. */
    public double[][] samples(Course course) {
        return given(course).draw(SAMPLES, Streams.of(0, "samples of a prior"));
    }

    public List<CovariateEffect> effects() {
        return parts.stream().flatMap(part -> part.effects().stream()).toList();
    }

    /** The refits' weights on points that are given by coordinate, and that each stand for a volume. */
    public Refits refits(Course course, double[][] columns, double[] logVolumes) {
        int count = parts.get(0).refits().size();
        if (count == 0) {
            return Refits.NONE;
        }
        float[][] weights = new float[count][logVolumes.length];
        for (DensityPart part : parts) {
            double[][] logs = part.refitLogDensities(course, columns);
            for (int b = 0; b < count; b++) {
                double[] own = Vectors.plus(logs[b], 1, logVolumes);
                double scale = Math.exp(RowOperations.exponentiate(own));
                for (int i = 0; i < own.length; i++) {
                    double weight = scale * own[i];
                    weights[b][i] += weight < Float.MIN_NORMAL ? 0 : (float) weight;
                }
            }
        }
        return new Refits(weights);
    }

    @Override
    public int pointCount() {
        return SAMPLES;
    }
}
