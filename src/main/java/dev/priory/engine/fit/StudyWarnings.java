package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.SmoothedData;
import dev.priory.engine.model.DoseWarnings;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.nodes.Study;
import dev.priory.engine.posterior.DoubtedValues;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.engine.selection.Scores;
import dev.priory.engine.selection.ValidationReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The reasons not to trust an estimation, or one of its priors. */
final class StudyWarnings {
    private static final double POOR_COVERAGE = 0.8;

    /** The chance of a false alarm in a cohort that the model and the nodes do describe. */
    private static final double MISFIT_LEVEL = 0.001;

    private static final double MOSTLY = 0.9;
    private static final int MOST_NAMED = 5;
    private static final int MOST_LISTED = 200;

    /** A held-out patient this far below their best node, in log-likelihood, has no node near them. */
    private static final double FAR_BELOW = 30;

    private StudyWarnings() {}

    /** What a prior and each of its predictions must say, in a list to add to. {@code copies} are those of a doubly smoothed MLE. */
    static List<Warning> caveats(
            Cohort cohort, Method method, Draft.Solution solution, int copies, @Nullable ValidationReport report) {
        var caveats = new ArrayList<Warning>();
        if (solution.stop() == FittedPrior.Stop.OUT_OF_BUDGET) {
            Double gap = solution.gap();
            caveats.add(
                    gap == null
                            ? Warning.of(
                                    WarningCode.NOT_CONVERGED,
                                    "The %s prior was still moving when its budget ended. The data may not determine all the parameters; fix some, or narrow their priors.",
                                    method)
                            : Warning.of(
                                    WarningCode.NOT_CONVERGED,
                                    "The %s prior ended on its budget, with an optimality gap of %.2g.",
                                    method,
                                    gap));
        }
        if (method == Method.DS_MLE && copies < SmoothedData.FEW_COPIES) {
            caveats.add(Warning.of(
                    WarningCode.FEW_SMOOTHED_COPIES,
                    "In an estimation this large, DS_MLE smooths each patient by only %d noisy %s, so it is rougher than its bandwidth suggests.",
                    copies,
                    copies == 1 ? "copy" : "copies"));
        }
        // With few values, chance alone gives a low share; two standard errors allow for that.
        if (report != null
                && report.coverage90() < Math.min(POOR_COVERAGE, 0.9 - 2 * Math.sqrt(0.09 / report.values()))) {
            caveats.add(Warning.of(
                    WarningCode.POOR_COVERAGE,
                    "The %s prior is overconfident: its 90%% intervals covered %.0f%% of held-out values.",
                    method,
                    100 * report.coverage90()));
        }
        List<FittedPrior.BlendPart> parts = solution.parts();
        // The first part of a blend is the prior that the group would have without its own patients.
        boolean mostlyLearned =
                method.learns() && (parts == null || parts.get(0).weight() < MOSTLY);
        if (mostlyLearned && cohort.size() < Estimator.SMALLEST_GROUP) {
            caveats.add(Warning.of(
                    WarningCode.SMALL_COHORT,
                    "The prior rests on only %d patients, too few for its intervals to be trusted.",
                    cohort.size()));
        }
        return caveats;
    }

