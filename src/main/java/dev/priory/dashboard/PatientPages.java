package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.Subject;
import dev.priory.platform.Timestamps;
import dev.priory.platform.security.Caller;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.PatientSummary;
import dev.priory.population.Patients;
import dev.priory.population.Population;
import dev.priory.population.Populations;
import dev.priory.population.RecordWarnings;
import dev.priory.population.records.CovariateRanges;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.Priors;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** A population's patients, and what the active prior says of each. Looking records no prediction; a button does. */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}/patients")
class PatientPages {
    private static final Paging LATEST = new Paging(0, 10);

    private final Populations populations;
    private final Patients patients;
    private final ActivePriors activePriors;
    private final Priors priors;
    private final Predictions predictions;
    private final RecordWarnings recordWarnings;
    private final PatientCharts charts;

    PatientPages(
            Populations populations,
            Patients patients,
            ActivePriors activePriors,
            Priors priors,
            Predictions predictions,
            RecordWarnings recordWarnings,
            PatientCharts charts) {
        this.populations = populations;
        this.patients = patients;
        this.activePriors = activePriors;
        this.priors = priors;
        this.predictions = predictions;
        this.recordWarnings = recordWarnings;
        this.charts = charts;
    }

    @GetMapping
    ModelAndView list(
            @PathVariable String id,
            @RequestParam(defaultValue = "") String search,
            @RequestParam(defaultValue = "0") int page,
            HttpServletRequest request) {
        PageOf<PatientSummary> found = patients.search(id, search.strip(), Pager.paging(page));
        return new ModelAndView("patients")
                .addObject("population", populations.get(id))
                .addObject("search", search)
                .addObject("patients", found.items())
                .addObject("pager", Pager.of(found, request));
    }

    @GetMapping("/{patientId}")
    ModelAndView show(@PathVariable String id, @PathVariable String patientId) {
        Patient patient = patients.get(id, patientId);
        CatalogModel model = populations.modelOf(id);
        boolean served = activePriors.find(id).isPresent();
        boolean predicts = served && Caller.current().may("POST /populations/{id}/predictions", id);
        Population population = populations.get(id);
        PatientClock clock = Formats.clock(patient, model, population);
        RecordedPrediction decided = predictions.lastDecision(id, patientId).orElse(null);
        var page = new ModelAndView("patient")
                .addObject("population", population)
                .addObject("model", model)
                .addObject("patientId", patientId)
                .addObject("patient", patient)
                .addObject("clock", clock)
                .addObject("decided", decided)
                .addObject(
                        "decidedAim",
                        decided == null
                                ? null
                                : new TargetWords(model.model(), Objects.requireNonNull(decided.target()), clock))
                .addObject("now", Timestamps.now())
                .addObject("served", served)
                .addObject("predicts", predicts)
                .addObject("recorded", predictions.list(id, patientId, LATEST));
        if (!predicts) {
            Subject subject = Subjects.of(patientId, patient, model);
            var warnings = new ArrayList<>(recordWarnings.about(id, patientId));
            warnings.addAll(CovariateRanges.warnings(patient, model.spec()));
            page.addObject("warnings", warnings)
                    .addObject("charts", CourseCharts.of(model, subject, Map.of(), CourseCharts.times(subject, null)));
        }
        return page;
    }

    @GetMapping("/{patientId}/outlook")
    ModelAndView outlook(@PathVariable String id, @PathVariable String patientId, PatientCharts.Wish wish) {
        CatalogModel model = populations.modelOf(id);
        Patient patient = patients.get(id, patientId);
        Subject subject = Subjects.of(patientId, patient, model);
        List<Double> times = CourseCharts.times(subject, wish.until());
        RecordedPrediction prediction = predictions.preview(id, patientId, patient, times);
        return new ModelAndView("outlook :: live")
                .addObject("here", Links.patient(id, patientId))
                .addObject("model", model)
                .addObject("prediction", prediction)
                .addObject("warnings", prediction.warnings())
                .addObject("prior", priors.get(prediction.priorId()))
                .addObject("clock", PatientClock.of(patient, model, populations.axisOf(id)))
                .addObject("wish", wish)
                .addObject("drawing", charts.draw(model, subject, prediction, times, wish));
    }

    @PostMapping("/{patientId}/predictions")
    ModelAndView record(@PathVariable String id, @PathVariable String patientId) {
        RecordedPrediction prediction =
                predictions.predict(id, new PredictionRequest(patientId, null, null, null, null));
        return Redirects.goTo(Links.to("predictions", prediction.id()), "The prediction is recorded.");
    }
}
