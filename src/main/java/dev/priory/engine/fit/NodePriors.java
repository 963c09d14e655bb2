package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorScale;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Baseline;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.NodeBasis;
import dev.priory.engine.methods.PriorMethod;
import dev.priory.engine.methods.ReferenceMethod;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.DoubtedValues;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.selection.Blend;
import dev.priory.engine.selection.Bootstrap;
import dev.priory.engine.selection.Scores;
import dev.priory.engine.selection.Temperature;
import dev.priory.engine.selection.TunedFit;
import dev.priory.engine.selection.Validation;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.engine.weights.RowOperations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The priors of one group that are weights on nodes, as in the paper. */
final class NodePriors {
    /** Weights on all the study's nodes. {@code nodes} are the places of those that the prior may use. */
    private record Weighted(
            Method method,
            double[] weights,
            List<double[]> foldWeights,
            List<double[]> refits,
            int[] nodes,
            Scores heldOut,
            Draft.Solution solution) {}

    private final Plan plan;
    private final Study study;
    private final NodeBasis basis;
    private final Workers workers;
    private final Map<Method, Weighted> fits = new EnumMap<>(Method.class);
    private final List<Draft> drafts = new ArrayList<>();
    private final @Nullable ReferenceMethod reference;

    NodePriors(Cohort cohort, Plan plan, Map<String, PatientSamples> samples, Workers workers, Progress progress) {
        this.plan = plan;
        this.workers = workers;
        study = NodePlacement.study(cohort, plan, samples, workers, progress.part(0, 0.3));
        basis = new NodeBasis(study, workers);
        reference = plan.onNodes().contains(Method.REFERENCE)
                ? new ReferenceMethod(basis, plan.settings().iterations(), workers)
                : null;
        double share = 0.7 / plan.onNodes().size();
        for (Method method : plan.onNodes()) {
            Progress part = progress.part(0.3 + share * drafts.size(), 0.3 + share * (drafts.size() + 1));
            if (method != Method.BLEND || !study.folds().isEmpty()) {
                Weighted weighted = method == Method.BLEND ? blend() : fit(method, part.part(0, 0.9));
                fits.put(method, weighted);
                part.report("validating " + method, 0.9);
                drafts.add(draft(weighted));
            }
        }
    }

    List<Draft> drafts() {
        return drafts;
    }

    /** What the model's own prior carries, where there is a reference prior to set it beside. */
    @Nullable
    Double baselineInformation() {
        return reference == null ? null : reference.baselineInformation();
    }

    double[] bestChiSquares() {
        return study.forecasts().bestChiSquares();
    }

    /** Each patient is judged by the prior of the fold that never saw them. */
    List<DoubtedValues> doubts(Draft served) {
        Weighted weighted = fits.get(served.method());
        Cohort cohort = study.cohort();
        if (weighted == null || study.folds().isEmpty() || study.error().isPlain(cohort.model())) {
            return List.of();
        }
        DoubtedValues[] doubts = new DoubtedValues[cohort.size()];
        study.forecasts().forRows(cohort.allRows(), workers, (row, forecasts) -> {
            List<Evidence> evidence = cohort.likelihood(row, study.error()).evidence(forecasts);
            Posterior posterior = Posterior.of(
                    Posterior.logs(weighted.foldWeights().get(Split.foldOf(study.folds(), row))),
                    Evidence.logLikelihoods(evidence, study.nodeCount()),
                    1);
            doubts[row] = new DoubtedValues(
                    cohort.subject(row).measurements(), Evidence.wildChances(evidence, posterior.weights()));
        });
        return List.of(doubts);
    }

    /** What the estimation must say of the nodes, given the prior that it recommends. */
    List<Warning> warnings(Draft served) {
        var warnings = new ArrayList<>(study.plan().warnings());
        if (plan.settings().fitErrorScale()) {
            warnings.addAll(ErrorScale.warnings(study.cohort(), study.error().scale()));
        }
        Weighted weighted = fits.get(served.method());
        if (weighted != null) {
            warnings.addAll(StudyWarnings.ofNodes(study, weighted.weights(), weighted.nodes(), weighted.heldOut()));
        }
        return warnings;
    }

