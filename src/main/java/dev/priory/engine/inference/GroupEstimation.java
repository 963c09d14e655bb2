package dev.priory.engine.inference;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.WeightFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All the priors of one group of patients: the whole population, or one diagnosis. */
final class GroupEstimation {
    private static final double POOR_COVERAGE = 0.8;

    /** A method's prior before it is compared with the others. {@code nodes} are its places among the study's. */
    private record Draft(
            CrossValidation.Trial trial,
            WeightFit fit,
            int[] nodes,
            Prior prior,
            @Nullable ValidationReport validation) {
        Method method() {
            return trial.recipe().method();
        }

        /** The baseline is the smoothest; the others go by the entropy of their weights. */
        double smoothness() {
            return method() == Method.NON_INFORMATIVE
                    ? Double.POSITIVE_INFINITY
                    : Arrays.stream(fit.weights())
                            .filter(w -> w > 0)
                            .map(w -> -w * Math.log(w))
                            .sum();
        }
    }

    final List<FittedPrior> priors = new ArrayList<>();
    final List<Warning> warnings = new ArrayList<>();

    private final Plan plan;
    private final Study study;
    private final Recipes recipes;
    private final Workers workers;

    GroupEstimation(
            Cohort cohort,
            @Nullable String diagnosis,
            Plan plan,
            Map<String, PatientSamples> samples,
            Workers workers,
            Progress progress) {
        this.plan = plan;
        this.workers = workers;
        study = Study.prepare(cohort, plan, samples, workers, progress.part(0, 0.3));
        recipes = new Recipes(study, plan.settings(), workers);
        var drafts = new ArrayList<Draft>();
        double share = 0.7 / plan.methods().size();
        for (Method method : plan.methods()) {
            double from = 0.3 + share * drafts.size();
            drafts.add(draft(method, progress.part(from, from + share)));
        }
        boolean judged = !study.folds().isEmpty();
        Scores best = Scores.best(drafts.stream().map(draft -> draft.trial().scores()));
        Draft served = drafts.stream()
                .filter(draft -> !judged || draft.trial().scores().isWithin(1, best))
                .max(Comparator.comparingDouble(Draft::smoothness))
                .orElseThrow();
        drafts.forEach(
                draft -> priors.add(finish(draft, diagnosis, draft.method() == served.method(), judged ? best : null)));
        warn(served, judged);
    }

    private Draft draft(Method method, Progress progress) {
        progress.report("cross-validating " + method, 0);
        CrossValidation.Trial trial = CrossValidation.choose(
                study,
                recipes.ladder(method),
                workers,
                done -> progress.report("cross-validating " + method, 0.5 * done));
        progress.report("fitting " + method, 0.5);

        Split whole = Split.whole(study.cohort());
        WeightFit fit = trial.recipe().solver().get().fit(whole, null, Recipe.CERTIFIED, workers);
        boolean learns = method.learns();
        int[] nodes = Vectors.positive(
                learns ? study.plan().start(whole, method) : study.plan().baseline());
        progress.report("bootstrapping " + method, 0.6);
        float[][] bootstrap = learns ? Bootstrap.weights(study, trial.recipes(), fit, nodes, workers) : new float[0][];

        progress.report("validating " + method, 0.9);
        double temperature = 1;
        ValidationReport report = null;
        if (!study.folds().isEmpty()) {
            var validation = new Validation(study);
            temperature =
                    plan.settings().iterations() == null ? validation.temperature(trial.foldWeights(), workers) : 1;
            report = validation.report(trial.foldWeights(), temperature, workers);
        }
        var prior = new Prior(
                Vectors.select(study.plan().nodes(), nodes),
                Vectors.select(fit.weights(), nodes),
                temperature,
                study.errorScale(),
                bootstrap,
                caveats(method, fit, report));
        return new Draft(trial, fit, nodes, prior, report);
    }

