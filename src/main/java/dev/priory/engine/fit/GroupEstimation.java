package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Baseline;
import dev.priory.engine.methods.DesignInformation;
import dev.priory.engine.methods.DsMleMethod;
import dev.priory.engine.methods.EarlyStopping;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.MpleMethod;
import dev.priory.engine.methods.NpmleMethod;
import dev.priory.engine.methods.PriorMethod;
import dev.priory.engine.methods.ReferenceMethod;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Lazy;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Marginals;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.selection.Bootstrap;
import dev.priory.engine.selection.CrossValidation;
import dev.priory.engine.selection.Scores;
import dev.priory.engine.selection.Validation;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.engine.weights.Information;
import dev.priory.engine.weights.WeightFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All the priors of one group of patients: the whole population, or one diagnosis. */
final class GroupEstimation {
    /** A lead in held-out log-likelihood below this is too small to go by, whatever its standard error. */
    private static final double SLIGHT_LEAD = 4;

    /** A method's prior before it is compared with the others. {@code nodes} are its places among the study's. */
    private record Draft(
            CrossValidation.Trial trial,
            WeightFit fit,
            int[] nodes,
            DiscretePrior prior,
            @Nullable ValidationReport validation) {
        Method method() {
            return trial.tuning().method();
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
    private final Supplier<Information> information;
    private final Supplier<ReferenceMethod> reference;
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
        study = NodePlacement.study(cohort, plan, samples, workers, progress.part(0, 0.3));
        information = new Lazy<>(() -> DesignInformation.of(study.forecasts(), study.error(), study.seed(), workers));
        reference = new Lazy<>(
                () -> new ReferenceMethod(study, information, plan.settings().iterations(), workers));
        var drafts = new ArrayList<Draft>();
        double share = 0.7 / plan.methods().size();
        for (Method method : plan.methods()) {
            double from = 0.3 + share * drafts.size();
            drafts.add(draft(method, progress.part(from, from + share)));
        }
        boolean judged = !study.folds().isEmpty();
        Scores best = Scores.best(drafts.stream().map(draft -> draft.trial().scores()));
        Draft served = recommend(drafts, judged ? best : null);
        drafts.forEach(
                draft -> priors.add(finish(draft, diagnosis, draft.method() == served.method(), judged ? best : null)));
        warn(served);
    }

    /**
     * The smoothest prior within one standard error of the best. A prior on a handful of nodes can win by a hair in a small
     * cohort, and would rule out every patient unlike those seen; it has to beat early stopping clearly.
     */
    private static Draft recommend(List<Draft> drafts, @Nullable Scores best) {
        Draft chosen = drafts.stream()
                .filter(draft -> best == null || draft.trial().scores().isWithin(1, best))
                .max(Comparator.comparingDouble(Draft::smoothness))
                .orElseThrow();
        if (best == null || chosen.smoothness() >= Math.log(PatientWarnings.FEW_NODES)) {
            return chosen;
        }
        return drafts.stream()
                .filter(draft -> draft.method() == Method.EARLY_STOPPED && draft.smoothness() > chosen.smoothness())
                .filter(draft -> draft.trial().scores().isWithin(2, best)
                        || best.total() - draft.trial().scores().total() < SLIGHT_LEAD)
                .findFirst()
                .orElse(chosen);
    }

    private PriorMethod estimator(Method method) {
        EstimationSettings settings = plan.settings();
        return switch (method) {
            case NON_INFORMATIVE -> new Baseline(study);
            case NPMLE -> new NpmleMethod(study, settings.iterations());
            case MPLE -> new MpleMethod(study, information, settings.gamma(), settings.iterations());
            case DS_MLE -> new DsMleMethod(study, settings.bandwidth(), settings.iterations(), workers);
            case EARLY_STOPPED -> new EarlyStopping(study, settings.iterations());
            case REFERENCE -> reference.get();
        };
    }

    private Draft draft(Method method, Progress progress) {
        PriorMethod estimator = estimator(method);
        progress.report("cross-validating " + method, 0);
        CrossValidation.Trial trial = CrossValidation.choose(
                study, estimator.tunings(), workers, done -> progress.report("cross-validating " + method, 0.5 * done));
        progress.report("fitting " + method, 0.5);

        Split whole = Split.whole(study.cohort());
        WeightFit fit = trial.tuning().solver().get().fit(whole, null, Tuning.CERTIFIED, workers);
        boolean learns = method.learns();
        int[] nodes = Vectors.positive(
                !learns
                        ? study.plan().baseline()
                        : method == Method.NPMLE
                                ? study.plan().startWithSpikes(whole)
                                : study.plan().start(whole));
        progress.report("bootstrapping " + method, 0.6);
        Refits refits = learns
                ? Bootstrap.refits(study, trial.tuning(), estimator.unsmoothed(), fit, nodes, workers)
                : Refits.NONE;

        progress.report("validating " + method, 0.9);
        double temperature = 1;
        ValidationReport report = null;
        if (!study.folds().isEmpty()) {
            var validation = new Validation(study);
            temperature =
                    plan.settings().iterations() == null ? validation.temperature(trial.foldWeights(), workers) : 1;
            report = validation.report(trial.foldWeights(), temperature, workers);
        }
        var prior = new DiscretePrior(
                Vectors.select(study.plan().nodes(), nodes),
                Vectors.select(fit.weights(), nodes),
                study.cohort().size(),
                temperature,
                study.error(),
                refits,
                StudyWarnings.caveats(study, method, fit, temperature, report));
        return new Draft(trial, fit, nodes, prior, report);
    }

    private FittedPrior finish(Draft draft, @Nullable String diagnosis, boolean recommended, @Nullable Scores best) {
        Method method = draft.method();
        WeightFit fit = draft.fit();
        DiscretePrior prior = draft.prior();
        var marginals = new Marginals(study.cohort().model().space(), prior.nodes());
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
        Tuning tuning = draft.trial().tuning();
        boolean informed = method == Method.REFERENCE || (tuning.gamma() != null && tuning.gamma() > 0);
        return new FittedPrior(
                method,
                diagnosis,
                recommended,
                prior,
                plan.strategy(),
                logLikelihood(fit.weights()),
                heldOut,
                baseline ? null : Math.min(fit.gap(), Double.MAX_VALUE),
                baseline ? null : FittedPrior.Stop.valueOf(fit.ending().name()),
                fit.iterations(),
                tuning.gamma(),
                tuning.bandwidth(),
                informed
                        ? Double.valueOf(fit.information())
                        : baseline && plan.methods().contains(Method.REFERENCE)
                                ? Double.valueOf(reference.get().baselineInformation())
                                : null,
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
                : Math.max(study.forecasts().logLikelihood(weights, study.error(), workers), -Double.MAX_VALUE);
    }

    private void warn(Draft served) {
        warnings.addAll(StudyWarnings.of(
                study,
                plan,
                served.method(),
                served.prior(),
                served.nodes(),
                served.trial().scores()));
        for (FittedPrior prior : priors) {
            prior.warnings().stream()
                    .filter(warning -> prior.recommended() || warning.is(WarningCode.NOT_CONVERGED))
                    .forEach(warnings::add);
        }
    }
}
