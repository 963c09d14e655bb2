package dev.priory.engine.fit;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.selection.Scores;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The population's prior, as a diagnosis meets it.
 *
 * @param heldOutById each patient's score from the population's own folds, which never saw them
 */
record Incumbent(PopulationPrior prior, Map<String, Double> heldOutById) {
    static Incumbent of(Draft served, Cohort cohort) {
        double[] scores = served.heldOut().perPatient();
        return new Incumbent(
                served.prior(),
                IntStream.range(0, scores.length)
                        .boxed()
                        .collect(Collectors.toMap(row -> cohort.subject(row).id(), row -> scores[row])));
    }

    Scores heldOut(Cohort members) {
        return new Scores(members.rows().stream()
                .mapToDouble(row ->
                        Objects.requireNonNull(heldOutById.get(row.subject().id())))
                .toArray());
    }
}
