package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.Subject;
import dev.priory.platform.web.Identifiers;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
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

    PredictionPages(Predictions predictions, Populations populations, Priors priors, ActivePriors activePriors) {
        this.predictions = predictions;
        this.populations = populations;
        this.priors = priors;
        this.activePriors = activePriors;
    }

    @GetMapping
    ModelAndView show(@PathVariable String id) {
        RecordedPrediction prediction = predictions.get(Identifiers.generated("prediction", id));
        boolean active = activePriors
                .find(prediction.population())
                .filter(served -> served.includes(prediction.priorId()))
                .isPresent();
        return new ModelAndView("prediction")
                .addObject("population", populations.get(prediction.population()))
                .addObject("model", populations.modelOf(prediction.population()))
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
        List<Double> times = CourseCharts.times(subject, null);
        RecordedPrediction again = predictions.preview(
                recorded.population(), new PredictionRequest(null, patient, recorded.priorId(), null, times));
        return new ModelAndView("outlook :: redrawn")
                .addObject(
                        "warnings",
                        again.warnings().stream()
                                .filter(warning -> warning.code().equals(CourseCharts.GAPS))
                                .filter(warning -> !recorded.warnings().contains(warning))
                                .toList())
                .addObject("charts", CourseCharts.of(model, subject, again.trajectories(), times));
    }
}
