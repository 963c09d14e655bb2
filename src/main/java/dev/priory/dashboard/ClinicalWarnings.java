package dev.priory.dashboard;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts warnings into a clinician's words. The API's own speak of nodes and posteriors, and count time from zero. */
public final class ClinicalWarnings {
    private static final String ASK = " Tell whoever looks after this model.";

    private static final Pattern TIME = Pattern.compile(
            "\\b(at(?= time)|from(?= time)|measurement at|until)(?: time)? (-?\\d{1,12}\\.\\d{1,20})(?![\\dE])");

    /** A warning as a patient's page shows it. */
    public record Plain(String title, String text) {}

    /** Where the text is empty, the warning's own is kept for its details. */
    private static final Map<WarningCode, Plain> PLAIN = Map.ofEntries(
            plain(
                    WarningCode.NO_NODE_FITS,
                    "The model cannot explain the measurements",
                    "Check the values, units, times and doses. If they are right, the patient is unlike this population, and the result should not be used."),
            plain(
                    WarningCode.NO_MEASUREMENTS,
                    "Nothing is measured yet",
                    "The numbers are those of patients like this one. A measurement will make them this patient's own."),
            plain(
                    WarningCode.DOSES_OVERDUE,
                    "Doses may be missing from the record",
                    "The next dose was due more than half an interval ago, and counts as not given. If doses were given, add them."),
            plain(
                    WarningCode.FEW_EFFECTIVE_NODES,
                    "The estimate is coarse",
                    "The population has few cases like this patient, so chances and ranges may be too confident. Check the measurements before you act on them."),
            plain(
                    WarningCode.SAMPLING_UNFINISHED,
                    "The estimate is coarse",
                    "The calculation ended before it was precise for this patient, so chances and ranges may be off."),
            plain(
                    WarningCode.FEW_NODES_AFTER_READING,
                    "A measurement may tell less than shown",
                    "The population has too few cases like this patient to say how much one measurement would settle."),
            plain(
                    WarningCode.TEMPERED,
                    "Measurements count for less than usual",
                    "The chances lie nearer to the population's than this patient's measurements would justify."),
            plain(
                    WarningCode.POOR_COVERAGE,
                    "Ranges may be too narrow",
                    "In tests on this population's patients, too many measured values fell outside them."),
            plain(
                    WarningCode.NOT_CONVERGED,
                    "The population's estimate is unfinished",
                    "Chances and ranges may be off." + ASK),
            plain(
                    WarningCode.CHAINS_NOT_CONVERGED,
                    "The population's estimate is unfinished",
                    "Chances and ranges may be off." + ASK),
            plain(
                    WarningCode.SEVERAL_MODES,
                    "The population's estimate is one of several",
                    "Its patients' measurements allow others, which would give other chances." + ASK),
            plain(
                    WarningCode.NO_PRIOR_FOR_DIAGNOSIS,
                    "Nothing is known of this diagnosis",
                    "Too few patients have it, or it is spelled otherwise. The numbers rest on the whole population."),
            plain(WarningCode.PRIOR_OF_OTHER_DIAGNOSIS, "The numbers rest on another diagnosis", ""),
            plain(WarningCode.SMALL_COHORT, "The population is small", ""),
            plain(WarningCode.MASS_ON_BOUND, "At the edge of what the model allows", ""),
            plain(WarningCode.FAILED_SIMULATIONS, "Part of the calculation failed", ""),
            plain(WarningCode.NO_SUCCESS_RATE, "No chance could be worked out", ""),
            plain(WarningCode.NO_STEADY_STATE, "The drug may build up without limit", ""),
            plain(WarningCode.HIGH_AT_FIRST, "Too high at first", ""),
            plain(WarningCode.REPEAT_MEASUREMENT, "Repeat the measurement", ""),
            plain(WarningCode.COVARIATE_OUT_OF_RANGE, "Outside the model's range", ""),
            plain(WarningCode.COVARIATE_BEYOND_COHORT, "Outside the population's range", ""),
            plain(WarningCode.COVARIATE_CHANGE_IGNORED, "A change is not allowed for", ""),
            plain(WarningCode.COVARIATE_DEFAULTED, "A value is assumed", ""),
            plain(WarningCode.COVARIATE_MISSING, "A value is missing", ""));

    private ClinicalWarnings() {}

    private static Map.Entry<WarningCode, Plain> plain(WarningCode code, String title, String text) {
        return Map.entry(code, new Plain(title, text));
    }

    /** Those of one title are joined. */
    static List<Plain> of(List<Warning> warnings, ModelSpec model, PatientClock clock) {
        var byTitle = new LinkedHashMap<String, Plain>();
        warnings.stream()
                .map(warning -> of(warning, model, clock))
                .distinct()
                .forEach(plain -> byTitle.merge(
                        plain.title(), plain, (one, other) -> new Plain(one.title(), one.text() + " " + other.text())));
        return List.copyOf(byTitle.values());
    }

    private static Plain of(Warning warning, ModelSpec model, PatientClock clock) {
        Plain known = PLAIN.entrySet().stream()
                .filter(entry -> warning.is(entry.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseGet(() -> new Plain(Formats.words(warning.code()), ""));
        if (!known.text().isEmpty()) {
            return known;
        }
        String text = warning.message()
                .replace("% of the posterior", "% of the cases that fit this patient")
                .replace(", which is left out of the posterior", ", which are left out")
                .replace("% of the prior", "% of the population's cases")
                .replace(" Bound the model's priors to where it can be solved.", ASK)
                .replace("The posterior ", "The estimate ")
                .replaceFirst("^(The|This) prior ", "The population's estimate ");
        for (CovariateField covariate : CovariateField.allOf(model)) {
            text = text.replace("The patient's " + covariate.name() + " ", covariate.caption() + " ");
        }
        return new Plain(
                known.title(),
                Formats.sentence(TIME.matcher(text)
                        .replaceAll(time -> Matcher.quoteReplacement(
                                time.group(1) + " " + clock.phrase(Double.parseDouble(time.group(2)))))));
    }
}