    private Weighted fit(Method method, Progress progress) {
        PriorMethod estimator = switch (method) {
            case NON_INFORMATIVE -> new Baseline(basis);
            case REFERENCE -> Objects.requireNonNull(reference);
            default -> Estimators.of(method, basis, plan.settings());
        };
        TunedFit tuned = TunedFit.of(
                basis,
                estimator,
                fit -> Bootstrap.count(study.cohort().size(), study.nodeCount(), fit),
                workers,
                progress);
        Split whole = Split.whole(study.cohort());
        double[] usable = !method.learns()
                ? study.plan().baseline()
                : method == Method.NPMLE ? basis.startWithSpikes(whole) : basis.start(whole);
        return new Weighted(
                method,
                tuned.fit().weights(),
                tuned.trial().foldWeights(),
                tuned.refits(),
                Vectors.positive(usable),
                tuned.trial().scores(),
                method == Method.NON_INFORMATIVE ? Draft.Solution.NONE : Draft.Solution.of(tuned));
    }

    private Weighted blend() {
        if (!fits.containsKey(Method.NON_INFORMATIVE)) {
            fits.put(Method.NON_INFORMATIVE, fit(Method.NON_INFORMATIVE, Progress.NONE));
        }
        List<Weighted> parts = List.copyOf(fits.values());
        Cohort cohort = study.cohort();
        var blend = new Blend(
                parts.stream()
                        .map(part -> Estimators.candidate(
                                part.method(), part.heldOut(), cohort.model().publishedPatients()))
                        .toList(),
                workers);
        double[] shares = blend.shares(Split.whole(cohort));
        int refits = parts.stream()
                .mapToInt(part -> part.refits().size())
                .filter(count -> count > 0)
                .min()
                .orElse(0);
        return new Weighted(
                Method.BLEND,
                mixed(parts, shares, Weighted::weights),
                study.folds().stream()
                        .map(fold -> mixed(
                                parts,
                                blend.shares(fold),
                                part -> part.foldWeights().get(fold.fold())))
                        .toList(),
                IntStream.range(0, refits)
                        .mapToObj(b -> mixed(
                                parts,
                                blend.shares(Bootstrap.resample(cohort, study.seed(), b)),
                                part -> part.refits().isEmpty()
                                        ? part.weights()
                                        : part.refits().get(b)))
                        .toList(),
                parts.stream()
                        .flatMapToInt(part -> Arrays.stream(part.nodes()))
                        .sorted()
                        .distinct()
                        .toArray(),
                blend.heldOut(study.folds()),
                Draft.Solution.blend(
                        parts.stream().map(part -> part.method().name()).toList(), shares));
    }

    private double[] mixed(List<Weighted> parts, double[] shares, Function<Weighted, double[]> weights) {
        double[] sum = new double[study.nodeCount()];
        IntStream.range(0, shares.length)
                .forEach(p -> RowOperations.addScaled(shares[p], weights.apply(parts.get(p)), sum));
        return sum;
    }

    private Draft draft(Weighted fit) {
        double temperature = 1;
        ValidationReport report = null;
        if (!study.folds().isEmpty()) {
            temperature =
                    plan.settings().iterations() == null ? Temperature.choose(study, fit.foldWeights(), workers) : 1;
            report = Validation.onNodes(
                    study, fit.foldWeights(), temperature, fit.method().learns(), workers);
        }
        Cohort cohort = study.cohort();
        List<Warning> caveats = StudyWarnings.caveats(cohort, fit.method(), fit.solution(), basis.copies(), report);
        StudyWarnings.tempered(temperature).ifPresent(caveats::add);
        StudyWarnings.departures(cohort.model(), study.error()).ifPresent(caveats::add);
        if (fit.method().learns()) {
            caveats.addAll(study.plan().caveats());
        }
        caveats.sort(Comparator.comparing(caveat -> caveat.is(WarningCode.SMALL_COHORT)));
        int[] nodes = fit.nodes();
        var prior = new DiscretePrior(
                Vectors.select(study.plan().nodes(), nodes),
                Vectors.select(fit.weights(), nodes),
                cohort.size(),
                temperature,
                study.error(),
                Refits.of(fit.refits(), nodes),
                caveats,
                fit.method().learns() ? study.plan().pooled() : List.of());
        return new Draft(
                fit.method(),
                prior,
                fit.heldOut(),
                logLikelihood(fit.weights()),
                report,
                fit.solution(),
                new Draft.Support(plan.strategy(), study.forecasts().failures(nodes), null, null));
    }

    /** The matrix drops what is far below a row's best node. Where that is all a prior has, the exact sum is needed. */
    private double logLikelihood(double[] weights) {
        double total = Vectors.sum(study.matrix().logMarginals(weights, workers));
        return Double.isFinite(total) ? total : study.forecasts().logLikelihood(weights, study.error(), workers);
    }
}
