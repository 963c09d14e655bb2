package dev.priory.ehr.cds;

import dev.priory.catalog.Catalog;
import dev.priory.ehr.ForeignJson;
import dev.priory.ehr.fhir.FhirPreviews;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.security.Caller;
import dev.priory.platform.security.ReadyNotice;
import dev.priory.platform.web.Identifiers;
import dev.priory.population.Populations;
import dev.priory.prediction.Predictions;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** The routes that CDS Hooks defines are described by its specification, and so are not in ours. */
@RestController
@Tag(name = "CDS Hooks")
class CdsController {
    private final Populations populations;
    private final Catalog catalog;
    private final Predictions predictions;
    private final Cards cards;
    private final CardStore store;
    private final CdsSettings settings;
    private final Supplier<String> baseUrl;

    CdsController(
            Populations populations,
            Catalog catalog,
            Predictions predictions,
            Cards cards,
            CardStore store,
            CdsSettings settings,
            ReadyNotice local) {
        this.populations = populations;
        this.catalog = catalog;
        this.predictions = predictions;
        this.cards = cards;
        this.store = store;
        this.settings = settings;
        this.baseUrl = settings.url().isEmpty() ? local::address : settings::url;
        if (!settings.clients().isEmpty()) {
            FhirPreviews.warmUp();
        }
    }

    @Hidden
    @GetMapping("/cds-services")
    Map<String, List<HookService>> discover() {
        var specs = new HashMap<String, ModelSpec>();
        return Map.of(
                "services",
                populations.modelIds().entrySet().stream()
                        .filter(population -> Caller.current().sees(population.getKey()))
                        .flatMap(population -> HookService.allOf(
                                population.getKey(), specs.computeIfAbsent(population.getValue(), catalog::spec))
                                .stream())
                        .toList());
    }

    @Hidden
    @PostMapping("/cds-services/{id}")
    Map<String, List<Card>> call(@PathVariable String id, HttpServletRequest request) throws IOException {
        ModelSpec model = populations.modelOf(id).spec();
        JsonNode body = body(request);
        HookCall call = HookCall.of(
                body,
                HookService.allOf(id, model),
                model,
                FhirServer.of(body, populations.settingsOf(id).fhirBase(), settings)
                        .orElse(null));
        return Map.of("cards", cards.answer(id, call, baseUrl.get()).stream().toList());
    }

    @Hidden
    @PostMapping("/cds-services/{id}/feedback")
    void takeFeedback(@PathVariable String id, HttpServletRequest request) throws IOException {
        populations.require(id);
        store.add(id, Feedback.allOf(body(request)));
    }

    @GetMapping("/api/v2/predictions/{id}/feedback")
    @Operation(summary = "List what clinicians did with a prediction's card, oldest first")
    List<Feedback> listFeedback(@PathVariable String id) {
        return store.feedbackOn(
                predictions.get(Identifiers.generated("prediction", id)).id());
    }

    private static JsonNode body(HttpServletRequest request) throws IOException {
        return ForeignJson.object(ForeignJson.text(request.getInputStream()));
    }
}
