package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.expression.Spelling;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.security.Caller;
import dev.priory.platform.web.ApiException;
import dev.priory.population.IdOrder;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.PriorPlotData;
import dev.priory.priors.ActivePrior;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/**
 * The figure of Klebanov and others, for any model: a row for each prior, with a parameter's marginal and one patient's
 * posterior, the prior's trajectories over the cohort's measurements, and the patient's over their own. Each row is a
 * request of its own, so the first shows while the others are computed. No prediction is recorded.
 */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}/figure")
class FigurePages {
    private static final int MOST_PRIORS = 10;
    /** More patients' measurements would only blacken the chart. */
    private static final int MOST_PATIENTS = 300;

    /** What the figure shows. Whatever is left out is the first of its kind. */
    record FigureChoice(
            @Nullable List<UUID> prior,
            @Nullable String parameter,
            @Nullable String observable,
            @Nullable String patient) {}

    /** A choice that has been checked, with its gaps filled. */
    public record Figure(
            CatalogModel model,
            List<PriorSummary> priors,
            @Nullable Parameter parameter,
            String observable,
            SortedMap<String, Patient> cohort) {}

    private final Populations populations;
    private final Patients patients;
    private final Priors priors;
    private final ActivePriors activePriors;
    private final Predictions predictions;
    private final PriorPlotData sketches;

    FigurePages(
            Populations populations,
            Patients patients,
            Priors priors,
            ActivePriors activePriors,
            Predictions predictions,
            PriorPlotData sketches) {
        this.populations = populations;
        this.patients = patients;
        this.priors = priors;
        this.activePriors = activePriors;
        this.predictions = predictions;
        this.sketches = sketches;
    }

    /** The figure of these priors, which are of one diagnosis or of none, and of the one that now serves their patients. */
    static String address(List<PriorSummary> group, Optional<ActivePrior> active) {
        PriorSummary first = group.get(0);
        Optional<UUID> serving = active.map(served -> first.diagnosis() == null
                ? served.priorId()
                : served.diagnoses().getOrDefault(first.diagnosis(), served.priorId()));
        return Stream.concat(group.stream().map(PriorSummary::id), serving.stream())
                .distinct()
                .map(id -> "prior=" + id)
                .collect(Collectors.joining("&", Links.to("populations", first.population(), "figure") + "?", ""));
    }

    @GetMapping
    ModelAndView frame(@PathVariable String id, FigureChoice choice) {
        Figure figure = resolve(id, choice);
        boolean predicts = Caller.current().may("POST /populations/{id}/predictions", id);
        String patientId = predicts ? Forms.given(choice.patient()) : null;
        if (patientId != null) {
            patients.get(id, patientId);
        } else if (!figure.cohort().isEmpty()) {
            patientId = firstMeasured(figure);
        }
        return new ModelAndView("figure :: frame")
                .addObject("population", id)
                .addObject("figure", figure)
                .addObject(
                        "sampled",
                        figure.cohort().size() == MOST_PATIENTS
                                && populations.get(id).patients() > MOST_PATIENTS)
                .addObject("ids", figure.priors().stream().map(PriorSummary::id).toList())
                .addObject("active", activePriors.find(id).orElse(null))
                .addObject("patientIds", IdOrder.sorted(figure.cohort().keySet()))
                .addObject("patientId", patientId)
                .addObject("predicts", predicts);
    }

    /** A row without a posterior, for those who may not predict. */
    @GetMapping("/{priorId}")
    ModelAndView priorRow(@PathVariable String id, @PathVariable UUID priorId, FigureChoice choice) {
        priors.requireIn(id, priorId);
        Figure figure = resolve(id, choice);
        return row(id, priorId, figure, patients.get(id, firstMeasured(figure)), null);
    }

    @GetMapping("/{priorId}/{patientId}")
    ModelAndView patientRow(
            @PathVariable String id, @PathVariable UUID priorId, @PathVariable String patientId, FigureChoice choice) {
        priors.requireIn(id, priorId);
        return row(id, priorId, resolve(id, choice), patients.get(id, patientId), patientId);
    }

