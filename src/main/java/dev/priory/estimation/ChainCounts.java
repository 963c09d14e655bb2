package dev.priory.estimation;

import io.swagger.v3.oas.annotations.media.Schema;

/** Where the chains of an estimation's patients came from. */
public record ChainCounts(
        @Schema(description = "Patients whose stored chains had all the steps")
        int reused,

        @Schema(description = "Patients whose stored chains took more steps")
        int continued,

        @Schema(description = "Patients who were sampled from the start")
        int fresh) {}
