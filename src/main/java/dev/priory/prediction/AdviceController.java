package dev.priory.prediction;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2")
@Tag(name = "Advice")
class AdviceController {
    private final Advice advice;

    AdviceController(Advice advice) {
        this.advice = advice;
    }

    @PostMapping("/populations/{id}/regimen-searches")
    @Operation(summary = "Rank dosing regimens for one patient, and find the smallest that reaches a success rate")
    RegimenSearchResult searchRegimens(@PathVariable String id, @RequestBody RegimenSearchRequest request) {
        return advice.searchRegimens(id, request);
    }

    @PostMapping("/populations/{id}/measurement-advice")
    @Operation(summary = "Rank measurements for one patient by what they would tell about a treatment's success")
    MeasurementAdvice adviseMeasurement(@PathVariable String id, @RequestBody MeasurementAdviceRequest request) {
        return advice.adviseMeasurement(id, request);
    }
}
