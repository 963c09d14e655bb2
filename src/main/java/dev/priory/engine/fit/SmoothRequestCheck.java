package dev.priory.engine.fit;

import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Problems;
import dev.priory.engine.smooth.CovariateSearch;
import dev.priory.engine.smooth.NormalSettings;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds what is wrong with the parts of a request that concern smooth priors. */
final class SmoothRequestCheck {
    private static final double NARROWEST_KERNEL = 0.001;
    private static final double MOST_SHRINKAGE = 1e6;

    private final Problems problems = new Problems();

    private SmoothRequestCheck() {}

    static List<Problem> problems(Cohort cohort, Plan plan, long availableBytes) {
        var check = new SmoothRequestCheck();
        SmoothSettings smooth = plan.settings().smooth();
        NormalSettings normal = smooth.normal();
        Double kernel = smooth.kernel();
        check.problems.require(
                kernel == null || (kernel >= NARROWEST_KERNEL && kernel <= 1),
                "smoothing.kernel",
                "must lie between 0.001 and 1");
        check.problems.require(
                kernel == null || !Boolean.FALSE.equals(smooth.enabled()),
                "smoothing.kernel",
                "has no use where smoothing is turned off; leave one of them out");
        check.problems.require(
                !(plan.settings().namesNodes() && plan.onNodes().isEmpty()),
                "nodes",
                "no prior of this request is on nodes; leave out nodes, or smoothing");
        check.problems.require(
                normal.shrinkage() >= 0 && normal.shrinkage() <= MOST_SHRINKAGE,
                "normal.shrinkage",
                "must lie between 0 and 1e6");
        check.problems.require(
                !(plan.settings().fitErrorScale() && !normal.error().equals(ErrorSettings.USUAL)),
                "error",
                "says what to learn of the error, and so does fitErrorScale; leave one of them out");
        List<NormalSettings.Term> terms = Objects.requireNonNullElse(normal.terms(), List.of());
        if (plan.fitsNormal()) {
            Plan.obstacleToDensities(cohort)
                    .ifPresent(reason ->
                            check.problems.require(false, "methods", reason + "; leave out NORMAL and smoothing"));
        } else {
            String unused =
                    "applies to smooth priors, and this request fits none; add NORMAL or BLEND to methods, or leave it out";
            check.problems.require(terms.isEmpty(), "covariateEffects", unused);
            check.problems.require(!normal.error().asksToLearn() || plan.learnsErrorOnNodes(), "error", unused);
            check.problems.require(
                    !normal.diagonal() && normal.shrinkage() == NormalSettings.USUAL.shrinkage(), "normal", unused);
        }
        IntStream.range(0, terms.size()).forEach(i -> check.term(cohort, terms, i));
        long bytes = bytes(cohort, plan);
        check.problems.require(
                bytes <= availableBytes,
                "smoothing",
                "smooth priors of this cohort need about " + (bytes >> 20) + " MB, and " + (availableBytes >> 20)
                        + " MB of the heap is available to an estimation; raise the heap, or turn smoothing off");
        return check.problems.problems();
    }

    /** An upper estimate: three sets of draws, and the matrices of two kernel widths and of the smoothed data for each split. */
    static long bytes(Cohort cohort, Plan plan) {
        if (plan.smooth().isEmpty()) {
            return 0;
        }
        long perPoint = (cohort.model().space().dimension() + 3L) * cohort.size()
                + 3 * cohort.measurements().count();
        long points = cohort.size() <= 1_000 ? 1_000 : 450;
        return 8 * (points * perPoint + (Split.FOLDS + 1) * 400L * (3L * cohort.size() + 3_000));
    }

    private void term(Cohort cohort, List<NormalSettings.Term> terms, int place) {
        NormalSettings.Term term = terms.get(place);
        String at = "covariateEffects.terms[" + place + "]";
        List<String> parameters = cohort.model().space().names();
        Set<String> covariates = cohort.model().covariates().keySet();
        problems.require(
                parameters.contains(term.parameter()),
                at + ".parameter",
                Spelling.unknown("parameter", term.parameter(), parameters));
        problems.require(
                terms.subList(0, place).stream()
                        .noneMatch(other -> other.parameter().equals(term.parameter())
                                && other.covariate().equals(term.covariate())),
                at,
                "repeats an earlier term");
        if (!covariates.contains(term.covariate())) {
            problems.require(false, at + ".covariate", Spelling.unknown("covariate", term.covariate(), covariates));
        } else if (CovariateSearch.effect(cohort, 0, term.covariate(), false).isEmpty()) {
            problems.require(
                    false,
                    at + ".covariate",
                    "the measured patients do not differ in " + term.covariate() + ", so its effect cannot be learned");
        } else {
            problems.require(
                    CovariateSearch.effect(cohort, 0, term.covariate(), term.logarithmic())
                            .isPresent(),
                    at + ".form",
                    "some values of " + term.covariate() + " are not above 0; use LINEAR");
        }
    }
}
