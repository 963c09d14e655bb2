package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.expression.Formula;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.StateSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Explanation;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.prediction.PatientSketch;
import dev.priory.prediction.PriorPlotData;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.priors.Priors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The charts of one prediction: the patient's own course, the course under each treatment, and the peaks of the posterior. */
@Component
class PatientCharts {
    private static final int MOST_TREATMENTS = 8;
    private static final double MARGIN = 0.03;

    /** Fewer failed simulations than this share do not move a band. */
    private static final double NOTABLE = 0.005;

    /**
     * What the form asks for.
     *
     * @param show an observable, a state, a definition or a parameter; null for the observables, and under a treatment for what its condition names
     * @param under null for the first few treatments
     */
    public record Wish(
            @Nullable Double until,
            @Nullable String show,
            @Nullable String under) {
        static final Wish USUAL = new Wish(null, null, null);

        public Wish {
            show = Forms.given(show);
            under = Forms.given(under);
        }
    }

    /** {@code explanations} is empty where the posterior has one peak. */
    public record Drawing(List<Chart> own, List<Chart> treated, List<String> explanations, boolean hasMoreTreatments) {}

    private final PriorPlotData plots;
    private final Priors priors;

    PatientCharts(PriorPlotData plots, Priors priors) {
        this.plots = plots;
        this.priors = priors;
    }

    /** {@code prediction} has trajectories at {@code times}. */
    Drawing draw(CatalogModel model, Subject patient, RecordedPrediction prediction, List<Double> times, Wish wish) {
        Map<String, TreatmentSpec> treatments = treatments(model, prediction);
        List<String> parameters = model.model().space().names();
        requireKnown(
                "show",
                wish.show(),
                Stream.concat(drawable(model).stream(), parameters.stream()).toList());
        requireKnown("under", wish.under(), List.copyOf(treatments.keySet()));
        List<String> asked = Stream.ofNullable(wish.show())
                .filter(name -> !parameters.contains(name))
                .toList();

        PatientSketch sketch = plots.sketch(prediction.priorId(), patient);
        List<Explanation> explanations = sketch.explanations();
        var own = new ArrayList<Chart>();
        if (asked.isEmpty() && explanations.size() == 1) {
            own.addAll(CourseCharts.of(model, patient, prediction.trajectories(), times));
        } else {
            sketch.curves(
                            asked.isEmpty()
                                    ? CourseCharts.shown(
                                            model,
                                            patient,
                                            prediction.trajectories().keySet())
                                    : asked,
                            null,
                            times)
                    .forEach((name, curves) -> own.add(CourseCharts.withMeasurements(
                            chart(model, name, "", curves, patient, times), name, patient.measurements())));
        }
        int parameter = wish.show() != null && asked.isEmpty()
                ? parameters.indexOf(wish.show())
                : explanations.get(0).parameter();
        if (parameter >= 0) {
            own.add(histogram(model, patient, prediction, parameter));
        }
        return new Drawing(
                own,
                treatments.entrySet().stream()
                        .filter(named -> wish.under() == null || named.getKey().equals(wish.under()))
                        .limit(MOST_TREATMENTS)
                        .flatMap(
                                named -> under(
                                        model,
                                        patient,
                                        sketch,
                                        named.getKey(),
                                        named.getValue(),
                                        asked,
                                        times,
                                        wish.until())
                                        .stream())
                        .toList(),
                explanations.size() == 1
                        ? List.of()
                        : explanations.stream().map(one -> label(model, one)).toList(),
                treatments.size() > MOST_TREATMENTS);
    }

    /** Those that have a chance. */
    private static Map<String, TreatmentSpec> treatments(CatalogModel model, RecordedPrediction prediction) {
        var treatments = new LinkedHashMap<String, TreatmentSpec>();
        Optional.ofNullable(model.spec().treatments())
                .ifPresent(own -> own.forEach((name, spec) -> treatments.put(name, Objects.requireNonNull(spec))));
        Optional.ofNullable(prediction.input().treatments()).ifPresent(treatments::putAll);
        treatments.keySet().retainAll(prediction.treatments().keySet());
        return treatments;
    }

    private static List<String> drawable(CatalogModel model) {
        return Stream.of(
                        model.spec().observables(),
                        model.spec().states(),
                        model.spec().definitions())
                .filter(Objects::nonNull)
                .flatMap(section -> section.keySet().stream())
                .distinct()
                .toList();
    }

    private static void requireKnown(String field, @Nullable String name, List<String> known) {
        if (name != null && !known.contains(name)) {
            throw new InvalidInputException(field, Spelling.unknown("name", name, known));
        }
    }

    /** Over the times of the patient's {@code own} charts, and on to the end of the treatment's condition. */
    private static List<Chart> under(
            CatalogModel model,
            Subject patient,
            PatientSketch sketch,
            String name,
            TreatmentSpec spec,
            List<String> asked,
            List<Double> own,
            @Nullable Double until) {
        Formula success = Formula.parse(Objects.requireNonNull(spec.success()));
        List<String> names = asked.isEmpty()
                ? success.names().stream()
                        .map(Formula.Name::name)
                        .distinct()
                        .filter(drawable(model)::contains)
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
            Chart chart =
                    chart(model, quantity, name + ": ", curves, treated, fine).group("under " + quantity);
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

    private static Chart chart(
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

    private static String label(CatalogModel model, Explanation one) {
        if (one.parameter() < 0) {
            return "Median";
        }
        Parameter parameter = model.model().space().parameters().get(one.parameter());
        return parameter.name() + " near " + Formats.number(one.median())
                + (parameter.unit() == null ? "" : " " + parameter.unit()) + " (" + Formats.chance(one.share()) + ")";
    }

    private Chart histogram(CatalogModel model, Subject patient, RecordedPrediction prediction, int index) {
        Parameter parameter = model.model().space().parameters().get(index);
        UUID priorId = prediction.priorId();
        Bins bins = Bins.over(model, parameter, List.of(priors.get(priorId).parameters(), prediction.parameters()));
        var histograms = new LinkedHashMap<String, double[]>();
        histograms.put(
                "Before measuring",
                plots.histogram(
                        priorId,
                        new Subject(patient.id(), patient.diagnosis(), patient.course(), List.of()),
                        index,
                        bins.edges()));
        histograms.put("This patient", plots.histogram(priorId, patient, index, bins.edges()));
        return bins.chart(parameter, "Chance of each value of " + parameter.name() + " (%)", histograms);
    }
}
