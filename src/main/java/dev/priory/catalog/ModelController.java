package dev.priory.catalog;

import dev.priory.catalog.sbml.Sbml;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.platform.web.TimeLimit;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2/models")
@Tag(name = "Models")
class ModelController {
    private static final String SBML = "application/sbml+xml";

    private final Catalog catalog;
    private final TimeLimit timeLimit;
    private final ModelYaml yaml;

    ModelController(Catalog catalog, TimeLimit timeLimit, ModelYaml yaml) {
        this.yaml = yaml;
        this.catalog = catalog;
        this.timeLimit = timeLimit;
    }

    @PostMapping
    @Operation(
            summary = "Store a model, written in JSON, YAML or SBML",
            parameters = {
                @Parameter(
                        name = "id",
                        in = ParameterIn.QUERY,
                        schema = @Schema(type = "string"),
                        description = "The id to store it under. Left out: the id in the body"),
                @Parameter(
                        name = "dropEvents",
                        in = ParameterIn.QUERY,
                        schema = @Schema(type = "boolean"),
                        description = "For SBML only: leave its events out, with a warning")
            },
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(
                                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                                        schema = @Schema(implementation = ModelSpec.class)),
                                @Content(
                                        mediaType = MediaType.APPLICATION_YAML_VALUE,
                                        schema = @Schema(implementation = ModelSpec.class)),
                                @Content(mediaType = SBML, schema = @Schema(type = "string", format = "binary"))
                            }))
    @ApiResponse(responseCode = "200", description = "The very same model was stored already")
    @ApiResponse(responseCode = "201", description = "Created")
    ResponseEntity<ModelSpec> createModel(
            @RequestBody ModelSpec model, @RequestParam(required = false) @Nullable String id) {
        return store(id == null ? model : model.withId(id));
    }

    private ResponseEntity<ModelSpec> store(ModelSpec model) {
        return ResponseEntity.status(catalog.add(model) ? HttpStatus.CREATED : HttpStatus.OK)
                .location(URI.create("/api/v2/models/" + model.id()))
                .body(model);
    }

    /** In the spec, this is one operation with {@link #createModel}. */
    @Hidden
    @PostMapping(consumes = {SBML, MediaType.APPLICATION_XML_VALUE, MediaType.TEXT_XML_VALUE})
    ResponseEntity<ModelSpec> createModelFromSbml(
            InputStream body,
            @RequestParam(required = false) @Nullable String id,
            @RequestParam(defaultValue = "false") boolean dropEvents)
            throws IOException {
        return store(Sbml.translate(body.readNBytes(Sbml.MOST_BYTES + 1), id, dropEvents));
    }

    @GetMapping
    @Operation(summary = "List the models, by id")
    PageOf<ModelSummary> listModels(@ParameterObject Paging paging) {
        return catalog.list(paging);
    }

    @GetMapping("/{id}")
    @Operation(summary = "Read a model")
    @ApiResponse(
            responseCode = "200",
            description = "OK",
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = ModelSpec.class)),
                @Content(
                        mediaType = MediaType.APPLICATION_YAML_VALUE,
                        schema = @Schema(implementation = ModelSpec.class))
            })
    ModelSpec getModel(@PathVariable String id) {
        return catalog.spec(id);
    }

    /** In the spec, this is one operation with {@link #getModel}. */
    @Hidden
    @GetMapping(path = "/{id}", produces = MediaType.APPLICATION_YAML_VALUE)
    byte[] getModelAsYaml(@PathVariable String id) {
        return yaml.write(catalog.spec(id)).getBytes(StandardCharsets.UTF_8);
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete a model that no population uses")
    void deleteModel(@PathVariable String id) {
        catalog.delete(id);
    }

    @PostMapping("/{id}/simulations")
    @Operation(summary = "Simulate one set of parameters")
    SimulationRequest.SimulationResult simulate(@PathVariable String id, @RequestBody SimulationRequest request) {
        Model model = catalog.get(id).model();
        return timeLimit.run(workers -> request.runOn(model, workers));
    }
}