    private ModelAndView row(String id, UUID priorId, Figure figure, Patient patient, @Nullable String patientId) {
        AuditContext.current().ifPresent(visit -> visit.resource(priorId));
        CatalogModel model = figure.model();
        String observable = figure.observable();
        List<Measurement> all = figure.cohort().values().stream()
                .flatMap(each -> Subjects.of("", each, model).measurements().stream())
                .toList();
        Subject subject = Subjects.of(Objects.requireNonNullElse(patientId, ""), patient, model);
        var unmeasured = new Subject(subject.id(), subject.diagnosis(), subject.course(), List.of());
        // These times do not follow the patient's own samples, so that what was simulated for one serves the next.
        List<Double> times = CourseCharts.times(
                unmeasured,
                Stream.concat(all.stream(), subject.measurements().stream()).toList(),
                null);

        var charts = new ArrayList<Chart>();
        Parameter parameter = figure.parameter();
        if (parameter != null) {
            charts.add(marginal(figure, parameter, priorId, unmeasured, patientId == null ? null : subject));
        }
        Prediction before = sketches.course(priorId, unmeasured, observable, times);
        Chart cohort =
                CourseCharts.bands(model, observable, before.trajectories().get(observable), Chart.Tone.PRIOR, times);
        charts.add(CourseCharts.withMeasurements(cohort, observable, all)
                .group("cohort")
                .caption(caption("Prior and cohort", figure, before)));
        var view = new ModelAndView("figure :: row", "charts", charts);
        if (patientId != null) {
            Prediction after = sketches.course(priorId, subject, observable, times);
            charts.add(CourseCharts.of(
                            model, observable, subject, after.trajectories().get(observable), times)
                    .group("patient")
                    .caption(caption("This patient", figure, after)));
            view.addObject(
                    "prediction", predictions.preview(id, new PredictionRequest(patientId, null, priorId, null, null)));
        }
        return view;
    }

    private static String caption(String whose, Figure figure, Prediction drawn) {
        String unit = figure.model().model().observable(figure.observable()).unit();
        boolean gaps = drawn.warnings().stream().anyMatch(warning -> warning.is(WarningCode.FAILED_SIMULATIONS));
        return whose + ": " + Formats.withUnit(figure.observable(), unit) + (gaps ? "; some simulations failed" : "");
    }

    private Chart marginal(
            Figure figure, Parameter parameter, UUID priorId, Subject unmeasured, @Nullable Subject patient) {
        Bins bins = Bins.over(
                figure.model(),
                parameter,
                figure.priors().stream().map(PriorSummary::parameters).toList());
        int index = figure.model().model().space().parameters().indexOf(parameter);
        var histograms = new LinkedHashMap<String, double[]>();
        histograms.put("Prior", sketches.histogram(priorId, unmeasured, index, bins.edges()));
        if (patient != null) {
            histograms.put("Posterior", sketches.histogram(priorId, patient, index, bins.edges()));
        }
        return bins.chart(parameter, "Weight (%)", histograms);
    }

    private Figure resolve(String id, FigureChoice choice) {
        CatalogModel model = populations.modelOf(id);
        List<UUID> ids = Objects.requireNonNullElse(choice.prior(), List.<UUID>of()).stream()
                .filter(Objects::nonNull)
                .toList();
        if (ids.isEmpty() || ids.size() > MOST_PRIORS) {
            throw new InvalidInputException("prior", "name 1 to " + MOST_PRIORS + " priors");
        }
        ids.forEach(priorId -> priors.requireIn(id, priorId));
        List<PriorSummary> shown = ids.stream().map(priors::get).toList();
        SortedMap<String, Patient> cohort = patients.sample(id, shown.get(0).diagnosis(), MOST_PATIENTS);
        ParameterSpace space = model.model().space();
        Parameter parameter = space.dimension() == 0
                ? null
                : space.parameters().get(space.names().indexOf(oneOf("parameter", choice.parameter(), space.names())));
        Set<String> measured = cohort.values().stream()
                .flatMap(patient -> patient.measurements().stream())
                .map(Patient.Measured::observable)
                .collect(Collectors.toSet());
        List<String> observables = model.model().observables().keySet().stream()
                .sorted(Comparator.comparing(name -> !measured.contains(name)))
                .toList();
        return new Figure(model, shown, parameter, oneOf("observable", choice.observable(), observables), cohort);
    }

    private static String oneOf(String what, @Nullable String field, List<String> known) {
        String name = Objects.requireNonNullElse(Forms.given(field), known.get(0));
        if (!known.contains(name)) {
            throw new InvalidInputException(what, Spelling.unknown(what, name, known));
        }
        return name;
    }

    private static String firstMeasured(Figure figure) {
        return figure.cohort().entrySet().stream()
                .min(Comparator.comparing(
                        patient -> patient.getValue().measurements().isEmpty()))
                .orElseThrow(() -> ApiException.conflict("", "the population has no patient to draw this for"))
                .getKey();
    }
}
