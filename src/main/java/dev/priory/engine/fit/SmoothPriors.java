package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.EarlyStopping;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.PriorMethod;
import dev.priory.engine.methods.SmoothedData;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.DoubtedValues;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.selection.Blend;
import dev.priory.engine.selection.TunedFit;
import dev.priory.engine.selection.Validation;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.engine.smooth.DensityFit;
import dev.priory.engine.smooth.Footing;
import dev.priory.engine.smooth.KernelBasis;
import dev.priory.engine.smooth.OwnPriorStudy;
import dev.priory.engine.smooth.SmoothStudy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The priors of one group that have a density: the model's own, the one-component fit, the paper's on smooth components, and their blend. */
final class SmoothPriors {
    private record Fitted(Method method, DensityFit density, Draft.Solution solution, Draft.Support support) {}

    private static final Draft.Support PLAIN = new Draft.Support(null, null, null, null);

    private final Cohort cohort;
    private final Plan plan;
    private final OwnPriorStudy own;
    private final @Nullable SmoothStudy study;
    private final Workers workers;
    private final List<Draft> drafts = new ArrayList<>();
    private int copies = SmoothedData.MOST_COPIES;

    /** {@code incumbent} is the population's prior, for a diagnosis. A smooth one brings its error along. */
    SmoothPriors(Cohort cohort, Plan plan, @Nullable Incumbent incumbent, Workers workers, Progress progress) {
        this.cohort = cohort;
        this.plan = plan;
        this.workers = workers;
        EstimationSettings settings = plan.settings();
        progress.report("likelihoods", 0);
        own = new OwnPriorStudy(cohort, settings.seed(), workers);
        if (plan.smooth().contains(Method.NON_INFORMATIVE)) {
            progress.report("validating " + Method.NON_INFORMATIVE, 0.1);
            drafts.add(draft(
                    new Fitted(Method.NON_INFORMATIVE, own.fit(), Draft.Solution.NONE, PLAIN),
                    ErrorLaw.STATED,
                    own.validation(),
                    false));
        }
        if (!plan.fitsNormal()) {
            study = null;
            return;
        }
        ErrorLaw known = incumbent != null && incumbent.prior() instanceof SmoothPrior smooth ? smooth.error() : null;
        study = new SmoothStudy(
                own, settings.smooth().normal(), known, settings.fitErrorScale(), progress.part(0.15, 0.55));
        fit(study, incumbent, progress.part(0.55, 1));
    }

    List<Draft> drafts() {
        return drafts;
    }

    double[] bestChiSquares() {
        return study == null ? own.bestChiSquares() : study.bestChiSquares();
    }

    List<DoubtedValues> doubts() {
        return study == null ? List.of() : study.doubts();
    }

