package dev.priory.ehr.fhir.read;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.Moment;
import dev.priory.population.units.UnreadableException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event that a resource tells of. It keeps its date, so it stays true when the patient gets another time zero.
 *
 * @param series as in {@link ConvertedFact}
 * @param value in the model's unit; null for a dose of any amount
 */
public record Claim(String series, Moment moment, @Nullable Double value) {
    /** A table may have rounded the value. */
    private static final double ROUNDING = 0.01;

    public static List<Claim> allOf(Statement statement, ModelSpec model) {
        try {
            return statement instanceof Statement.Dated dated
                    ? dated.facts().stream()
                            .map(fact -> ConvertedFact.of(fact, model))
                            .map(plain -> new Claim(plain.series(), dated.moment(), plain.value()))
                            .toList()
                    : List.of();
        } catch (UnreadableException notInTheModelsUnits) {
            return List.of();
        }
    }

    public boolean isOf(ConvertedFact plain) {
        return series.equals(plain.series())
                && (value == null || Math.abs(value - plain.value()) <= ROUNDING * Math.abs(value));
    }
}
