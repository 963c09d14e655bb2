package dev.priory.ehr.fhir;

import dev.priory.ehr.ForeignJson;
import dev.priory.ehr.fhir.read.Entries;
import dev.priory.ehr.fhir.read.Hapi;
import dev.priory.platform.web.Identifiers;
import dev.priory.population.Populations;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2")
@Tag(name = "FHIR")
class FhirController {
    private static final String FHIR_JSON = "application/fhir+json";

    private final FhirImports imports;
    private final Predictions predictions;
    private final Populations populations;

    FhirController(FhirImports imports, Predictions predictions, Populations populations) {
        this.imports = imports;
        this.predictions = predictions;
        this.populations = populations;
    }

    @PostMapping("/populations/{id}/fhir")
    @Operation(
            summary = "Take FHIR R4 Observations and MedicationAdministrations: one, a Bundle or NDJSON",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(mediaType = FHIR_JSON, schema = @Schema(type = "object")),
                                @Content(
                                        mediaType = "application/fhir+ndjson",
                                        schema = @Schema(type = "string", format = "binary"))
                            }))
    FhirImports.Result importFhir(
            @PathVariable String id,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @RequestParam(defaultValue = "false") boolean currentCourse,
            HttpServletRequest request)
            throws IOException {
        populations.require(id);
        return imports.take(
                id,
                Entries.of(
                        ForeignJson.text(request.getInputStream()),
                        String.valueOf(request.getContentType()).contains("ndjson")),
                dryRun,
                currentCourse);
    }

    @GetMapping("/predictions/{id}/risk-assessment")
    @Operation(summary = "Read a recorded prediction as a FHIR R4 RiskAssessment, whose probabilities are percents")
    @ApiResponse(
            responseCode = "200",
            description = "OK",
            content = @Content(mediaType = FHIR_JSON, schema = @Schema(type = "object")))
    ResponseEntity<byte[]> getRiskAssessment(@PathVariable String id) {
        RecordedPrediction prediction = predictions.get(Identifiers.generated("prediction", id));
        String json = Hapi.write(RiskAssessments.of(
                prediction, populations.modelOf(prediction.population()).id()));
        return ResponseEntity.ok()
                .header(HttpHeaders.CONTENT_TYPE, FHIR_JSON)
                .body(json.getBytes(StandardCharsets.UTF_8));
    }
}
