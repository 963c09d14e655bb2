package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.platform.web.Identifiers;
import dev.priory.population.IdOrder;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.PriorPlotData;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import java.util.List;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/** A grid of a few of today's patients, each with their posterior under a prior. */
@Controller
@RequestMapping(Links.ROOT)
class FitPages {
    private static final int MOST_PATIENTS = 12;
    private static final int MOST_OBSERVABLES = 4;

    private final Priors priors;
    private final Populations populations;
    private final Patients patients;
    private final PriorPlotData plots;

    FitPages(Priors priors, Populations populations, Patients patients, PriorPlotData plots) {
        this.priors = priors;
        this.populations = populations;
        this.patients = patients;
        this.plots = plots;
    }

    /** Each patient's charts are fetched on their own, so that the audit trail names them. */
    @GetMapping("/populations/{id}/fits/{priorId}")
    ModelAndView grid(@PathVariable String id, @PathVariable String priorId) {
        PriorSummary prior = prior(id, priorId);
        return new ModelAndView("checks :: fits", "prior", prior)
                .addObject(
                        "patients",
                        IdOrder.sorted(patients.sample(id, prior.diagnosis(), MOST_PATIENTS)
                                .keySet()));
    }

    @GetMapping("/populations/{id}/fits/{priorId}/{patientId}")
    ModelAndView fit(@PathVariable String id, @PathVariable String priorId, @PathVariable String patientId) {
        PriorSummary prior = prior(id, priorId);
        CatalogModel model = populations.modelOf(id);
        Subject patient = Subjects.of(patientId, patients.get(id, patientId), model);
        List<Double> times = CourseCharts.times(patient, null);
        return new ModelAndView(
                "checks :: fit",
                "charts",
                patient.measurements().stream()
                        .map(Measurement::observable)
                        .distinct()
                        .limit(MOST_OBSERVABLES)
                        .map(observable -> CourseCharts.of(
                                        model,
                                        observable,
                                        patient,
                                        plots.course(prior.id(), patient, observable, times)
                                                .trajectories()
                                                .get(observable),
                                        times)
                                .caption("Patient " + patientId + ": "
                                        + Formats.withUnit(
                                                observable,
                                                model.model()
                                                        .observable(observable)
                                                        .unit()))
                                .logYOverDecades())
                        .toList());
    }

    private PriorSummary prior(String populationId, String id) {
        UUID priorId = Identifiers.generated("prior", id);
        priors.requireIn(populationId, priorId);
        return priors.get(priorId);
    }
}
