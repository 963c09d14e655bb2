package dev.priory.engine.likelihood;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Npmle;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/** Fits one factor on every error sd, by maximising the NPMLE's likelihood over it. */
public final class ErrorScale {
    private static final double LARGEST = 100;

    /** Below this many values per patient and parameter, the factor comes out clearly too small. */
    private static final double FEW_VALUES = 3;

    private ErrorScale() {}

    public static double fit(CohortForecasts forecasts, Workers workers) {
        var likelihood = new UnivariateObjectiveFunction(logScale -> {
            var mixture = Mixture.of(forecasts.matrix(new ErrorLaw(Math.exp(logScale)), workers, Progress.NONE));
            return Npmle.solve(mixture, mixture.equalWeights(), 1e-7, 200, workers)
                    .logLikelihood();
        });
        return Math.exp(new BrentOptimizer(1e-6, 5e-4)
                .optimize(
                        new MaxEval(200),
                        likelihood,
                        GoalType.MAXIMIZE,
                        new SearchInterval(-Math.log(LARGEST), Math.log(LARGEST), 0))
                .getPoint());
    }

    public static List<Warning> warnings(Cohort cohort, double scale) {
        var warnings = new ArrayList<Warning>();
        if (Math.abs(Math.log(scale)) > 0.99 * Math.log(LARGEST)) {
            warnings.add(Warning.of(
                    WarningCode.ERROR_SCALE_AT_LIMIT,
                    "The error scale ran into its limit, at %.3g. Check the model's error and the data's units.",
                    scale));
        }
        double values = cohort.measurements().count() / (double) cohort.size();
        if (values < FEW_VALUES * cohort.model().space().dimension()) {
            warnings.add(Warning.of(
                    WarningCode.ERROR_SCALE_UNCERTAIN,
                    "With %.1f values per patient for %d parameters, the nodes absorb part of the noise, so the error scale of %.3g is probably too small.",
                    values,
                    cohort.model().space().dimension(),
                    scale));
        }
        return warnings;
    }
}
