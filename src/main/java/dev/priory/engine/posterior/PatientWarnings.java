package dev.priory.engine.posterior;

import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.model.Covariate;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.prior.CovariateEffect;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The reasons not to trust one patient's prediction. */
public final class PatientWarnings {
    public static final double FEW_NODES = 10;

    /** The chance of a false alarm for a patient whom the model and the prior do describe. */
    private static final double MISFIT_LEVEL = 0.001;

    /** In sds of a covariate among the cohort. */
    private static final double MARKED_CHANGE = 0.5;

    static final Warning UNUSUAL = new Warning(
            WarningCode.UNUSUAL_PATIENT,
            "These measurements are unusual for this population. Check the values, units, times and doses before you act on them. If they are right, this prediction rests mostly on them and on the model.");

    private PatientWarnings() {}

    static Warning unfinished(Posterior posterior) {
        return Warning.of(
                WarningCode.SAMPLING_UNFINISHED,
                "Sampling ended on its budget, with draws worth about %.0f independent ones. Rates may be off by %.2f or more, and bands are coarse.",
                posterior.effectiveSampleSize(),
                0.5 / Math.sqrt(posterior.effectiveSampleSize()));
    }

    /** One warning for each covariate that has an effect, and is missing, lies beyond the cohort's values or changes later. */
    static List<Warning> covariateEffects(List<CovariateEffect> effects, Course course) {
        var warnings = new LinkedHashMap<String, Warning>();
        for (CovariateEffect effect : effects) {
            Double value = course.covariateAtStart(effect.covariate());
            if (value == null) {
                warnings.putIfAbsent(
                        effect.covariate(),
                        Warning.of(
                                WarningCode.COVARIATE_MISSING,
                                "The prior depends on %s, and the patient has no value, so they count as typical in that. Give the value for a better prediction.",
                                effect.covariate()));
            } else if (value < effect.lowest() || value > effect.highest()) {
                warnings.putIfAbsent(
                        effect.covariate(),
                        Warning.of(
                                WarningCode.COVARIATE_BEYOND_COHORT,
                                "The patient's %s is %.4g, and the cohort's ran from %.4g to %.4g. Its learned effect is extrapolated. Check the value and its unit.",
                                effect.covariate(),
                                value,
                                effect.lowest(),
                                effect.highest()));
            } else {
                ignoredChange(effect, value, course)
                        .ifPresent(warning -> warnings.putIfAbsent(effect.covariate(), warning));
            }
        }
        return List.copyOf(warnings.values());
    }

    private static Optional<Warning> ignoredChange(CovariateEffect effect, double first, Course course) {
        return course.covariateChanges().stream()
                .filter(change -> change.covariate().equals(effect.covariate()) && change.time() > 0)
                .filter(change ->
                        Math.abs(effect.standardised(change.value()) - effect.standardised(first)) > MARKED_CHANGE)
                .max(Comparator.comparingDouble(CovariateChange::time))
                .map(change -> Warning.of(
                        WarningCode.COVARIATE_CHANGE_IGNORED,
                        "The patient's %s went from %.4g to %.4g at time %s. Its learned effect rests on the first value alone, so the prediction does not follow the change. Measure again, or put the effect into the model's formulas.",
                        effect.covariate(),
                        first,
                        change.value(),
                        change.time()));
    }

