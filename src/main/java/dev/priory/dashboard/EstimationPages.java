package dev.priory.dashboard;

import dev.priory.engine.methods.Method;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.estimation.Estimation;
import dev.priory.estimation.EstimationStatus;
import dev.priory.estimation.Estimations;
import dev.priory.estimation.PatientChains;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.population.Populations;
import dev.priory.priors.ActivePrior;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** Starts and follows an estimation, and then compares its priors. */
@Controller
@RequestMapping(Links.ROOT)
class EstimationPages {
    public record Scored(PriorSummary prior, @Nullable ValidationReport validation, boolean active) {}

    private final Estimations estimations;
    private final Populations populations;
    private final Priors priors;
    private final ActivePriors activePriors;

    EstimationPages(Estimations estimations, Populations populations, Priors priors, ActivePriors activePriors) {
        this.estimations = estimations;
        this.populations = populations;
        this.priors = priors;
        this.activePriors = activePriors;
    }

    /** Each form has a {@code submission} of its own, so that sending it twice starts one estimation. */
    @PostMapping("/populations/{id}/estimations")
    ModelAndView start(
            @PathVariable String id, @RequestParam(required = false) @Nullable String submission, EstimationForm form) {
        Estimation estimation = estimations.submit(id, form.request(), submission);
        AuditContext.current().ifPresent(visit -> visit.resource(estimation.id()));
        return Redirects.goTo(Links.to("estimations", estimation.id()));
    }

    @GetMapping("/estimations/{id}/progress")
    ModelAndView progress(@PathVariable String id) {
        Estimation estimation = estimations.get(parse(id));
        return estimation.status().isOpen()
                ? new ModelAndView("progress :: live", "stages", Stages.of(estimation))
                : Redirects.goTo(Links.to("estimations", estimation.id()));
    }

    @PostMapping("/estimations/{id}/cancel")
    ModelAndView cancel(@PathVariable String id) {
        return Redirects.goTo(
                Links.to("populations", estimations.cancel(parse(id)).population()), "The estimation is cancelled.");
    }

    @GetMapping("/estimations/{id}")
    ModelAndView show(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String diagnosis,
            @RequestParam(defaultValue = "0") int page,
            HttpServletRequest request) {
        Estimation estimation = estimations.get(parse(id));
        var view = new ModelAndView("estimation")
                .addObject("population", populations.get(estimation.population()))
                .addObject("model", populations.modelOf(estimation.population()))
                .addObject("estimation", estimation)
                .addObject("stages", estimation.status().isOpen() ? Stages.of(estimation) : null);
        if (estimation.status() != EstimationStatus.SUCCEEDED) {
            return view;
        }
        List<PriorSummary> group = estimation.priors().stream()
                .filter(prior -> Objects.equals(prior.diagnosis(), diagnosis))
                .toList();
        if (group.isEmpty()) {
            throw ApiException.notFound("prior for the diagnosis", String.valueOf(diagnosis));
        }
        Optional<ActivePrior> active = activePriors.find(estimation.population());
        List<Scored> scores = group.stream()
                .map(prior -> new Scored(
                        prior,
                        priors.findValidation(prior.id()).orElse(null),
                        active.filter(served -> served.includes(prior.id())).isPresent()))
                .toList();
        PageOf<PatientChains> chains = estimations.chains(estimation.id(), Pager.paging(page));
        return view.addObject("diagnosis", diagnosis)
                .addObject(
                        "diagnoses",
                        estimation.priors().stream()
                                .map(PriorSummary::diagnosis)
                                .filter(Objects::nonNull)
                                .distinct()
                                .toList())
                .addObject("scores", scores)
                .addObject("farthest", farthestBehind(group))
                .addObject(
                        "recommended",
                        group.stream()
                                .filter(PriorSummary::recommended)
                                .findFirst()
                                .orElse(group.get(0)))
                .addObject("figure", FigurePages.address(group, active))
                .addObject("chains", chains.items())
                .addObject("pager", Pager.of(chains, request))
                .addObject(
                        "took",
                        Formats.length(Duration.between(
                                estimation.createdAt(), Objects.requireNonNull(estimation.finishedAt()))));
    }

    /** The scale of the bars. The baseline is often so far behind that it would flatten the others, so it may pass the end. */
    private static double farthestBehind(List<PriorSummary> group) {
        return 1.25
                * group.stream()
                        .filter(prior -> !prior.method().equals(Method.NON_INFORMATIVE.name()))
                        .mapToDouble(prior -> Objects.requireNonNullElse(prior.heldOutBehindBest(), 0.0)
                                + Objects.requireNonNullElse(prior.heldOutBehindBestStandardError(), 0.0))
                        .reduce(1, Math::max);
    }

    private static UUID parse(String id) {
        return Identifiers.generated("estimation", id);
    }
}
