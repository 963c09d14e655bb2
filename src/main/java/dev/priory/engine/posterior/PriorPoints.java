package dev.priory.engine.posterior;

import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.prior.Marginals;
import dev.priory.engine.prior.Refits;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Points that stand for a prior, with what predictions keep of them. Thread-safe. */
final class PriorPoints {
    final Model model;
    final double[][] nodes;
    final double[] weights;
    final double[] logWeights;
    /** Those that serve for a posterior on these points. */
    final Function<Posterior, @Nullable Refits> refits;

    final Marginals marginals;
    final ForecastCache outputs;

    PriorPoints(
            Model model,
            double[][] nodes,
            double[] logWeights,
            double[] weights,
            Function<Posterior, @Nullable Refits> refits,
            ForecastCache outputs) {
        this.model = model;
        this.nodes = nodes;
        this.logWeights = logWeights;
        this.weights = weights;
        this.refits = refits;
        this.outputs = outputs;
        marginals = new Marginals(model.space(), nodes);
    }

    List<Forecast> forecasts(Course course, List<Site> sites, Workers workers) {
        return outputs.at(course, sites, workers).stream()
                .map(column -> column.forecast)
                .toList();
    }
}
