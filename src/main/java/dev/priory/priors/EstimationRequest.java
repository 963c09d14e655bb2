package dev.priory.priors;

import dev.priory.engine.errors.ErrorForm;
import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.SmoothSettings;
import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.NodeStrategy;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.smooth.NormalReport;
import dev.priory.engine.smooth.NormalSettings;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What to estimate. Whatever is left out is chosen for the model and the cohort. */
@Schema(example = "{\"seed\": 1}")
public record EstimationRequest(
        @Schema(description = "NON_INFORMATIVE always comes too") @Nullable
        List<Method> methods,

        @Nullable NodeSettings nodes,

        @Schema(description = "Exactly this many steps from equal weights. Left out: to convergence") @Nullable
        Integer iterations,

        @Schema(description = "The weight of MPLE's penalty. Left out: by cross-validation") @Nullable
        Double gamma,

        @Schema(description = "DS_MLE's kernel sd for each observable. Left out: by cross-validation") @Nullable
        Map<String, Double> bandwidth,

        @Nullable Boolean byDiagnosis,
        @Nullable Boolean fitErrorScale,
        @Schema(description = "Left out: 1") @Nullable Long seed,

        @Schema(
                description =
                        "Serve the recommended priors at once. Left out: only if no prior is active yet, or if a blend can take over from a published prior")
        @Nullable
        Boolean activate,

        @Nullable Smoothing smoothing,
        @Nullable NormalFit normal,
        @Nullable CovariateEffects covariateEffects,
        @Nullable ErrorLearning error) {
    private static final long USUAL_SEED = 1;

    /** Generated Java clients send an empty list or map for one that was never set. */
    public EstimationRequest {
        methods = methods == null || methods.isEmpty() ? null : methods;
        bandwidth = bandwidth == null || bandwidth.isEmpty() ? null : bandwidth;
    }

    public record NodeSettings(
            @Nullable NodeStrategy strategy,
            @Nullable Integer count,

            @Schema(description = "The steps of each Markov chain. Giving them implies POSTERIOR_SAMPLES") @Nullable
            Integer steps) {}

    public record Smoothing(
            @Nullable Boolean enabled, @Nullable Double kernel) {}

    public enum Covariance {
        FULL,
        DIAGONAL
    }

    public record NormalFit(
            @Nullable Double shrinkage, @Nullable Covariance covariance) {}

    public record CovariateTerm(String parameter, String covariate, NormalReport.@Nullable Scale form) {}

    public record CovariateEffects(
            @Nullable Boolean enabled, @Nullable List<CovariateTerm> terms) {
        public CovariateEffects {
            terms = terms == null || terms.isEmpty() ? null : terms;
        }
    }

    public record ErrorLearning(
            @Nullable ErrorForm form,
            @Nullable Boolean wild,
            @Nullable Boolean departure,
            @Nullable Boolean cohortDeparture) {}

    public EstimationSettings toSettings() {
        return new EstimationSettings(
                methods,
                nodes == null ? null : nodes.strategy(),
                nodes == null ? null : nodes.count(),
                nodes == null ? null : nodes.steps(),
                iterations,
                gamma,
                bandwidth,
                Boolean.TRUE.equals(byDiagnosis),
                Boolean.TRUE.equals(fitErrorScale),
                seed == null ? USUAL_SEED : seed,
                new SmoothSettings(
                        smoothing == null ? null : smoothing.enabled(),
                        smoothing == null ? null : smoothing.kernel(),
                        new NormalSettings(
                                normal == null || normal.shrinkage() == null
                                        ? NormalSettings.USUAL.shrinkage()
                                        : normal.shrinkage(),
                                normal != null && normal.covariance() == Covariance.DIAGONAL,
                                terms(),
                                error == null
                                        ? ErrorSettings.USUAL
                                        : new ErrorSettings(
                                                error.form(),
                                                error.wild(),
                                                error.departure(),
                                                error.cohortDeparture()))));
    }

    /** Null leaves the choice to the cohort. */
    private @Nullable List<NormalSettings.Term> terms() {
        if (covariateEffects == null) {
            return null;
        }
        boolean off = Boolean.FALSE.equals(covariateEffects.enabled());
        List<CovariateTerm> named = covariateEffects.terms();
        if (named == null) {
            return off ? List.of() : null;
        }
        if (off) {
            throw new InvalidInputException(
                    "covariateEffects.terms", "have no use where the effects are turned off; leave out one of the two");
        }
        return named.stream()
                .map(term -> new NormalSettings.Term(
                        term.parameter(),
                        term.covariate(),
                        term.form() == null ? null : term.form() == NormalReport.Scale.LOG))
                .toList();
    }
}
