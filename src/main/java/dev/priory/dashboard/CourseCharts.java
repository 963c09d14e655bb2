package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.InvalidInputException;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Charts of observables over time, in the model's units. */
final class CourseCharts {
    private static final int FEWEST_STEPS = 160;
    private static final int MOST_STEPS = 780;
    /** With fewer, a curve would miss the peaks between doses. */
    private static final int STEPS_A_DOSE = 24;
    /** Doses and samples are where curves bend and are compared, so this many of their times join the even steps. */
    private static final int MOST_EVENTS = 200;

    private static final double MARGIN = 0.15;
    static final double LATEST = 1e12;

    private CourseCharts() {}

    /** Times over the patient's record and a little beyond, or up to {@code until}. */
    static List<Double> times(Subject patient, @Nullable Double until) {
        return times(patient, patient.measurements(), until);
    }

    /** As above, and over these measurements too. */
    static List<Double> times(Subject patient, List<Measurement> measurements, @Nullable Double until) {
        List<Double> doses = doseTimes(patient);
        // Of a long course, only as many of the last doses as can be drawn well, unless a measurement is earlier.
        var events = new TreeSet<>(doses.subList(Math.max(0, doses.size() - MOST_STEPS / STEPS_A_DOSE), doses.size()));
        patient.measurements().forEach(m -> events.add(m.time()));
        DoubleSummaryStatistics span = DoubleStream.concat(
                        events.stream().mapToDouble(time -> time),
                        measurements.stream().mapToDouble(Measurement::time))
                .summaryStatistics();
        double from = patient.course().doses().isEmpty() ? Math.min(0, span.getMin()) : span.getMin();
        double last = Math.max(
                span.getMax(),
                patient.course().doses().stream()
                        .mapToDouble(dose -> dose.time() + dose.count() * dose.interval())
                        .max()
                        .orElse(from));
        double to = until != null ? until : last > from ? last + MARGIN * (last - from) : from + 1;
        if (until != null && !(until > from && until <= LATEST)) {
            throw new InvalidInputException("until", "must be a time after " + Formats.exact(from) + ", up to 1e12");
        }
        var times = new TreeSet<Double>();
        int steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, STEPS_A_DOSE * doses.size()));
        for (int i = 0; i <= steps; i++) {
            times.add(from + (to - from) * i / steps);
        }
        doses.stream().filter(time -> time >= from).forEach(events::add);
        events.headSet(to, false).descendingSet().stream().limit(MOST_EVENTS).forEach(times::add);
        return List.copyOf(times);
    }

    static List<Double> doseTimes(Subject patient) {
        return patient.course().doses().stream()
                .flatMap(dose -> IntStream.range(0, dose.count()).mapToObj(i -> dose.time() + i * dose.interval()))
                .distinct()
                .sorted()
                .toList();
    }

    /** One chart for each observable that has a trajectory or a measurement, the measured ones first. */
    static List<Chart> of(
            CatalogModel model, Subject patient, Map<String, Prediction.Trajectory> trajectories, List<Double> times) {
        return shown(model, patient, trajectories.keySet()).stream()
                .map(name -> of(model, name, patient, trajectories.get(name), times))
                .toList();
    }

    static List<String> shown(CatalogModel model, Subject patient, Set<String> predicted) {
        Set<String> measured =
                patient.measurements().stream().map(Measurement::observable).collect(Collectors.toSet());
        return model.model().observables().keySet().stream()
                .filter(name -> measured.contains(name) || predicted.contains(name))
                .sorted(Comparator.comparing(name -> !measured.contains(name)))
                .toList();
    }

    static Chart of(
            CatalogModel model,
            String observable,
            Subject patient,
            Prediction.@Nullable Trajectory posterior,
            List<Double> times) {
        Chart chart = bands(model, observable, posterior, Chart.Tone.POSTERIOR, times)
                .ticks("Dose", Chart.Tone.DOSE, doseTimes(patient));
        return withMeasurements(chart, observable, patient.measurements());
    }

    static Chart bands(
            CatalogModel model,
            String observable,
            Prediction.@Nullable Trajectory path,
            Chart.Tone tone,
            List<Double> times) {
        var chart = new Chart(
                observable,
                Formats.withUnit("Time", model.spec().timeUnit()),
                Formats.withUnit(
                        observable, model.model().observable(observable).unit()),
                times);
        if (path == null) {
            return chart;
        }
        List<Double> low = path.measuredP05();
        List<Double> high = path.measuredP95();
        if (low != null && high != null) {
            chart.halo("With error", tone, low, high);
        }
        return chart.band("90% range", tone, path.p05(), path.p95()).line("Median", tone, path.p50());
    }

    static Chart withMeasurements(Chart chart, String observable, List<Measurement> all) {
        List<Measurement> read = select(all, observable, null);
        chart.points("Measured", Chart.Tone.MEASURED, timesOf(read), valuesOf(read));
        for (Censoring side : Censoring.values()) {
            List<Measurement> censored = select(all, observable, side);
            chart.limits(Formats.words(side) + " the limit", side, timesOf(censored), valuesOf(censored));
        }
        return chart;
    }

    private static List<Measurement> select(List<Measurement> all, String observable, @Nullable Censoring side) {
        return all.stream()
                .filter(m -> m.observable().equals(observable) && m.censored() == side)
                .toList();
    }

    private static List<Double> timesOf(List<Measurement> measurements) {
        return measurements.stream().map(Measurement::time).toList();
    }

    private static List<Double> valuesOf(List<Measurement> measurements) {
        return measurements.stream().map(Measurement::value).toList();
    }
}