    private List<Warning> caveats(Method method, WeightFit fit, @Nullable ValidationReport report) {
        var caveats = new ArrayList<Warning>();
        if (fit.ending() == WeightFit.Ending.OUT_OF_BUDGET) {
            caveats.add(Warning.of(
                    "NOT_CONVERGED",
                    "The %s prior ended on its budget, with an optimality gap of %.2g.",
                    method,
                    fit.gap()));
        }
        // With few values, chance alone gives a low share; two standard errors allow for that.
        if (report != null
                && report.coverage90() < Math.min(POOR_COVERAGE, 0.9 - 2 * Math.sqrt(0.09 / report.values()))) {
            caveats.add(Warning.of(
                    "POOR_COVERAGE",
                    "The %s prior is overconfident: its 90%% intervals covered %.0f%% of held-out values.",
                    method,
                    100 * report.coverage90()));
        }
        if (method.learns()) {
            caveats.addAll(study.plan().caveats());
        }
        if (method.learns() && study.cohort().size() < Estimator.SMALLEST_GROUP) {
            caveats.add(Warning.of(
                    "SMALL_COHORT",
                    "The prior rests on only %d patients, too few for its intervals to be trusted.",
                    study.cohort().size()));
        }
        return caveats;
    }

    private FittedPrior finish(Draft draft, @Nullable String diagnosis, boolean recommended, @Nullable Scores best) {
        Method method = draft.method();
        WeightFit fit = draft.fit();
        Prior prior = draft.prior();
        var marginals = new Marginals(study.cohort().model.space(), prior.nodes());
        var own = new ArrayList<>(prior.caveats());
        boolean baseline = method == Method.NON_INFORMATIVE;
        if (!baseline) {
            marginals.massOnBounds(prior.weights(), method + " prior").ifPresent(own::add);
        }
        FittedPrior.HeldOut heldOut = null;
        if (best != null) {
            Scores scores = draft.trial().scores();
            Scores lead = best.minus(scores);
            heldOut =
                    new FittedPrior.HeldOut(scores.total(), scores.standardError(), lead.total(), lead.standardError());
        }
        Recipe recipe = draft.trial().recipe();
        boolean informed = method == Method.REFERENCE || (recipe.gamma() != null && recipe.gamma() > 0);
        return new FittedPrior(
                method,
                diagnosis,
                recommended,
                prior,
                plan.strategy(),
                study.cohort().size(),
                logLikelihood(fit.weights()),
                heldOut,
                baseline ? null : Math.min(fit.gap(), Double.MAX_VALUE),
                baseline ? null : FittedPrior.Stop.valueOf(fit.ending().name()),
                fit.iterations(),
                recipe.gamma(),
                recipe.bandwidth(),
                informed ? Double.valueOf(fit.information()) : baseline ? recipes.baselineInformation() : null,
                study.forecasts().failures(draft.nodes()),
                marginals.summaries(prior.weights()),
                draft.validation(),
                own);
    }

    /** The matrix drops what is far below a row's best node. Where that is all a prior has, the exact sum is needed. */
    private double logLikelihood(double[] weights) {
        double total = Vectors.sum(study.matrix().logMarginals(weights, workers));
        return Double.isFinite(total)
                ? total
                : Math.max(study.forecasts().logLikelihood(weights, study.errorScale(), workers), -Double.MAX_VALUE);
    }

    private void warn(Draft served, boolean judged) {
        warnings.addAll(study.plan().warnings());
        if (plan.settings().fitErrorScale()) {
            warnings.addAll(ErrorScale.warnings(study.cohort(), study.errorScale()));
        }
        int failed = study.forecasts().failures(served.nodes());
        if (failed > 0) {
            warnings.add(Warning.of(
                    "FAILED_SIMULATIONS",
                    "The simulation failed at %d of %d nodes for some patient. Those have likelihood zero for that patient.",
                    failed,
                    served.nodes().length));
        }
        if (!judged) {
            warnings.add(
                    new Warning(
                            "NO_CROSS_VALIDATION",
                            "One patient cannot be held out, so nothing was tuned and the non-informative prior is recommended."));
        } else if (served.method() == Method.NON_INFORMATIVE && plan.methods().size() > 1) {
            warnings.add(
                    new Warning(
                            "NO_GAIN_OVER_BASELINE",
                            "No fitted prior predicts held-out patients clearly better than the non-informative one, so that is recommended."));
        }
        for (FittedPrior prior : priors) {
            prior.warnings().stream()
                    .filter(warning -> prior.recommended() || warning.code().equals("NOT_CONVERGED"))
                    .forEach(warnings::add);
        }
    }
}
