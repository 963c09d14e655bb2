package dev.priory.engine.model;

import dev.priory.engine.ode.Equations;
import java.util.Map;
import java.util.Set;

/** Shows a model's equations to benchmarks, which hand them to other solvers. */
public final class ModelEquations {
    private ModelEquations() {}

    /** The equations without doses, in a graph of their own. Their first constants are the parameters. */
    public static Equations undosed(Model model) {
        var findings = new Findings();
        return new Scenario(new ParsedModel(model.spec(), Map.of(), findings), Map.of(), null, findings)
                .dynamics(Set.of())
                .system
                .equations();
    }
}
