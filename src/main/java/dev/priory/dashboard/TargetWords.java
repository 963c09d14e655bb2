package dev.priory.dashboard;

import dev.priory.engine.advice.Exposures;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.model.spec.TargetSpec;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.JudgedRegimen;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a target, and what a regimen gives against it, into words. Templates know this as {@code aim}. */
public record TargetWords(Model model, AppliedTarget target, PatientClock clock) {
    private static final String ON_TARGET = "Median on target";

    /** The part of a scale that is left free at each end. */
    private static final double MARGIN = 0.12;

    /** Places along a bar, in percent. The labels are those of the limits. */
    public record Scale(double from, double to, double low, double median, double high, Map<Double, String> labels) {}

    public TargetSpec usual() {
        return Objects.requireNonNull(model.targets().get(target.name())).spec();
    }

    public boolean isChanged() {
        return !target.limits().equals(usual().limits())
                || !target.safetyLimits().equals(LimitsSpec.NONE.changedBy(usual().safetyLimits()));
    }

    /** The model's own limit, for a field such as {@code limits.auc24.min}. */
    public String usualLimit(String group, ExposureKind kind, String end) {
        RangeSpec range = kind.rangeIn(
                LimitsSpec.NONE.changedBy(group.equals("limits") ? usual().limits() : usual().safetyLimits()));
        return range == null ? "" : FormFields.written(end.equals("min") ? range.min() : range.max());
    }

    public List<ExposureKind> kinds() {
        return List.of(ExposureKind.values());
    }

    /** Those that the target or its safety limits name. */
    public List<ExposureKind> limited() {
        return kinds().stream()
                .filter(kind -> kind.rangeIn(bothLimits()) != null)
                .toList();
    }

    public List<ExposureKind> limitedForSafety() {
        return kinds().stream()
                .filter(kind -> kind.rangeIn(target.safetyLimits()) != null)
                .toList();
    }

    public String name(ExposureKind kind) {
        return Formats.sentence(kind.inWords());
    }

    public String unit(ExposureKind kind) {
        String level =
                Objects.requireNonNullElse(model.observable(target.observable()).unit(), "");
        return kind != ExposureKind.AUC24 || level.isEmpty() ? level : level.replaceFirst("/|$", "·h$0");
    }

    public @Nullable String amountUnit() {
        return Objects.requireNonNull(model.inputs().get(target.input())).unit();
    }

    /** As in "AUC over 24 h 400 to 600 mg·h/L". */
    public String limits(LimitsSpec limits) {
        var parts = new StringJoiner(", and ");
        for (ExposureKind kind : kinds()) {
            RangeSpec range = kind.rangeIn(limits);
            if (range != null) {
                parts.add((kind.inWords() + " of " + range(range) + " " + unit(kind)).strip());
            }
        }
        return parts.toString();
    }

    static String range(RangeSpec range) {
        if (range.min() == null || range.max() == null) {
            return range.min() == null
                    ? "at most " + Formats.exact(range.max())
                    : "at least " + Formats.exact(range.min());
        }
        return Formats.exact(range.min()) + " to " + Formats.exact(range.max());
    }

    /** Which interval the exposures are those of. */
    public String window() {
        Double after = target.after();
        return after == null
                ? "at steady state"
                : after == 0 ? "in the first interval" : span(after) + " after the first dose";
    }

    /** As in "750 mg every 12 h". A pause and a loading dose stand first, since they come first. */
    public String regimen(RegimenSpec regimen) {
        double pause = regimen.firstDose(0);
        return (pause > 0 ? "Pause " + span(pause) + ", then " : "")
                + (regimen.loadingDose() == null
                        ? ""
                        : Formats.quantity(regimen.loadingDose(), amountUnit()) + " once, then ")
                + Formats.quantity(regimen.amount(), amountUnit()) + " every " + span(regimen.interval());
    }

    /** How it is infused. */
    public String details(RegimenSpec regimen) {
        var parts = new StringJoiner(", ");
        if (regimen.duration() != null && regimen.duration() > 0) {
            parts.add("over " + span(regimen.duration()));
        }
        Double loading = regimen.loadingDuration();
        if (loading != null && loading > 0) {
            parts.add("the loading dose over " + span(loading));
        }

        return parts.toString();
    }

