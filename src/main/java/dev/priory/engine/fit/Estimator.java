package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.PatientSamples;
import dev.priory.engine.nodes.PosteriorSampler;
import dev.priory.engine.nodes.SamplingPlan;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Marginals;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Progress;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Learns priors from patients whose data have passed {@link Model#check}. */
public final class Estimator {
    /** A diagnosis with fewer measured patients gets no prior of its own. */
    public static final int SMALLEST_GROUP = 10;

    private static final double SAMPLING_SHARE = 0.9;

    private Estimator() {}

    /** What is wrong with a request, including that it would not fit in a heap of {@code heapBytes}. Takes little time. */
    public static List<Problem> check(
            Model model, List<Subject> subjects, EstimationSettings settings, long heapBytes) {
        return RequestCheck.problems(new Cohort(model, subjects), settings, heapBytes);
    }

    /** The heap that a checked request needs, with the room that {@link #check} leaves for the rest of the service. */
    public static long heapNeeded(Model model, List<Subject> subjects, EstimationSettings settings) {
        return RequestCheck.heapNeeded(new Cohort(model, subjects), settings);
    }

    /** The sampling that a checked request needs, if any. A {@link PosteriorSampler} with the request's seed does it. */
    public static Optional<SamplingPlan> sampling(Model model, List<Subject> subjects, EstimationSettings settings) {
        var cohort = new Cohort(model, subjects);
        return Plan.of(settings, cohort).sampling(model.space().dimension(), cohort.size());
    }

    /** As {@link #estimateFromSamples}, with any sampling done here and now. */
    public static EstimationResult estimate(
            Model model,
            List<Subject> subjects,
            EstimationSettings settings,
            @Nullable PopulationPrior active,
            Workers workers,
            Progress progress) {
        InvalidInputException.throwIfAny(
                check(model, subjects, settings, Runtime.getRuntime().maxMemory()));
        var samples = new ConcurrentHashMap<String, PatientSamples>();
        sampling(model, subjects, settings).ifPresent(plan -> {
            var sampler = new PosteriorSampler(model, settings.seed());
            List<Subject> measured = subjects.stream()
                    .filter(subject -> !subject.measurements().isEmpty())
                    .toList();
            workers.forEach(measured.size(), i -> {
                samples.put(measured.get(i).id(), sampler.sample(measured.get(i), plan, workers));
                progress.report("sampling", SAMPLING_SHARE * samples.size() / measured.size());
            });
        });
        return estimateFromSamples(
                model,
                subjects,
                samples,
                settings,
                active,
                workers,
                progress.part(samples.isEmpty() ? 0 : SAMPLING_SHARE, 1));
    }

    /**
     * Throws {@link InvalidInputException} for a bad request or a patient who is impossible at every node, and {@link
     * java.util.concurrent.CancellationException} once the workers are stopped. Progress may be reported often, and from
     * any thread.
     *
     * @param samples by patient id, where {@link #sampling} asks for them
     * @param active the prior that the population is served from now, to compare with
     */
    public static EstimationResult estimateFromSamples(
            Model model,
            List<Subject> subjects,
            Map<String, PatientSamples> samples,
            EstimationSettings settings,
            @Nullable PopulationPrior active,
            Workers workers,
            Progress progress) {
        var cohort = new Cohort(model, subjects);
        InvalidInputException.throwIfAny(
                RequestCheck.problems(cohort, settings, Runtime.getRuntime().maxMemory()));
        var plan = Plan.of(settings, cohort);
        var warnings = new ArrayList<>(plan.warnings());
        if (cohort.size() < subjects.size()) {
            warnings.add(Warning.of(
                    WarningCode.PATIENTS_WITHOUT_MEASUREMENTS,
                    "Patients without a measurement play no part: %d of them.",
                    subjects.size() - cohort.size()));
        }
        SortedMap<String, List<Subject>> groups =
                settings.byDiagnosis() ? diagnoses(cohort, warnings) : new TreeMap<>();
        double work = 1.05
                * (cohort.size() + groups.values().stream().mapToInt(List::size).sum());
        var priors = new ArrayList<FittedPrior>();
        var whole =
                new GroupEstimation(cohort, null, null, plan, samples, workers, progress.part(0, cohort.size() / work));
        priors.addAll(whole.priors);
        warnings.addAll(whole.warnings);
        Incumbent incumbent = Incumbent.of(whole.served, cohort);
        int done = cohort.size();
        for (Map.Entry<String, List<Subject>> group : groups.entrySet()) {
            var members = new Cohort(model, group.getValue());
            var own = new GroupEstimation(
                    members,
                    group.getKey(),
                    incumbent,
                    plan,
                    samples,
                    workers,
                    progress.part(done / work, (done + members.size()) / work));
            priors.addAll(own.priors);
            own.warnings.forEach(warning ->
                    warnings.add(warning.reworded("Diagnosis '" + group.getKey() + "': " + warning.message())));
            done += members.size();
        }
        var result = new EstimationResult(List.copyOf(priors), List.copyOf(warnings), null);
        if (active == null) {
            return result;
        }
        progress.report("comparing", done / work);
        return new EstimationResult(
                result.priors(), result.warnings(), PriorComparison.of(cohort, active, result.recommended(), workers));
    }

    /** The sum over patients of log f, with all constants; minus infinity if the prior rules one of them out. */
    public static double logLikelihood(Model model, PopulationPrior prior, List<Subject> subjects, Workers workers) {
        return PriorComparison.logLikelihood(new Cohort(model, subjects), prior, workers);
    }

    /** Each parameter's distribution under a prior. */
    public static Map<String, Summary> summaries(Model model, PopulationPrior prior) {
        DiscretePrior points = prior.points(model.space());
        return new Marginals(model.space(), points.nodes()).summaries(points.weights());
    }

    private static SortedMap<String, List<Subject>> diagnoses(Cohort cohort, List<Warning> warnings) {
        var groups = new TreeMap<String, List<Subject>>();
        for (Cohort.Row row : cohort.rows()) {
            String diagnosis = row.subject().diagnosis();
            if (diagnosis != null) {
                groups.computeIfAbsent(diagnosis, name -> new ArrayList<>()).add(row.subject());
            }
        }
        if (groups.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.NO_DIAGNOSES,
                    "No measured patient has a diagnosis, so there is only the population's prior."));
        }
        groups.forEach((diagnosis, members) -> {
            if (members.size() < SMALLEST_GROUP) {
                warnings.add(Warning.of(
                        WarningCode.GROUP_TOO_SMALL,
                        "Diagnosis '%s' has %d measured patients, and a prior of its own needs %d. It is served by the population's prior.",
                        diagnosis,
                        members.size(),
                        SMALLEST_GROUP));
            }
        });
        groups.values().removeIf(members -> members.size() < SMALLEST_GROUP);
        return groups;
    }
}
