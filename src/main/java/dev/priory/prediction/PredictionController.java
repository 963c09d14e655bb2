package dev.priory.prediction;

import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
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
@RequestMapping("/api/v2")
@Tag(name = "Predictions")
class PredictionController {
    private final Predictions predictions;

    PredictionController(Predictions predictions) {
        this.predictions = predictions;
    }

    @PostMapping("/populations/{id}/predictions")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Predict for one patient, and record the prediction")
    ResponseEntity<RecordedPrediction> predict(@PathVariable String id, @RequestBody PredictionRequest request) {
        RecordedPrediction prediction = predictions.predict(id, request);
        return ResponseEntity.created(URI.create("/api/v2/predictions/" + prediction.id()))
                .body(prediction);
    }

    @GetMapping("/populations/{id}/predictions")
    @Operation(summary = "List the recorded predictions of a population or of one patient, newest first")
    PageOf<PredictionSummary> listPredictions(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String patientId,
            @ParameterObject Paging paging) {
        return predictions.list(id, patientId, paging);
    }

    @GetMapping("/predictions/{id}")
    @Operation(summary = "Read a recorded prediction")
    RecordedPrediction getPrediction(@PathVariable String id) {
        return predictions.get(Identifiers.generated("prediction", id));
    }

    @DeleteMapping("/predictions/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete a recorded prediction")
    void deletePrediction(@PathVariable String id) {
        predictions.delete(Identifiers.generated("prediction", id));
    }
}
