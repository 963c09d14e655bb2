package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.methods.Method;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.selection.Scores;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the priors of one group of patients, the whole population or one diagnosis, and the one that it recommends. */
final class GroupEstimation {
    /** Where a request has no blend, it gets the first of these that predicts held-out patients as well as the best. */
    private static final List<Method> SMOOTHEST_FIRST = List.of(
            Method.NON_INFORMATIVE,
            Method.REFERENCE,
            Method.NORMAL,
            Method.EARLY_STOPPED,
            Method.MPLE,
            Method.DS_MLE,
            Method.NPMLE);

    final List<FittedPrior> priors;
    final List<Warning> warnings = new ArrayList<>();

    /** The best of the group's own priors. */
    final Draft served;

    /** {@code incumbent} is the population's prior, for a diagnosis. */
    GroupEstimation(
            Cohort cohort,
            @Nullable String diagnosis,
            @Nullable Incumbent incumbent,
            Plan plan,
            Map<String, PatientSamples> samples,
            Workers workers,
            Progress progress) {
        double share = plan.onNodes().isEmpty() ? 1 : plan.smooth().isEmpty() ? 0 : plan.fitsNormal() ? 0.5 : 0.2;
        SmoothPriors smooth = plan.smooth().isEmpty()
                ? null
                : new SmoothPriors(cohort, plan, incumbent, workers, progress.part(0, share));
        NodePriors nodes = plan.onNodes().isEmpty()
                ? null
                : new NodePriors(cohort, plan, samples, workers, progress.part(share, 1));
        List<Draft> drafts = Stream.concat(
                        smooth == null ? Stream.empty() : smooth.drafts().stream(),
                        nodes == null ? Stream.empty() : nodes.drafts().stream())
                .map(draft -> draft.method() == Method.NON_INFORMATIVE && nodes != null
                        ? draft.withInformation(nodes.baselineInformation())
                        : draft)
                .sorted(Comparator.comparing(Draft::method))
                .toList();
        Scores best = cohort.size() < 2 ? null : Scores.best(drafts.stream().map(Draft::heldOut));
        served = drafts.stream()
                .filter(draft -> best == null
                        || draft.method() == Method.BLEND
                        || draft.heldOut().isAsGoodAs(best))
                .min(Comparator.comparingInt(draft -> SMOOTHEST_FIRST.indexOf(draft.method())))
                .orElseThrow();
        boolean smoothBlend = served.method() == Method.BLEND && served.prior() instanceof SmoothPrior;
        boolean deferred = incumbent != null
                && best != null
                && !smoothBlend
                && incumbent.heldOut(cohort).isAsGoodAs(best);
        priors = drafts.stream()
                .map(draft -> draft.finish(
                        cohort.model().space(), diagnosis, !deferred && draft.method() == served.method(), best))
                .toList();

        if (smooth != null && (nodes == null || served.prior() instanceof SmoothPrior)) {
            smooth.failures().ifPresent(warnings::add);
            warnings.addAll(StudyWarnings.ofPatients(cohort, smooth.bestChiSquares()));
            warnings.addAll(diagnosis == null ? StudyWarnings.ofValues(cohort, smooth.doubts()) : List.of());
        } else if (nodes != null) {
            warnings.addAll(StudyWarnings.ofPatients(cohort, nodes.bestChiSquares()));
            warnings.addAll(diagnosis == null ? StudyWarnings.ofValues(cohort, nodes.doubts(served)) : List.of());
        }
        if (nodes != null) {
            warnings.addAll(nodes.warnings(served));
        }
        StudyWarnings.ofChoice(served.method(), drafts.size(), best != null, deferred)
                .ifPresent(warnings::add);
        priors.forEach(prior -> prior.warnings().stream()
                .filter(warning -> prior.recommended() || warning.is(WarningCode.NOT_CONVERGED))
                .forEach(warnings::add));
    }
}
