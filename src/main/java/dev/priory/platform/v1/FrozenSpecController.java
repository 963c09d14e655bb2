package dev.priory.platform.v1;

import java.nio.charset.StandardCharsets;
import org.springframework.http.MediaType;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** Serves v1's spec where it has always been. A build that generates its client from there must not be handed v2. */
@RestController
class FrozenSpecController {
    private final SingletonSupplier<byte[]> json = SingletonSupplier.of(
            () -> JsonMapper.shared().writeValueAsBytes(FrozenSpec.load().tree()));

    @GetMapping(path = "/v3/api-docs", produces = MediaType.APPLICATION_JSON_VALUE)
    byte[] asJson() {
        return json.obtain();
    }

    @GetMapping(path = "/v3/api-docs.yaml", produces = "application/vnd.oai.openapi")
    byte[] asYaml() {
        return FrozenSpec.text().getBytes(StandardCharsets.UTF_8);
    }
}
