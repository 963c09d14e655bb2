package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.web.Identifiers;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.Priors;
import java.util.List;
import java.util.Objects;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/** A recorded prediction, with the numbers and the patient's record of its day. */
@Controller
@RequestMapping(Links.ROOT + "/predictions/{id}")
class PredictionPages {
    private final Predictions predictions;
    private final Populations populations;
    private final Priors priors;
    private final ActivePriors activePriors;
    private final PatientCharts charts;

    PredictionPages(
            Predictions predictions,
            Populations populations,
            Priors priors,
            ActivePriors activePriors,
            PatientCharts charts) {
        this.predictions = predictions;
        this.populations = populations;
        this.priors = priors;
        this.activePriors = activePriors;
        this.charts = charts;
    }

    @GetMapping
    ModelAndView show(@PathVariable String id) {
        RecordedPrediction prediction = predictions.get(Identifiers.generated("prediction", id));
        boolean active = activePriors
                .find(prediction.population())
                .filter(served -> served.includes(prediction.priorId()))
                .isPresent();
        CatalogModel model = populations.modelOf(prediction.population());
        PatientClock clock = clockOf(prediction, model);
        AppliedTarget target = prediction.target();
        return new ModelAndView("prediction")
                .addObject("population", populations.get(prediction.population()))
                .addObject("model", model)
                .addObject("clock", clock)
                .addObject("aim", target == null ? null : new TargetWords(model.model(), target, clock))
                .addObject("table", RegimenTable.of(prediction))
                .addObject("prediction", prediction)
                .addObject("warnings", prediction.warnings())
                .addObject("patientId", predictions.filedUnder(prediction.id()).orElse(null))
                .addObject("patient", prediction.input().patient())
                .addObject("prior", priors.get(prediction.priorId()))
                .addObject("active", active);
    }

    /** A record has trajectories only at the times that its caller asked for, so they are computed from its input. */
    @GetMapping("/course")
    ModelAndView course(@PathVariable String id) {
        RecordedPrediction recorded = predictions.get(Identifiers.generated("prediction", id));
        CatalogModel model = populations.modelOf(recorded.population());
        Patient patient = Objects.requireNonNull(recorded.input().patient());
        Subject subject = Subjects.of("", patient, model);
        PatientClock clock = clockOf(recorded, model);
        AppliedTarget target = recorded.target();
        List<RegimenSpec> regimens = RegimenTable.of(recorded).regimens().stream()
                .limit(RegimenTable.MOST_CURVES)
                .toList();
        List<Double> times =
                target == null ? CourseCharts.times(subject, null) : RegimenChart.times(subject, target, regimens);
        PredictionRequest input = recorded.input();
        RecordedPrediction again = predictions.preview(
                recorded.population(),
                new PredictionRequest(
                        null,
                        patient,
                        recorded.priorId(),
                        input.treatments(),
                        times,
                        input.target(),
                        input.limits(),
                        input.safetyLimits(),
                        input.start(),
                        null,
                        regimens,
                        null));
        var view = new ModelAndView(target == null ? "outlook :: redrawn" : "dosing :: redrawn")
                .addObject("model", model)
                .addObject("clock", clock)
                .addObject(
                        "warnings",
                        again.warnings().stream()
                                .filter(warning -> warning.is(WarningCode.FAILED_SIMULATIONS))
                                .filter(warning -> !recorded.warnings().contains(warning))
                                .toList());
        return target == null
                ? view.addObject("drawing", charts.draw(model, subject, again, times, PatientCharts.Wish.USUAL))
                : view.addObject(
                        "chart",
                        RegimenChart.of(
                                model,
                                subject,
                                new TargetWords(model.model(), target, clock),
                                RegimenTable.of(recorded).drawnAs(again),
                                again,
                                times));
    }

    private PatientClock clockOf(RecordedPrediction prediction, CatalogModel model) {
        return PatientClock.of(
                Objects.requireNonNull(prediction.input().patient()),
                model,
                populations.axisOf(prediction.population()));
    }
}
