package dev.priory.estimation;

import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.priors.EstimationRequest;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2")
@Tag(name = "Estimations")
class EstimationController {
    private final Estimations estimations;

    EstimationController(Estimations estimations) {
        this.estimations = estimations;
    }

    @PostMapping("/populations/{id}/estimations")
    @ResponseStatus(HttpStatus.ACCEPTED)
    @Operation(summary = "Start estimating priors; {} is a complete request")
    ResponseEntity<Estimation> createEstimation(
            @PathVariable String id,
            @RequestBody EstimationRequest request,
            @Parameter(description = "Makes a retry safe: the same key and body give the same estimation")
                    @RequestHeader(name = Submissions.KEY_HEADER, required = false)
                    @Nullable
                    String idempotencyKey) {
        Estimation estimation = estimations.submit(id, request, idempotencyKey);
        return ResponseEntity.accepted()
                .location(URI.create("/api/v2/estimations/" + estimation.id()))
                .body(estimation);
    }

    @GetMapping("/populations/{id}/estimations")
    @Operation(summary = "List a population's estimations, newest first")
    PageOf<Estimation> listEstimations(@PathVariable String id, @ParameterObject Paging paging) {
        return estimations.list(id, paging);
    }

    @GetMapping("/estimations/{id}")
    @Operation(summary = "Read an estimation's progress or result")
    Estimation getEstimation(@PathVariable String id) {
        return estimations.get(parse(id));
    }

    @GetMapping("/estimations/{id}/chains")
    @Operation(summary = "List the diagnostics of each sampled patient's Markov chains")
    PageOf<PatientChains> listEstimationChains(@PathVariable String id, @ParameterObject Paging paging) {
        return estimations.chains(parse(id), paging);
    }

    @PostMapping("/estimations/{id}/cancel")
    @Operation(summary = "Cancel an estimation that is queued or running")
    Estimation cancelEstimation(@PathVariable String id) {
        return estimations.cancel(parse(id));
    }

    @DeleteMapping("/estimations/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete an estimation with its priors, unless one of them is in use")
    void deleteEstimation(@PathVariable String id) {
        estimations.delete(parse(id));
    }

    private static UUID parse(String id) {
        return Identifiers.generated("estimation", id);
    }
}
