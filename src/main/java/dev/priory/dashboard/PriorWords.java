package dev.priory.dashboard;

import dev.priory.engine.model.spec.PublishedSpec;
import dev.priory.priors.PriorSummary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Puts a prior into words. Templates know this as {@code priorWords}. */
public final class PriorWords {
    private static final Map<String, String> METHODS = Map.of(
            "NON_INFORMATIVE",
            "Non-informative",
            "DS_MLE",
            "DS-MLE",
            "EARLY_STOPPED",
            "Early-stopped",
            "REFERENCE",
            "Reference",
            "NORMAL",
            "Normal",
            "BLEND",
            "Blended",
            "POPULATION",
            "Population's",
            "TWO_GROUPS",
            "Two groups",
            "IMPORTED",
            "Imported");

    PriorWords() {}

    public static String method(Object method) {
        return METHODS.getOrDefault(method.toString(), method.toString());
    }

    /** Its method, except that a published prior is not called non-informative. */
    public static String kind(PriorSummary prior) {
        return prior.published() == null ? method(prior.method()) : "Published";
    }

    /** The question before a prior is activated, after its warnings. */
    public static String activation(PriorSummary prior) {
        return prior.warnings().stream()
                        .map(warning -> "Warning: " + Formats.sentence(warning.message()) + "\n\n")
                        .collect(Collectors.joining())
                + "Serve predictions from the " + name(prior) + " from now on?";
    }

    /** The noun phrase for a prior, as in "MPLE prior". */
    public static String name(PriorSummary prior) {
        return kind(prior) + " prior" + (prior.diagnosis() == null ? "" : " for " + prior.diagnosis());
    }

    /** Whether the prior's weights come from its population's measured values. */
    public static boolean learnt(PriorSummary prior) {
        return !List.of("NON_INFORMATIVE", "REFERENCE", "IMPORTED").contains(prior.method());
    }

    /** What a patient's numbers rest on, to follow "based on". */
    public static String basis(PriorSummary prior) {
        PublishedSpec published = prior.published();
        if (published != null) {
            return "a published population of "
                    + Formats.count(Objects.requireNonNullElse(published.patients(), 0), "patient") + " ("
                    + published.source() + ")";
        }
        if (learnt(prior)) {
            return "what was learned from " + Formats.count(prior.patients(), "local patient") + " on "
                    + Formats.time(prior.createdAt());
        }
        return prior.method().equals("IMPORTED")
                ? "a population that was imported on " + Formats.time(prior.createdAt())
                : "the model's own assumptions, without learning from patients";
    }
}
