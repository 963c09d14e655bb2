package dev.priory.dashboard;

import dev.priory.engine.checks.PriorChecks;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.Identifiers;
import dev.priory.population.Populations;
import dev.priory.priors.ActivePrior;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.PriorSummary;
import dev.priory.priors.Priors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** One prior, how well it predicts, and making it the active one. */
@Controller
@RequestMapping(Links.ROOT)
class PriorPages {
    private final Priors priors;
    private final ActivePriors activePriors;
    private final Populations populations;

    PriorPages(Priors priors, ActivePriors activePriors, Populations populations) {
        this.priors = priors;
        this.activePriors = activePriors;
        this.populations = populations;
    }

    @GetMapping("/priors/{id}")
    ModelAndView show(@PathVariable String id) {
        PriorSummary prior = priors.get(Identifiers.generated("prior", id));
        Optional<ActivePrior> active = activePriors.find(prior.population());
        return new ModelAndView("prior")
                .addObject("population", populations.get(prior.population()))
                .addObject("model", populations.modelOf(prior.population()))
                .addObject("prior", prior)
                .addObject(
                        "active",
                        active.filter(served -> served.includes(prior.id())).isPresent())
                .addObject("figure", FigurePages.address(List.of(prior), active));
    }

    @GetMapping("/priors/{id}/validation")
    ModelAndView validation(@PathVariable String id) {
        PriorSummary prior = priors.get(Identifiers.generated("prior", id));
        Model model = populations.modelOf(prior.population()).model();
        ValidationReport report = priors.findValidation(prior.id()).orElse(null);
        PriorChecks checks = report == null ? null : report.checks();
        List<Chart> charts = report == null
                ? List.of()
                : model.observables().values().stream()
                        .flatMap(observable -> scatter(observable, report).stream())
                        .toList();
        return new ModelAndView("scores :: validation")
                .addObject("prior", prior)
                .addObject("observables", model.observables())
                .addObject("report", report)
                .addObject("charts", charts)
                .addObject("predictive", checks == null ? List.of() : CheckCharts.predictive(model, checks))
                .addObject("residuals", checks == null ? List.of() : CheckCharts.residuals(model, checks));
    }

    private static Optional<Chart> scatter(Observable observable, ValidationReport report) {
        List<ValidationReport.Point> points = report.points().stream()
                .filter(point -> point.observable().equals(observable.name()))
                .toList();
        if (points.isEmpty()) {
            return Optional.empty();
        }
        DoubleSummaryStatistics span = points.stream()
                .flatMapToDouble(point -> DoubleStream.of(point.observed(), point.predicted()))
                .summaryStatistics();
        double margin = span.getMax() > span.getMin() ? 0.02 * (span.getMax() - span.getMin()) : 1;
        List<Double> diagonal = IntStream.rangeClosed(0, 100)
                .mapToObj(i -> span.getMin() - margin + i * (span.getMax() - span.getMin() + 2 * margin) / 100)
                .toList();
        var chart = new Chart(
                        observable.name(),
                        Formats.withUnit("Predicted " + observable.name(), observable.unit()),
                        Formats.withUnit("Observed " + observable.name(), observable.unit()),
                        diagonal)
                .line("Equality", Chart.Tone.PRIOR, diagonal);
        for (boolean inside : List.of(true, false)) {
            List<ValidationReport.Point> some = points.stream()
                    .filter(point -> inside == (point.p05() <= point.observed() && point.observed() <= point.p95()))
                    .toList();
            chart.points(
                    inside ? "In 90% interval" : "Outside",
                    inside ? Chart.Tone.POSTERIOR : Chart.Tone.MISSED,
                    some.stream().map(ValidationReport.Point::predicted).toList(),
                    some.stream().map(ValidationReport.Point::observed).toList());
        }
        return Optional.of(chart);
    }

    @PostMapping("/populations/{id}/active-prior")
    ModelAndView activate(@PathVariable String id, @RequestParam UUID priorId) {
        AuditContext.current().ifPresent(visit -> visit.resource(priorId));
        activePriors.activate(id, priorId);
        return Redirects.goTo(
                Links.to("populations", id), "The " + PriorWords.name(priors.get(priorId)) + " is now active.");
    }

    @PostMapping("/populations/{id}/previous-prior")
    ModelAndView goBack(@PathVariable String id, @RequestParam(defaultValue = "") String fingerprint) {
        ActivePrior served = activePriors.goBack(id, fingerprint);
        AuditContext.current().ifPresent(visit -> visit.resource(served.priorId()));
        return Redirects.goTo(Links.to("populations", id), "What was active before is active again.");
    }
}
