package dev.priory.population;

import dev.priory.platform.security.Caller;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2/populations")
@Tag(name = "Populations")
class PopulationController {
    private final Populations populations;

    PopulationController(Populations populations) {
        this.populations = populations;
    }

    record NewPopulation(
            String id,

            @Schema(description = "The id of a stored model")
            String model,

            @Schema(description = PopulationSettings.TIME_ZONE) @Nullable
            String timeZone,

            @Schema(description = PopulationSettings.FHIR_BASE) @Nullable
            String fhirBase) {}

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Create an empty population")
    ResponseEntity<Population> createPopulation(@RequestBody NewPopulation request) {
        Population population = populations.create(
                request.id(), request.model(), new PopulationSettings(request.timeZone(), request.fhirBase()));
        return ResponseEntity.created(URI.create("/api/v2/populations/" + population.id()))
                .body(population);
    }

    @GetMapping
    @Operation(summary = "List the populations, by id")
    PageOf<Population> listPopulations(@ParameterObject Paging paging) {
        return populations.list(Caller.current(), paging);
    }

    @GetMapping("/{id}")
    @Operation(summary = "Read a population")
    Population getPopulation(@PathVariable String id) {
        return populations.get(id);
    }

    @PatchMapping("/{id}")
    @Operation(summary = "Set a population's time zone or FHIR server")
    Population configurePopulation(@PathVariable String id, @RequestBody PopulationSettings settings) {
        return populations.configure(id, settings);
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete a population with its patients, estimations, priors and predictions")
    void deletePopulation(@PathVariable String id) {
        populations.delete(id);
    }
}
