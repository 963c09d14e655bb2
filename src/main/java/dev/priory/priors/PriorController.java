package dev.priory.priors;

import dev.priory.engine.selection.ValidationReport;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import java.util.UUID;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2")
@Tag(name = "Priors")
class PriorController {
    private final Priors priors;
    private final ActivePriors activePriors;

    PriorController(Priors priors, ActivePriors activePriors) {
        this.priors = priors;
        this.activePriors = activePriors;
    }

    record PriorChoice(UUID priorId) {}

    @PostMapping("/populations/{id}/priors")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Store a prior that was fitted elsewhere")
    ResponseEntity<PriorSummary> importPrior(@PathVariable String id, @RequestBody PriorNodes nodes) {
        PriorSummary prior = priors.importPrior(id, nodes);
        return ResponseEntity.created(URI.create("/api/v2/priors/" + prior.id()))
                .body(prior);
    }

    @GetMapping("/populations/{id}/priors")
    @Operation(summary = "List a population's priors, newest first")
    PageOf<PriorSummary> listPriors(@PathVariable String id, @ParameterObject Paging paging) {
        return priors.list(id, paging);
    }

    @GetMapping("/priors/{id}")
    @Operation(summary = "Read a prior's summary and provenance")
    PriorSummary getPrior(@PathVariable String id) {
        return priors.get(parse(id));
    }

    @GetMapping("/priors/{id}/nodes")
    @Operation(summary = "Read a prior's nodes and weights")
    PriorNodes getPriorNodes(@PathVariable String id) {
        return priors.nodes(parse(id));
    }

    @GetMapping("/priors/{id}/export")
    @Operation(summary = "Read a whole prior, to import it elsewhere")
    PriorNodes exportPrior(@PathVariable String id) {
        return priors.export(parse(id));
    }

    @GetMapping("/priors/{id}/validation")
    @Operation(summary = "Read how well a prior predicts held-out patients")
    ValidationReport getPriorValidation(@PathVariable String id) {
        return priors.validation(parse(id));
    }

    @DeleteMapping("/priors/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete an imported prior that is not in use")
    void deletePrior(@PathVariable String id) {
        priors.delete(parse(id));
    }

    @PutMapping("/populations/{id}/active-prior")
    @Operation(summary = "Serve predictions from this prior")
    ActivePrior setActivePrior(@PathVariable String id, @RequestBody PriorChoice choice) {
        AuditContext.current().ifPresent(visit -> visit.resource(choice.priorId()));
        return activePriors.activate(id, choice.priorId());
    }

    @GetMapping("/populations/{id}/active-prior")
    @Operation(summary = "Read which priors serve predictions")
    ActivePrior getActivePrior(@PathVariable String id) {
        return activePriors.get(id, HttpStatus.NOT_FOUND);
    }

    private static UUID parse(String id) {
        return Identifiers.generated("prior", id);
    }
}
