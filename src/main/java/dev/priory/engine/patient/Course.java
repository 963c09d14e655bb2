package dev.priory.engine.patient;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a simulation needs to know of a patient. Patients with equal courses share their simulations.
 *
 * @param resets times at which the states return to their initial values and earlier doses stop arriving; this comes
 *     after the measurements and before the doses of the same time
 */
public record Course(
        Map<String, Double> covariates, List<CovariateChange> covariateChanges, List<Dose> doses, List<Double> resets) {
    public static final Course NONE = of(List.of());

    public Course {
        covariates = Collections.unmodifiableMap(new TreeMap<>(covariates));
        covariateChanges = List.copyOf(covariateChanges);
        doses = List.copyOf(doses);
        resets = List.copyOf(resets);
    }

    public Course(Map<String, Double> covariates, List<CovariateChange> covariateChanges, List<Dose> doses) {
        this(covariates, covariateChanges, doses, List.of());
    }

    /** The inputs that get a dose. */
    public Set<String> dosedInputs() {
        return doses.stream().map(Dose::input).collect(Collectors.toUnmodifiableSet());
    }

    /** The times of the resets, and of the steady-state doses that replace the past. */
    public Stream<Double> freshStarts() {
        return Stream.concat(
                resets.stream(),
                doses.stream().filter(dose -> dose.past() == Dose.Past.STEADY).map(Dose::time));
    }

    /** The covariate's value at time 0, or its first value if that comes later. Null if the record has none. */
    public @Nullable Double covariateAtStart(String name) {
        Double value = covariates.get(name);
        for (CovariateChange change : covariateChanges.stream()
                .filter(one -> one.covariate().equals(name))
                .sorted(Comparator.comparingDouble(CovariateChange::time))
                .toList()) {
            value = value == null || change.time() <= 0 ? Double.valueOf(change.value()) : value;
        }
        return value;
    }

    public static Course of(List<Dose> doses) {
        return new Course(Map.of(), List.of(), doses);
    }
}