    static Optional<Warning> fewNodes(Posterior posterior) {
        double nodes = posterior.effectiveSampleSize();
        return nodes >= FEW_NODES
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.FEW_EFFECTIVE_NODES,
                        "The posterior rests on about %.1f nodes, so its rates and bands are coarse and may be too confident.",
                        nodes));
    }

    /** Tests the chi-square of the nodes that explain the patient best. A temperature is a wider error, and counts so. */
    static Optional<Warning> misfit(List<Evidence> evidence, Posterior untempered, double temperature) {
        if (evidence.isEmpty()) {
            return Optional.of(new Warning(
                    WarningCode.NO_MEASUREMENTS, "The patient has no measurements, so the posterior is the prior."));
        }
        double chiSquare = Evidence.chiSquare(evidence, untempered.weights());
        int count = evidence.size();
        boolean fits = !Evidence.isMisfit(chiSquare / temperature, count, MISFIT_LEVEL);
        return fits
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.NO_NODE_FITS,
                        "No node of the prior fits this patient: the likeliest miss the measurements by %.1f error sds. Check the values, units, times and doses. If they are right, the patient is unlike the population and this prediction should not be used.",
                        Math.sqrt(chiSquare / count)));
    }

    static Optional<Warning> failures(List<Forecast> forecasts, double[] prior) {
        double failed = Vectors.sum(Vectors.select(prior, FailedRuns.among(forecasts)));
        double undefined = IntStream.range(0, prior.length)
                .filter(k -> lacksAValue(forecasts, k))
                .mapToDouble(k -> prior[k])
                .sum();
        if (failed > FailedRuns.NEGLIGIBLE) {
            return Optional.of(Warning.of(
                    WarningCode.FAILED_SIMULATIONS,
                    "This patient's simulation failed for %.2g%% of the prior. The measurements cannot rule that part out, so it keeps its share in chances and bands.",
                    100 * failed));
        }
        return undefined <= FailedRuns.NEGLIGIBLE
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.FAILED_SIMULATIONS,
                        "What was measured is undefined for %.2g%% of the prior, which is left out of the posterior.",
                        100 * undefined));
    }

    private static boolean lacksAValue(List<Forecast> forecasts, int node) {
        for (Forecast forecast : forecasts) {
            if (Double.isNaN(forecast.values()[node])) {
                return true;
            }
        }
        return false;
    }

    static Optional<Warning> defaults(List<Covariate> defaulted) {
        String values = defaulted.stream()
                .map(covariate -> covariate.name() + " = " + covariate.defaultValue())
                .collect(Collectors.joining(", "));
        return defaulted.isEmpty()
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.COVARIATE_DEFAULTED,
                        "The patient has no value from time 0 on, so the model's default stands in until one is given: %s.",
                        values));
    }

    static Optional<Warning> beforeSteadyState(Subject subject) {
        return troughBeforeSteadyState(subject)
                .map(measurement -> Warning.of(
                        WarningCode.MEASURED_BEFORE_STEADY_STATE,
                        "The measurement at time %s lies just before a steady-state dose, and counts as taken before any dose. If it is a trough, move the steady-state dose back by one interval, and add a dose at its present time.",
                        measurement.time()));
    }

    /** A measurement in the interval before a steady-state dose, with no dose of that input before it. */
    public static Optional<Measurement> troughBeforeSteadyState(Subject subject) {
        List<Dose> doses = subject.course().doses();
        Map<String, Double> from = doses.stream()
                .filter(Dose::steadyState)
                .collect(Collectors.toMap(
                        Dose::input,
                        dose -> dose.isConstantInfusion() ? Double.NEGATIVE_INFINITY : dose.time() - dose.interval(),
                        Math::min));
        return from.entrySet().stream()
                .flatMap(input -> {
                    double first = doses.stream()
                            .filter(dose -> dose.input().equals(input.getKey()))
                            .mapToDouble(Dose::time)
                            .min()
                            .orElseThrow();
                    return subject.measurements().stream()
                            .filter(measurement ->
                                    measurement.time() >= input.getValue() && measurement.time() < first);
                })
                .min(Comparator.comparingDouble(Measurement::time));
    }

    public static List<Warning> timing(String name, Treatment treatment, Subject subject) {
        return timing("Treatment '" + name + "'", firstDose(treatment), subject);
    }

    /** What in the patient's record lies after the {@code first} dose of a treatment. */
    public static List<Warning> timing(String what, double first, Subject subject) {
        return Stream.of(
                        startsInThePast(what, first, subject),
                        overlap(what, first, subject),
                        cutOff(what, first, subject))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Warning> cutOff(String what, double first, Subject subject) {
        return subject.course()
                .freshStarts()
                .filter(time -> time > first)
                .min(Double::compare)
                .map(time -> Warning.of(
                        WarningCode.DOSES_ENDED,
                        "%s starts at time %s, and the record's reset or steady-state dose at time %s may undo and end it. Start it from that time on.",
                        what,
                        first,
                        time));
    }

    private static Optional<Warning> overlap(String what, double first, Subject subject) {
        double last = subject.course().doses().stream()
                .mapToDouble(Dose::lastTime)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        return last < first
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.OWN_DOSES_CONTINUE,
                        "%s starts at time %s, and comes on top of the patient's own doses, which go on until %s. To replace them, take them out of the record or start later.",
                        what,
                        first,
                        last));
    }

    private static Optional<Warning> startsInThePast(String what, double first, Subject subject) {
        double last = lastMeasurement(subject);
        return first >= last
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.TREATMENT_IN_THE_PAST,
                        "%s starts at time %s, before the last measurement at %s. Its rate says what would have happened.",
                        what,
                        first,
                        last));
    }

    public static double firstDose(Treatment treatment) {
        return treatment.doses().stream().mapToDouble(Dose::time).min().orElse(Double.POSITIVE_INFINITY);
    }

    public static double lastMeasurement(Subject subject) {
        return subject.measurements().stream()
                .mapToDouble(Measurement::time)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }
}
