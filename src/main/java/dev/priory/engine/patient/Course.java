package dev.priory.engine.patient;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

    public static Course of(List<Dose> doses) {
        return new Course(Map.of(), List.of(), doses);
    }
}
