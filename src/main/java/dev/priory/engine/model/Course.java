package dev.priory.engine.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that a simulation needs to know of a patient. Patients with equal courses share their simulations. */
public record Course(Map<String, Double> covariates, List<CovariateChange> covariateChanges, List<Dose> doses) {
    public static final Course NONE = new Course(Map.of(), List.of(), List.of());

    public Course {
        covariates = Collections.unmodifiableMap(new TreeMap<>(covariates));
        covariateChanges = List.copyOf(covariateChanges);
        doses = List.copyOf(doses);
    }

    public static Course of(List<Dose> doses) {
        return new Course(Map.of(), List.of(), doses);
    }
}
