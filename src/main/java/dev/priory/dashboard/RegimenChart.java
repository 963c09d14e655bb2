package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.RecordedPrediction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A patient's level so far and under each regimen of a table, over the target's band. */
final class RegimenChart {
    private static final int STEPS = 150;

    /** Curves bend where a dose begins and ends. So many of those times join the even steps. */
    private static final int MOST_BENDS = 300;

    /** The chart reaches so many of the longest interval ahead, by when most regimens show where they lead. */
    private static final int INTERVALS_AHEAD = 3;

    private static final int DOSES_BACK = 14;
    private static final double HOURS_IN_A_DAY = 24;

    private RegimenChart() {}

    /** From the latest doses, or the last measurement if that is earlier, to some intervals after the start. */
    static List<Double> times(Subject patient, AppliedTarget target, List<RegimenSpec> regimens) {
        double start = target.start();
        List<Double> given = given(patient, start);
        double from = Math.min(
                given.isEmpty() ? start : given.get(Math.max(0, given.size() - DOSES_BACK)),
                patient.measurements().stream()
                        .mapToDouble(Measurement::time)
                        .max()
                        .orElse(start));
        double to = regimens.stream()
                .mapToDouble(one -> one.firstDose(start) + INTERVALS_AHEAD * one.interval())
                .reduce(
                        start + Math.max((start - from) / 4, Objects.requireNonNullElse(target.after(), 0.0)),
                        Math::max);
        double end = to > from ? to : from + 1;

        var bends = new ArrayList<>(List.of(start));
        patient.measurements().forEach(measured -> bends.add(measured.time()));
        for (Dose dose : patient.course().doses()) {
            IntStream.range(0, dose.count())
                    .mapToDouble(i -> dose.time() + i * dose.interval())
                    .filter(time -> time < start)
                    .forEach(time -> addDose(bends, time, dose.duration(), end - from));
        }
        for (RegimenSpec regimen : regimens) {
            for (int i = 0; i < MOST_BENDS && regimen.firstDose(start) + i * regimen.interval() < end; i++) {
                Double duration =
                        i == 0 && regimen.loadingDose() != null ? regimen.loadingDuration() : regimen.duration();
                addDose(
                        bends,
                        regimen.firstDose(start) + i * regimen.interval(),
                        Objects.requireNonNullElse(duration, 0.0),
                        end - from);
            }
        }
        var times = new TreeSet<Double>();
        IntStream.rangeClosed(0, STEPS).forEach(i -> times.add(from + (end - from) * i / STEPS));
        bends.stream()
                .filter(time -> time >= from && time <= end)
                .distinct()
                .sorted(Comparator.comparingDouble(time -> Math.abs(time - start)))
                .limit(MOST_BENDS)
                .forEach(times::add);
        return List.copyOf(times);
    }

    /** The level at the time of a bolus is that before it, so its peak is looked for a moment later. */
    private static void addDose(List<Double> bends, double time, double duration, double span) {
        bends.add(time);
        bends.add(time + (duration > 0 ? duration : span / 10_000));
    }

    private static List<Double> given(Subject patient, double start) {
        return CourseCharts.doseTimes(patient).stream()
                .filter(time -> time < start)
                .toList();
    }

    /** {@code drawn} has the trajectories. Without a regimen, the chart shows the record's own doses. */
    static Chart of(
            CatalogModel model,
            Subject patient,
            TargetWords aim,
            RegimenTable table,
            RecordedPrediction drawn,
            List<Double> times) {
        AppliedTarget target = aim.target();
        String observable = target.observable();
        boolean compares = table.rows().stream().anyMatch(row -> row.judged().trajectory() != null);
        Chart chart = CourseCharts.bands(
                model, observable, compares ? null : drawn.trajectories().get(observable), Chart.Tone.POSTERIOR, times);
        addLimits(chart, aim);
        for (RegimenTable.Row row : table.rows()) {
            Prediction.Trajectory path = row.judged().trajectory();
            if (path != null) {
                String roles = row.roles().isEmpty()
                        ? ""
                        : " (" + row.roles().get(0).label().toLowerCase(Locale.ROOT) + ")";
                chart.option(row.key(), aim.regimen(row.judged().regimen()) + roles, row.tone(), path, target.start());
            }
        }
        Optional.ofNullable(table.picked()).ifPresent(row -> chart.picking(row.key()));
        chart.ticks(
                "Dose given",
                Chart.Tone.MEASURED,
                given(patient, target.start()).stream()
                        .filter(time -> time >= times.get(0))
                        .toList());
        if (compares && target.start() > times.get(0)) {
            boolean pauses = table.rows().stream().anyMatch(row -> row.judged().firstDose() > target.start());
            chart.moment(pauses ? "Pause begins" : "Next dose due", target.start());
        }
        return ClockAxis.on(
                CourseCharts.withMeasurements(
                        chart,
                        observable,
                        patient.measurements().stream()
                                .filter(one -> one.time() >= times.get(0))
                                .toList()),
                aim.clock(),
                times);
    }

    /** An AUC is no level, so it is drawn as the mean level that gives it. */
    private static void addLimits(Chart chart, TargetWords aim) {
        LimitsSpec limits = aim.bothLimits();
        RangeSpec area = limits.auc24();
        if (area != null) {
            chart.zone("Mean level for an AUC of " + TargetWords.range(area), perHour(area.min()), perHour(area.max()));
        }
        RangeSpec trough = limits.trough();
        RangeSpec peak = limits.peak();
        if (trough != null && peak != null && trough.max() == null && peak.min() == null) {
            chart.zone("Target range", trough.min(), peak.max());
            return;
        }
        for (ExposureKind kind : List.of(ExposureKind.TROUGH, ExposureKind.PEAK)) {
            RangeSpec range = kind.rangeIn(limits);
            if (range != null) {
                chart.zone(aim.name(kind) + " of " + TargetWords.range(range), range.min(), range.max());
            }
        }
    }

    private static @Nullable Double perHour(@Nullable Double area) {
        return area == null ? null : area / HOURS_IN_A_DAY;
    }
}