    /** A patient without a time zero has no date yet, and starts with whatever is entered first. */
    public String firstDose(JudgedRegimen judged) {
        return clock.dated() && clock.zero() == null
                ? (judged.firstDose() == 0 ? "now" : "in " + span(judged.firstDose()))
                : clock.phrase(judged.firstDose());
    }

    /** Whether a median of its first interval lies above an upper limit. */
    boolean startsHigh(JudgedRegimen judged) {
        Exposures first = judged.firstInterval();
        return first == null
                || limited().stream()
                        .anyMatch(kind -> first.get(kind).p50()
                                > Objects.requireNonNull(both(kind)).upper());
    }

    public boolean isOnTarget(JudgedRegimen judged) {
        return standing(judged).equals(ON_TARGET);
    }

    /** Where the medians lie: "Too high", "Too low", "Off target" for both, or on target. */
    public String standing(JudgedRegimen judged) {
        boolean high = false;
        boolean low = false;
        for (LimitsSpec limits : List.of(target.limits(), target.safetyLimits())) {
            for (ExposureKind kind : kinds()) {
                RangeSpec range = kind.rangeIn(limits);
                high |= range != null && judged.exposures().get(kind).p50() > range.upper();
                low |= range != null && judged.exposures().get(kind).p50() < range.lower();
            }
        }
        return high ? (low ? "Off target" : "Too high") : (low ? "Too low" : ON_TARGET);
    }

    /** As in "3% below, 25% above". Empty for a measure that the target leaves open. */
    public String misses(Exposures.Exposure exposure) {
        var parts = new StringJoiner(", ");
        Optional.ofNullable(exposure.belowRate()).ifPresent(rate -> parts.add(Formats.chance(rate) + " below"));
        Optional.ofNullable(exposure.aboveRate()).ifPresent(rate -> parts.add(Formats.chance(rate) + " above"));
        return parts.toString();
    }

    /** The bar of one of the {@link #limited} measures. All rows of a table share its scale. */
    public Scale scale(ExposureKind kind, JudgedRegimen judged, RegimenTable table) {
        RangeSpec range = Objects.requireNonNull(kind.rangeIn(bothLimits()));
        List<Double> ends =
                Stream.of(range.min(), range.max()).filter(Objects::nonNull).toList();
        DoubleSummaryStatistics span = DoubleStream.concat(
                        ends.stream().mapToDouble(end -> end),
                        table.rows().stream()
                                .filter(row -> !row.roles().isEmpty())
                                .map(row -> row.judged().exposures().get(kind))
                                .flatMapToDouble(one -> DoubleStream.of(one.p05(), one.p95())))
                .summaryStatistics();
        double width = Math.max(span.getMax() - span.getMin(), Double.MIN_NORMAL);
        DoubleUnaryOperator place = value ->
                Math.max(0, Math.min(100, 100 * (MARGIN + (1 - 2 * MARGIN) * (value - span.getMin()) / width)));
        var labels = new TreeMap<Double, String>();
        ends.forEach(end -> labels.put(place.applyAsDouble(end), Formats.exact(end)));
        Exposures.Exposure exposure = judged.exposures().get(kind);
        return new Scale(
                place.applyAsDouble(range.lower()),
                place.applyAsDouble(range.upper()),
                place.applyAsDouble(exposure.p05()),
                place.applyAsDouble(exposure.p50()),
                place.applyAsDouble(exposure.p95()),
                labels);
    }

    /** For each measure, the range that keeps the target and its safety limits. */
    LimitsSpec bothLimits() {
        return new LimitsSpec(both(ExposureKind.AUC24), both(ExposureKind.TROUGH), both(ExposureKind.PEAK));
    }

    private @Nullable RangeSpec both(ExposureKind kind) {
        RangeSpec aim = kind.rangeIn(target.limits());
        RangeSpec safe = kind.rangeIn(target.safetyLimits());
        if (aim == null || safe == null) {
            return aim == null ? safe : aim;
        }
        return new RangeSpec(
                aim.lower() > safe.lower() ? aim.min() : safe.min(),
                aim.upper() < safe.upper() ? aim.max() : safe.max());
    }

    private String span(double length) {
        return Formats.span(length, model.spec().timeUnit());
    }
}
