package dev.priory.dashboard;

import dev.priory.catalog.Catalog;
import dev.priory.estimation.Estimation;
import dev.priory.estimation.Estimations;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.security.Caller;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.Changes;
import dev.priory.population.Patients;
import dev.priory.population.Population;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Populations;
import dev.priory.priors.ActivePrior;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** The populations, and where each stands: its active prior, what has changed since, and its estimations. */
@Controller
@RequestMapping(Links.ROOT)
class PopulationPages {
    private static final Paging ALL = new Paging(0, 1000);
    private static final Paging NEWEST = new Paging(0, 1);
    private static final int ESTIMATIONS_A_PAGE = 10;

    /** The priors that serve a population, and how its patients have changed since that of the whole was made. */
    public record Standing(PriorSummary prior, Map<String, UUID> diagnoses, Changes changes) {}

    public record Line(
            Population population,
            @Nullable Standing standing,
            @Nullable Estimation latest) {}

    private final Populations populations;
    private final Patients patients;
    private final Catalog catalog;
    private final Estimations estimations;
    private final Priors priors;
    private final ActivePriors activePriors;

    PopulationPages(
            Populations populations,
            Patients patients,
            Catalog catalog,
            Estimations estimations,
            Priors priors,
            ActivePriors activePriors) {
        this.populations = populations;
        this.patients = patients;
        this.catalog = catalog;
        this.estimations = estimations;
        this.priors = priors;
        this.activePriors = activePriors;
    }

    @GetMapping
    ModelAndView list(@RequestParam(defaultValue = "0") int page, HttpServletRequest request) {
        PageOf<Population> found = populations.list(Caller.current(), Pager.paging(page));
        List<Line> lines = found.items().stream()
                .map(population -> new Line(
                        population,
                        standing(population.id()),
                        estimations.list(population.id(), NEWEST).items().stream()
                                .findFirst()
                                .orElse(null)))
                .toList();
        return new ModelAndView("populations")
                .addObject("lines", lines)
                .addObject("models", catalog.list(ALL).items())
                .addObject("pager", Pager.of(found, request));
    }

    @PostMapping("/populations")
    ModelAndView create(
            @RequestParam(defaultValue = "") String id,
            @RequestParam(defaultValue = "") String model,
            @RequestParam(defaultValue = "") String timeZone) {
        Population made = populations.create(id.strip(), model, new PopulationSettings(Forms.given(timeZone), null));
        AuditContext.current().ifPresent(visit -> visit.population(made.id()));
        return activePriors.find(made.id()).isPresent()
                ? Redirects.goTo(
                        Links.to("populations", made.id(), "new-patient"),
                        "The population is created, and predicts from its published model. Now enter a patient.")
                : Redirects.goTo(
                        Links.to("populations", made.id(), "import"),
                        "The population is created. Now import its patients.");
    }

    @GetMapping("/populations/{id}")
    ModelAndView show(@PathVariable String id, @RequestParam(defaultValue = "0") int page, HttpServletRequest request) {
        PageOf<Estimation> history = estimations.list(id, new Paging(page, ESTIMATIONS_A_PAGE));
        PageOf<Estimation> latest = page == 0 ? history : estimations.list(id, new Paging(0, ESTIMATIONS_A_PAGE));
        ActivePrior previous = activePriors.previous(id).orElse(null);
        return new ModelAndView("population")
                .addObject("population", populations.get(id))
                .addObject("standing", standing(id))
                .addObject("previous", previous)
                .addObject("previousPrior", previous == null ? null : priors.get(previous.priorId()))
                .addObject("estimations", history.items())
                .addObject(
                        "open",
                        latest.items().stream()
                                .filter(e -> e.status().isOpen())
                                .map(Stages::of)
                                .toList())
                .addObject("pager", Pager.of(history, request))
                .addObject("imported", priors.imported(id, Pager.paging(0)))
                .addObject("submission", UUID.randomUUID());
    }

    private @Nullable Standing standing(String populationId) {
        ActivePrior active = activePriors.find(populationId).orElse(null);
        if (active == null) {
            return null;
        }
        PriorSummary prior = priors.get(active.priorId());
        return new Standing(
                prior,
                active.diagnoses(),
                patients.changes(
                        populationId,
                        estimations.cohortTime(prior),
                        prior.provenance().patients()));
    }
}
