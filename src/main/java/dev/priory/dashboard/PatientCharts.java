package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.model.spec.TreatmentSpec;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The charts of one prediction: the patient's own course, the course under each treatment, and the peaks of the posterior. */
@Component
class PatientCharts {
    private static final int MOST_TREATMENTS = 8;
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
                Stream.concat(SketchCharts.drawable(model).stream(), parameters.stream())
                        .toList());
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
                            SketchCharts.of(model, name, "", curves, patient, times), name, patient.measurements())));
        }
        int parameter = wish.show() != null && asked.isEmpty()
                ? parameters.indexOf(wish.show())
                : explanations.get(0).parameter();
        if (parameter >= 0) {
            own.add(histogram(model, patient, prediction, parameter));
        }
        var treated = new TreatmentCharts(model, patient, sketch, asked, times, wish.until());
        return new Drawing(
                own,
                treatments.entrySet().stream()
                        .filter(named -> wish.under() == null || named.getKey().equals(wish.under()))
                        .limit(MOST_TREATMENTS)
                        .flatMap(named -> treated.under(named.getKey(), named.getValue()).stream())
                        .toList(),
                explanations.size() == 1
                        ? List.of()
                        : explanations.stream()
                                .map(one -> SketchCharts.label(model, one))
                                .toList(),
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

    private static void requireKnown(String field, @Nullable String name, List<String> known) {
        if (name != null && !known.contains(name)) {
            throw new InvalidInputException(field, Spelling.unknown("name", name, known));
        }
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
