package dev.priory.engine.model;

import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.model.spec.TargetSpec;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A checked target of one model. Immutable and thread-safe. */
public final class Target {
    /** So that a search of all amounts at all intervals stays within its 500 regimens. */
    private static final int MOST_AMOUNTS = 50;

    private static final int MOST_INTERVALS = 10;

    private final TargetSpec spec;
    private final String observable;
    private final String input;
    private final LimitsSpec limits;
    private final LimitsSpec safetyLimits;
    private final ExposureGauge gauge;

    /** {@code model} becomes this target's own. After a mistake in {@code findings}, the target must not be used. */
    Target(ParsedModel model, TargetSpec spec, String at, Findings findings) {
        this.spec = spec;
        observable = chosen(at + ".observable", "observable", spec.observable(), model.observables.keySet(), findings);
        input = chosen(at + ".input", "input", spec.input(), model.inputs.keySet(), findings);
        limits = LimitsSpec.NONE.changedBy(spec.limits());
        safetyLimits = LimitsSpec.NONE.changedBy(spec.safetyLimits());
        findings.require(
                !limits.equals(LimitsSpec.NONE), at + ".limits", "is required: a range for auc24, trough or peak");
        checkLimits(at + ".", findings);
        checkUsualRegimens(model, at, findings);
        findings.require(
                spec.after() == null || (spec.after() >= 0 && Double.isFinite(spec.after())),
                at + ".after",
                "must be a finite number, 0 or more");
        gauge = new ExposureGauge(model, observable.isEmpty() ? "0" : observable, at + ".observable", findings);
    }

    private Target(Target base, LimitsSpec limits, LimitsSpec safetyLimits) {
        spec = base.spec;
        observable = base.observable;
        input = base.input;
        gauge = base.gauge;
        this.limits = limits;
        this.safetyLimits = safetyLimits;
    }

    /** With a request's ends in place of the model's. Throws {@link InvalidInputException} for a range that holds nothing. */
    public Target changedBy(@Nullable LimitsSpec otherLimits, @Nullable LimitsSpec otherSafetyLimits) {
        var changed = new Target(this, limits.changedBy(otherLimits), safetyLimits.changedBy(otherSafetyLimits));
        var findings = new Findings();
        changed.checkLimits("", findings);
        findings.throwIfAny();
        return changed;
    }

    /** As the model has it, without a request's limits. */
    public TargetSpec spec() {
        return spec;
    }

    public String observable() {
        return observable;
    }

    public String input() {
        return input;
    }

    public LimitsSpec limits() {
        return limits;
    }

    public LimitsSpec safetyLimits() {
        return safetyLimits;
    }

    /** How long this amount is usually infused for, or null where that is left to the input. */
    public @Nullable Double durationOf(double amount) {
        Double rate = spec.rate();
        return rate == null ? spec.duration() : Double.valueOf(amount / rate);
    }

    /** Throws {@link InvalidInputException} for a course that the model refuses. */
    public GaugedWindow measure(Course course, double from, double to, double[][] nodes, Workers workers) {
        return gauge.measure(course, from, to, nodes, workers);
    }

    private static String chosen(
            String location, String kind, @Nullable String given, Set<String> known, Findings findings) {
        if (given != null) {
            return findings.known(location, kind, given, known) ? given : "";
        }
        return findings.require(known.size() == 1, location, "is required, unless the model has exactly one " + kind)
                ? known.iterator().next()
                : "";
    }

    private void checkLimits(String prefix, Findings findings) {
        for (ExposureKind kind : ExposureKind.values()) {
            checkRange(prefix + "limits." + kind.field(), kind.rangeIn(limits), findings);
            checkRange(prefix + "safetyLimits." + kind.field(), kind.rangeIn(safetyLimits), findings);
        }
    }

    private static void checkRange(String at, @Nullable RangeSpec range, Findings findings) {
        if (range != null
                && findings.require(range.min() != null || range.max() != null, at, "give a min, a max or both")) {
            findings.require(
                    range.lower() < range.upper(),
                    at,
                    "the min, " + range.lower() + ", must lie below the max, " + range.upper() + "; give both");
        }
    }

    private void checkUsualRegimens(ParsedModel model, String at, Findings findings) {
        checkSizes(at + ".amounts", spec.amounts(), MOST_AMOUNTS, findings);
        checkSizes(at + ".intervals", spec.intervals(), MOST_INTERVALS, findings);
        if (spec.amountsPer() != null) {
            findings.known(at + ".amountsPer", "covariate", spec.amountsPer(), model.covariates.keySet());
        }
        if (spec.duration() != null) {
            findings.positive(at + ".duration", spec.duration());
        }
        if (spec.rate() != null) {
            findings.positive(at + ".rate", spec.rate());
            findings.require(spec.duration() == null, at + ".rate", "give either a rate or a duration");
        }
    }

    private static void checkSizes(String at, @Nullable List<Double> given, int most, Findings findings) {
        List<Double> sizes = Objects.requireNonNullElse(given, List.of());
        findings.require(sizes.size() <= most, at, "has at most " + most + " values");
        for (int i = 0; i < sizes.size(); i++) {
            findings.positive(at + "[" + i + "]", sizes.get(i));
        }
    }
}
