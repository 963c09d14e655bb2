package dev.priory.engine.model.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What tells a clinic's values of an observable, an input or a covariate from others, and converts them. */
public interface QuantitySpec {
    @Nullable
    String unit();

    /** In g/mol. With it, a mass converts to an amount of substance and back. */
    @Nullable
    Double molarMass();

    /** Each is {@code system|code}, or a LOINC code alone. */
    @Nullable
    List<String> codes();
}
