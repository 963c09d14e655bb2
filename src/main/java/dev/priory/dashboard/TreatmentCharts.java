package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.expression.Formula;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.prediction.PatientSketch;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Charts of a patient's course under a treatment, with the limits of its condition.
 *
 * @param asked the quantities to draw; empty for those that the condition names
 * @param own the times of the patient's own charts
 */
record TreatmentCharts(
        CatalogModel model,
        Subject patient,
        PatientSketch sketch,
        List<String> asked,
        List<Double> own,
        @Nullable Double until) {
    private static final double MARGIN = 0.03;

    /** Over the times of the patient's {@code own} charts, and on to the end of the treatment's condition. */
    List<Chart> under(String name, TreatmentSpec spec) {
        Formula success = Formula.parse(Objects.requireNonNull(spec.success()));
        List<String> names = asked.isEmpty()
                ? success.names().stream()
                        .map(Formula.Name::name)
                        .distinct()
                        .filter(SketchCharts.drawable(model)::contains)
                        .toList()
                : asked;
        Treatment treatment = sketch.compiled(spec);
        Course course = patient.course();
        var treated = new Subject(
                patient.id(),
                patient.diagnosis(),
                new Course(
                        course.covariates(),
                        course.covariateChanges(),
                        Stream.concat(course.doses().stream(), treatment.doses().stream())
                                .toList(),
                        course.resets()),
                patient.measurements());
        double from = own.get(0);
        double end = Math.max(own.get(own.size() - 1), treatment.end() + MARGIN * (treatment.end() - from));
        List<Double> times = CourseCharts.times(
                treated,
                List.of(Measurement.of(from, "", 0)),
                until != null || !(end <= CourseCharts.LATEST) ? until : (Double) end);
        var charts = new ArrayList<Chart>();
        List<Double> fine = halved(times);
        sketch.curves(names, spec, fine).forEach((quantity, curves) -> {
            Chart chart = SketchCharts.of(model, quantity, name + ": ", curves, treated, fine)
                    .group("under " + quantity);
            addLimits(chart, quantity, success);
            charts.add(chart);
        });
        return charts;
    }

    /** With a time between each two. A treatment often reaches far beyond the record, and its peaks decide. */
    private static List<Double> halved(List<Double> times) {
        return IntStream.range(0, 2 * times.size() - 1)
                .mapToObj(i -> (times.get(i / 2) + times.get((i + 1) / 2)) / 2)
                .distinct()
                .toList();
    }

    /** Each comparison of the quantity's peak, trough or value with a number, in a window of numbers. */
    private static void addLimits(Chart chart, String quantity, Formula formula) {
        if (!(formula instanceof Formula.Call call)) {
            return;
        }
        if (!call.function().matches("[<>]=?")) {
            call.arguments().forEach(argument -> addLimits(chart, quantity, argument));
        } else if (call.arguments().get(0) instanceof Formula.Call measure
                && List.of("peak", "trough", "at").contains(measure.function())
                && measure.arguments().get(0) instanceof Formula.Name measured
                && measured.name().equals(quantity)
                && measure.arguments().get(1) instanceof Formula.Literal from
                && measure.arguments().get(measure.arguments().size() - 1) instanceof Formula.Literal to
                && call.arguments().get(1) instanceof Formula.Literal limit) {
            chart.limit(
                    "Aim: " + measure.function().replace("at", "value")
                            + (call.function().startsWith("<") ? " under " : " over ") + Formats.exact(limit.value()),
                    limit.value(),
                    from.value(),
                    to.value());
        }
    }
}
