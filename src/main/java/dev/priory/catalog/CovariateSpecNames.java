package dev.priory.catalog;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.priory.engine.model.spec.CovariateSpec;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.jackson.JacksonMixin;

/** {@code default} is a word of the model language that Java does not allow as a name. */
@JacksonMixin(CovariateSpec.class)
interface CovariateSpecNames {
    @JsonProperty("default")
    @Nullable
    Double defaultValue();
}
