package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.model.spec.StateSpec;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Explanation;
import dev.priory.prediction.PatientSketch;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Charts of any of a model's quantities, with a curve for each peak of the posterior. */
final class SketchCharts {
    /** Fewer failed simulations than this share do not move a band. */
    private static final double NOTABLE = 0.005;

    private SketchCharts() {}

    static List<String> drawable(CatalogModel model) {
        return Stream.of(
                        model.spec().observables(),
                        model.spec().states(),
                        model.spec().definitions())
                .filter(Objects::nonNull)
                .flatMap(section -> section.keySet().stream())
                .distinct()
                .toList();
    }

    static Chart of(
            CatalogModel model,
            String name,
            String prefix,
            List<PatientSketch.Curve> curves,
            Subject dosed,
            List<Double> times) {
        String unit = model.model().observables().containsKey(name)
                ? model.model().observable(name).unit()
                : Optional.ofNullable(model.spec().states())
                        .map(states -> states.get(name))
                        .map(StateSpec::unit)
                        .orElse(null);
        var chart = new Chart(
                prefix + name, Formats.withUnit("Time", model.spec().timeUnit()), Formats.withUnit(name, unit), times);
        for (int i = 0; i < curves.size(); i++) {
            chart.band(
                    "90% range",
                    Chart.rival(i),
                    curves.get(i).path().p05(),
                    curves.get(i).path().p95());
        }
        for (int i = 0; i < curves.size(); i++) {
            chart.line(
                    label(model, curves.get(i).explanation()),
                    Chart.rival(i),
                    curves.get(i).path().p50());
        }
        double drawn = curves.stream()
                .mapToDouble(curve -> curve.explanation().share() * (1 - curve.failed()))
                .sum();
        return chart.ticks("Dose", Chart.Tone.DOSE, CourseCharts.doseTimes(dosed))
                .caption(prefix
                        + Formats.withUnit(name, unit)
                        + (drawn > 1 - NOTABLE
                                ? ""
                                : "; " + Formats.share(1 - drawn) + " of the cases could not be calculated"));
    }

    static String label(CatalogModel model, Explanation one) {
        if (one.parameter() < 0) {
            return "Median";
        }
        Parameter parameter = model.model().space().parameters().get(one.parameter());
        return parameter.name() + " near " + Formats.number(one.median())
                + (parameter.unit() == null ? "" : " " + parameter.unit()) + " (" + Formats.chance(one.share()) + ")";
    }
}
