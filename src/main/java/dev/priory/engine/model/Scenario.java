package dev.priory.engine.model;

import dev.priory.engine.expression.Term;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The formulas of one kind of simulation: the model as it is or with a treatment's replacements, giving either the
 * observables or the outcome of a success condition. It compiles itself for each set of dosed inputs that turns up.
 */
final class Scenario {
    private static final int MOST_VARIANTS = 32;

    final ParsedModel model;
    final boolean startsAtRest;

    /** The success condition reads nothing before this time at any node, if that is above 0. */
    final double firstRead;

    /** It reads nothing after this time. Infinite where that depends on the patient. */
    final double lastRead;

    private final Map<String, LocatedFormula> replacements;
    private final @Nullable LocatedFormula success;
    private final Set<String> usedCovariates = new HashSet<>();
    private final Map<Set<String>, Dynamics> variants = new ConcurrentHashMap<>();

    /** Adds the mistakes in the formulas to {@code findings}; after any, the scenario must not be run. */
    Scenario(
            ParsedModel model,
            Map<String, LocatedFormula> replacements,
            @Nullable LocatedFormula success,
            Findings findings) {
        this.model = model;
        this.replacements = replacements;
        this.success = success;
        var lowered = new Lowered(model, replacements, findings);
        startsAtRest = lowered.startsAtRest();
        var roots = new ArrayList<>(lowered.motion());
        if (success == null) {
            roots.addAll(Dynamics.outputs(lowered));
            firstRead = 0;
            lastRead = Double.POSITIVE_INFINITY;
        } else {
            var condition = new Success(success, lowered, findings);
            roots.add(condition.test);
            condition.measures.forEach(m -> roots.addAll(List.of(m.signal().value(), m.from(), m.to())));
            firstRead = condition.measures.stream()
                    .mapToDouble(m -> m.from().isConstant() ? m.from().value() : 0)
                    .min()
                    .orElse(0);
            lastRead = condition.measures.stream()
                    .mapToDouble(m -> m.to().isConstant() ? m.to().value() : Double.POSITIVE_INFINITY)
                    .max()
                    .orElse(Double.POSITIVE_INFINITY);
        }
        var read = new HashSet<>(Term.reachable(roots));

        int piece = 0;
        for (String covariate : model.covariates.keySet()) {
            if (read.contains(lowered.scope.covariatePieces.get(piece))) {
                usedCovariates.add(covariate);
            }
            piece += 2;
        }
    }

    /** The course without the covariates that play no part here, and with the defaults of those that do. */
    Course essential(Course course) {
        List<CovariateChange> changes = course.covariateChanges().stream()
                .filter(c -> usedCovariates.contains(c.covariate()))
                .toList();
        var values = new HashMap<String, Double>();
        for (Covariate covariate : model.covariates.values()) {
            boolean changing = changes.stream().anyMatch(c -> c.covariate().equals(covariate.name()));
            Double value =
                    course.covariates().getOrDefault(covariate.name(), changing ? null : covariate.defaultValue());
            if (value != null && usedCovariates.contains(covariate.name())) {
                values.put(covariate.name(), value);
            }
        }
        return new Course(values, changes, course.doses(), course.resets());
    }

    boolean uses(Covariate covariate) {
        return usedCovariates.contains(covariate.name());
    }

    Dynamics dynamics(Set<String> dosedInputs) {
        boolean room = variants.size() < MOST_VARIANTS || variants.containsKey(dosedInputs);
        return variants.computeIfAbsent(room ? dosedInputs : Set.copyOf(model.inputs.keySet()), this::compile);
    }

    private Dynamics compile(Set<String> dosedInputs) {
        var findings = new Findings();
        var lowered = new Lowered(model, replacements, findings);
        return new Dynamics(
                model,
                lowered,
                success == null ? null : new Success(success, lowered, findings),
                dosedInputs,
                () -> new Lowered(model, replacements, new Findings()));
    }
}
