package dev.priory.engine.model.spec;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A mechanistic model.
 *
 * @param timeZeroCodes the codes of an observation whose value is the date at which the model's time starts
 * @param constants formulas in numbers and other constants
 * @param mixtures priors over groups of parameters
 * @param tolerance the integrator's relative tolerance
 */
public record ModelSpec(
        @Nullable String id,
        @Nullable String description,
        @Nullable List<ModelWarning> warnings,
        @Nullable String timeUnit,
        @Nullable List<String> timeZeroCodes,
        @Nullable Map<String, @Nullable ParameterSpec> parameters,
        @Nullable Map<String, @Nullable MixtureSpec> mixtures,
        @Nullable List<@Nullable CorrelationSpec> correlations,
        @Nullable PublishedSpec published,
        @Nullable Map<String, @Nullable String> constants,
        @Nullable Map<String, @Nullable CovariateSpec> covariates,
        @Nullable Map<String, @Nullable String> definitions,
        @Nullable Map<String, @Nullable StateSpec> states,
        @Nullable Map<String, @Nullable InputSpec> inputs,
        @Nullable Map<String, @Nullable EventSpec> events,
        @Nullable Map<String, @Nullable ObservableSpec> observables,
        @Nullable Map<String, @Nullable TreatmentSpec> treatments,
        @Nullable Map<String, @Nullable TargetSpec> targets,
        @Nullable Double tolerance) {

    /** Generated Java clients send an empty list for one that was never set. */
    public ModelSpec {
        correlations = correlations == null || correlations.isEmpty() ? null : correlations;
        targets = targets == null || targets.isEmpty() ? null : targets;
    }

    /** The same equations without treatments and targets, in which these states or definitions are observables too. */
    public ModelSpec observing(Collection<String> names) {
        var more = new LinkedHashMap<String, @Nullable ObservableSpec>(Objects.requireNonNull(observables));
        names.forEach(name -> more.putIfAbsent(name, new ObservableSpec(name, null, null, null, null, null, null)));
        return new ModelSpec(
                id,
                description,
                warnings,
                timeUnit,
                timeZeroCodes,
                parameters,
                mixtures,
                correlations,
                published,
                constants,
                covariates,
                definitions,
                states,
                inputs,
                events,
                more,
                null,
                null,
                tolerance);
    }

    public ModelSpec withId(String other) {
        return new ModelSpec(
                other,
                description,
                warnings,
                timeUnit,
                timeZeroCodes,
                parameters,
                mixtures,
                correlations,
                published,
                constants,
                covariates,
                definitions,
                states,
                inputs,
                events,
                observables,
                treatments,
                targets,
                tolerance);
    }
}
