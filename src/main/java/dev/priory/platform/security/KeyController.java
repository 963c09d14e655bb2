package dev.priory.platform.security;

import dev.priory.platform.web.Identifiers;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2/keys")
@Tag(name = "Keys")
class KeyController {
    private final ApiKeys keys;

    KeyController(ApiKeys keys) {
        this.keys = keys;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Make a key; only this answer shows its secret")
    ResponseEntity<ApiKey> createKey(@RequestBody NewApiKey request) {
        ApiKey key = keys.create(request);
        return ResponseEntity.created(URI.create("/api/v2/keys/" + key.id())).body(key);
    }

    @GetMapping
    @Operation(summary = "List the keys, newest first")
    PageOf<ApiKey> listKeys(@ParameterObject Paging paging) {
        return keys.list(paging);
    }

    @GetMapping("/{id}")
    @Operation(summary = "Read what a key opens")
    ApiKey getKey(@PathVariable String id) {
        return keys.get(Identifiers.generated("key", id));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Revoke a key for good; it stays in the list")
    void revokeKey(@PathVariable String id) {
        keys.revoke(Identifiers.generated("key", id));
    }
}
