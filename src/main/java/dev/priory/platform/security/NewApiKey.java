package dev.priory.platform.security;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a key is to open. */
@Schema(example = "{\"name\": \"ward 3\", \"role\": \"clinic\", \"populations\": [\"springs\"]}")
public record NewApiKey(
        @Schema(description = "Who or what uses the key, for the audit trail")
        String name,

        Role role,

        @Schema(description = "Left out: all populations, also those made later") @Nullable
        List<String> populations) {}