    /** Where most of an observable's error is a departure, readings and the model tell different stories. */
    static Optional<Warning> departures(Model model, ErrorLaw law) {
        List<String> names = model.observables().values().stream()
                .filter(observable -> {
                    ObservableError error = law.of(observable);
                    return error.cohortDeparture() != null
                            || (error.departure() != null && error.departure().share() > 0.5);
                })
                .map(Observable::name)
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.READINGS_DEPART,
                        "Readings of %s depart from the model for long stretches. The expected reading and its band allow for that. Success is judged on the model alone, so a rate says less about what will be measured.",
                        String.join(", ", names)));
    }

    static Optional<Warning> vanishingErrors(ErrorLaw law) {
        return law.learned().entrySet().stream()
                .filter(entry -> entry.getValue().factor() > 0
                        && entry.getValue().factor() < 10 * ObservableError.SMALLEST_FACTOR)
                .findFirst()
                .map(entry -> Warning.of(
                        WarningCode.ERROR_SCALE_AT_LIMIT,
                        "The readings of %s scatter less than a hundredth as much as the model says, so predictions take them as all but exact. Check for copied or simulated values, and the unit of the model's error.",
                        entry.getKey()));
    }

    static Optional<Warning> tempered(double temperature) {
        return temperature <= 1
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.TEMPERED,
                        "The prior's nodes are too few to follow measurements closely, so each counts as if its error were %.1f times as large (temperature %.1f). Rates lie nearer to the prior's than exact ones would.",
                        Math.sqrt(temperature),
                        temperature));
    }

    /** {@code chiSquares} are each patient's at their likeliest point. */
    static List<Warning> ofPatients(Cohort cohort, double[] chiSquares) {
        List<Warning> ofDoses = DoseWarnings.counted(
                cohort.model(),
                IntStream.range(0, cohort.size())
                        .mapToObj(row -> cohort.subject(row).course()));
        return Stream.of(misfits(cohort, chiSquares).stream(), beforeSteadyState(cohort).stream(), ofDoses.stream())
                .flatMap(part -> part)
                .toList();
    }

    /** One for each patient with a value in doubt. {@code doubts} are by row. The values themselves stay in the records, which can be erased. */
    static List<Warning> ofValues(Cohort cohort, List<DoubtedValues> doubts) {
        List<Warning> all = IntStream.range(0, doubts.size())
                .filter(row -> !doubts.get(row).all().isEmpty())
                .mapToObj(row -> {
                    DoubtedValues own = doubts.get(row);
                    String id = cohort.subject(row).id();
                    String values = own.all().stream()
                            .map(i -> String.format(
                                    Locale.ROOT,
                                    "%s at time %s (%.0f%%)",
                                    own.measurements().get(i).observable(),
                                    own.measurements().get(i).time(),
                                    Math.min(99, 100 * own.wildChances()[i])))
                            .collect(Collectors.joining(", "));
                    return Warning.of(
                                    WarningCode.VALUE_IN_DOUBT,
                                    "Check the record of patient '%s'. These values may be faulty, and count for that much less: %s.",
                                    id,
                                    values)
                            .naming(List.of(id));
                })
                .toList();
        return all.size() <= MOST_LISTED
                ? all
                : Stream.concat(
                                all.stream().limit(MOST_LISTED),
                                Stream.of(Warning.of(
                                        WarningCode.VALUE_IN_DOUBT,
                                        "%d more patients have values in doubt. A prediction for each names them.",
                                        all.size() - MOST_LISTED)))
                        .toList();
    }

    /** Of a recommended prior with these weights on the study's nodes, of which it may use those at the places {@code nodes}. */
    static List<Warning> ofNodes(Study study, double[] weights, int[] nodes, Scores heldOut) {
        var warnings = new ArrayList<Warning>();
        int failed = study.forecasts().failures(nodes);
        if (failed > 0) {
            warnings.add(Warning.of(
                    WarningCode.FAILED_SIMULATIONS,
                    "The simulation failed at %d of %d nodes for some patient. Those have likelihood zero for that patient.",
                    failed,
                    nodes.length));
        }
        double effective = new Posterior(weights).effectiveSampleSize();
        if (effective < PatientWarnings.FEW_NODES) {
            warnings.add(Warning.of(
                    WarningCode.FEW_EFFECTIVE_NODES,
                    "The recommended prior rests on about %.1f nodes, and rules out what lies between them.",
                    effective));
        }
        long far = IntStream.range(0, heldOut.perPatient().length)
                .filter(row -> heldOut.perPatient()[row] < study.matrix().shift(row) - FAR_BELOW)
                .count();
        if (far > study.cohort().size() / 10) {
            warnings.add(Warning.of(
                    WarningCode.NODES_TOO_SPARSE,
                    "%d of %d held-out patients have no node near them, since their likelihoods are narrower than the gaps between nodes. Held-out scores are rough, and so are predictions for patients measured as closely.",
                    far,
                    study.cohort().size()));
        }
        return warnings;
    }

    /** {@code deferred} is true where a diagnosis is left to the population's prior. */
    static Optional<Warning> ofChoice(Method served, int candidates, boolean judged, boolean deferred) {
        if (!judged) {
            return Optional.of(
                    new Warning(
                            WarningCode.NO_CROSS_VALIDATION,
                            "One patient cannot be held out, so nothing was tuned and the non-informative prior is recommended."));
        }
        if (deferred) {
            return Optional.of(
                    new Warning(
                            WarningCode.SERVED_BY_POPULATION,
                            "No prior of its own predicts held-out patients clearly better than the population's, so that serves it."));
        }
        return served == Method.NON_INFORMATIVE && candidates > 1
                ? Optional.of(
                        new Warning(
                                WarningCode.NO_GAIN_OVER_BASELINE,
                                "No fitted prior predicts held-out patients clearly better than the non-informative one, so that is recommended."))
                : Optional.empty();
    }

    private static Optional<Warning> beforeSteadyState(Cohort cohort) {
        long count = IntStream.range(0, cohort.size())
                .filter(row -> PatientWarnings.troughBeforeSteadyState(cohort.subject(row))
                        .isPresent())
                .count();
        return count == 0
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.MEASURED_BEFORE_STEADY_STATE,
                        "%d of %d patients have a measurement just before a steady-state dose, which counts as taken before any dose. If these are troughs, move each such dose back by one interval, and add a dose at its present time.",
                        count,
                        cohort.size()));
    }

    private static Optional<Warning> misfits(Cohort cohort, double[] chiSquares) {
        IntUnaryOperator count = row -> cohort.subject(row).measurements().size();
        List<Integer> rows = IntStream.range(0, cohort.size())
                .filter(row -> Evidence.isMisfit(chiSquares[row], count.applyAsInt(row), MISFIT_LEVEL / cohort.size()))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -chiSquares[row] / count.applyAsInt(row)))
                .toList();
        String worst = rows.stream()
                .limit(MOST_NAMED)
                .map(row -> String.format(
                        Locale.ROOT,
                        "'%s' (by %.3g error sds)",
                        cohort.subject(row).id(),
                        Math.sqrt(chiSquares[row] / count.applyAsInt(row))))
                .collect(Collectors.joining(", "));
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.of(
                                WarningCode.PATIENTS_NOT_FITTED,
                                "Even the best node misses %d of %d patients, worst %s. Check their values, units, times and doses, then the model and the number of nodes. Such patients distort a prior, and an error scale most of all.",
                                rows.size(),
                                cohort.size(),
                                worst)
                        .naming(rows.stream()
                                .limit(MOST_NAMED)
                                .map(row -> cohort.subject(row).id())
                                .toList()));
    }
}
