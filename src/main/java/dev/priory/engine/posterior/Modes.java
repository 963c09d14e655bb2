package dev.priory.engine.posterior;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Whether a patient's measurements have explanations that lie apart. */
public final class Modes {
    private static final int STARTS = 8;

    private Modes() {}

    /** About the share of the posterior that does not climb to its main mode. {@code draws} cover the posterior under {@code prior}. */
    public static double minorShare(
            Model model,
            Course course,
            PatientLikelihood likelihood,
            ScoreMixture prior,
            Draws draws,
            Workers workers) {
        var surface = new PosteriorSurface(model, course, likelihood, prior, workers);
        var modes = new ArrayList<Gaussian>();
        double[] reached = new double[STARTS];
        for (int start : Vectors.systematic(draws.posterior().weights(), STARTS, 0.5)) {
            int mode = nearby(modes, draws.point(start));
            if (mode < 0) {
                PosteriorSurface.Place top = surface.mode(draws.point(start));
                mode = nearby(modes, top.point());
                if (mode < 0) {
                    mode = modes.size();
                    modes.add(surface.normalAt(top, 1));
                }
            }
            reached[mode]++;
        }
        return 1 - Vectors.max(reached) / STARTS;
    }

    /** The place of a mode whose normal has the point in its bulk, or -1. */
    private static int nearby(List<Gaussian> modes, double[] point) {
        return IntStream.range(0, modes.size())
                .filter(m -> 2 * (modes.get(m).logPeak() - modes.get(m).logDensity(point)) < 2 + 2 * point.length)
                .findFirst()
                .orElse(-1);
    }
}