    Optional<Warning> failures() {
        double share = own.failedShare();
        return share == 0
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.FAILED_SIMULATIONS,
                        "The simulation failed for up to %.2g%% of the model's prior for some patient. That part has likelihood zero for that patient.",
                        100 * share));
    }

    private void fit(SmoothStudy study, @Nullable Incumbent incumbent, Progress progress) {
        var fits = new ArrayList<Fitted>();
        var reported = new Draft.Support(null, null, null, study.report());
        Footing footing = study.onNormal();
        if (plan.smooth().contains(Method.NORMAL)) {
            var solution = new Draft.Solution(
                    null,
                    null,
                    study.converged() ? FittedPrior.Stop.CONVERGED : FittedPrior.Stop.OUT_OF_BUDGET,
                    study.steps(),
                    null,
                    null);
            fits.add(new Fitted(Method.NORMAL, study.normal(), solution, reported));
        }
        List<Method> papers = plan.smooth().stream()
                .filter(method -> method.learns() && method != Method.NORMAL && method != Method.BLEND)
                .toList();
        if (!papers.isEmpty()) {
            progress.report("smoothing", 0);
            Footing.Kernels kernels = study.kernels(plan.settings().smooth().kernel());
            footing = kernels.footing();
            KernelBasis basis = kernels.basis();
            copies = basis.copies();
            for (int p = 0; p < papers.size(); p++) {
                TunedFit tuned = TunedFit.of(
                        basis,
                        estimator(papers.get(p), kernels),
                        fit -> study.resamples().size(),
                        workers,
                        progress.part((p + 1.0) / (papers.size() + 2), (p + 2.0) / (papers.size() + 2)));
                fits.add(new Fitted(
                        papers.get(p),
                        footing.onKernels(basis, tuned),
                        Draft.Solution.of(tuned),
                        new Draft.Support(null, null, basis.width(), null)));
            }
        }
        if (plan.smooth().contains(Method.BLEND) && !own.folds().isEmpty()) {
            fits.add(blend(study, footing, fits, incumbent, footing.isAmbiguous() ? PLAIN : reported));
        }
        progress.report("validating", 0.85);
        List<Validation> validations =
                footing.validations(fits.stream().map(Fitted::density).toList());
        for (int f = 0; f < fits.size(); f++) {
            drafts.add(draft(
                    fits.get(f),
                    study.population().error(),
                    validations.get(f).report(),
                    footing.picksAnExplanation(fits.get(f).method())));
        }
    }

    /** All parts share the learned error, the model's own prior too. For a diagnosis, the population's prior takes its place. */
    private Fitted blend(
            SmoothStudy study,
            Footing footing,
            List<Fitted> fits,
            @Nullable Incumbent incumbent,
            Draft.Support support) {
        var names = new ArrayList<String>();
        var densities = new ArrayList<DensityFit>();
        var candidates = new ArrayList<Blend.Candidate>();
        if (incumbent != null && incumbent.prior() instanceof SmoothPrior population) {
            names.add(FittedPrior.BlendPart.POPULATION);
            densities.add(footing.fixed(population.parts()));
            candidates.add(new Blend.Candidate(incumbent.heldOut(cohort), 3, 1));
        } else {
            names.add(Method.NON_INFORMATIVE.name());
            densities.add(footing.fixed(List.of(DensityPart.own(cohort.model().space()))));
            candidates.add(Estimators.candidate(
                    Method.NON_INFORMATIVE,
                    densities.get(0).heldOut(),
                    cohort.model().publishedPatients()));
        }
        for (Fitted fit : fits.stream()
                .filter(one -> !footing.picksAnExplanation(one.method()))
                .toList()) {
            names.add(fit.method().name());
            densities.add(fit.density());
            if (fit.method() == Method.NORMAL) {
                DensityFit groups = study.twoGroups();
                names.add(FittedPrior.BlendPart.TWO_GROUPS);
                densities.add(groups);
                candidates.addAll(Estimators.normalFits(fit.density().heldOut(), groups.heldOut()));
            } else {
                candidates.add(Estimators.candidate(fit.method(), fit.density().heldOut(), 0));
            }
        }
        var blend = new Blend(candidates, workers);
        return new Fitted(
                Method.BLEND,
                DensityFit.blended(densities, blend, cohort, own.folds(), refitShares(blend, study.resamples(), names)),
                Draft.Solution.blend(names, blend.shares(Split.whole(cohort))),
                support);
    }

    /** The refits that show what smoothing hides have the NPMLE in the place of the normal fits. */
    private static double[][] refitShares(Blend blend, List<Split> resamples, List<String> names) {
        int[] normals = Stream.of(Method.NORMAL.name(), FittedPrior.BlendPart.TWO_GROUPS)
                .mapToInt(names::indexOf)
                .filter(place -> place >= 0)
                .toArray();
        int npmle = names.indexOf(Method.NPMLE.name());
        double[][] shares = resamples.stream().map(blend::shares).toArray(double[][]::new);
        for (int b = 0; b < shares.length && npmle >= 0; b++) {
            for (int normal : Refits.isTuned(b) ? new int[0] : normals) {
                shares[b][npmle] += shares[b][normal];
                shares[b][normal] = 0;
            }
        }
        return shares;
    }

    private PriorMethod estimator(Method method, Footing.Kernels kernels) {
        return method == Method.EARLY_STOPPED && plan.settings().iterations() == null
                ? new EarlyStopping(kernels.basis(), kernels.footing().mostSteps())
                : Estimators.of(method, kernels.basis(), plan.settings());
    }

    private Draft draft(Fitted fit, ErrorLaw error, @Nullable ValidationReport report, boolean picksAnExplanation) {
        List<DensityPart> parts = fit.density().parts().stream()
                .map(DensityPart::pruned)
                .flatMap(Optional::stream)
                .toList();
        List<Warning> caveats = StudyWarnings.caveats(cohort, fit.method(), fit.solution(), copies, report);
        StudyWarnings.departures(cohort.model(), error).ifPresent(caveats::add);
        StudyWarnings.vanishingErrors(error).ifPresent(caveats::add);
        if (picksAnExplanation) {
            caveats.add(Warning.of(
                    WarningCode.SEVERAL_MODES,
                    "The measurements have several explanations that the cohort cannot tell apart, and the %s prior picks among them by chance. The blend keeps them all.",
                    fit.method()));
        }
        var prior = new SmoothPrior(parts, cohort.size(), error, caveats);
        return new Draft(
                fit.method(),
                prior,
                fit.density().heldOut(),
                Vectors.sum(fit.density().fitted()),
                report,
                fit.solution(),
                fit.support());
    }
}
