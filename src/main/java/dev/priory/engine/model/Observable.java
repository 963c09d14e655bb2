package dev.priory.engine.model;

import dev.priory.engine.expression.CompiledFunction;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Something that can be measured, with its error on the linear or on the logarithmic scale. */
public final class Observable {
    public static final double MOST_WILD = 0.25;

    /** Something per litre, or per a part of one. */
    private static final Pattern CONCENTRATION = Pattern.compile(".+/[dmuµμ]?[lL]");

    private final @Nullable Double wild;
    private final @Nullable Departure departure;
    private final String name;
    private final @Nullable String unit;
    private final boolean logScale;
    private final @Nullable CompiledFunction sd;
    private final boolean sdFromReadingAlone;
    private final boolean sdUsesReading;
    private final int ingredientCount;

    Observable(String name, ParsedModel.Reading declared, Lowered lowered) {
        this.name = name;
        this.unit = declared.unit();
        wild = declared.wild();
        departure = declared.departure();
        this.logScale = declared.logScale();
        Lowered.Reading reading = Objects.requireNonNull(lowered.readings.get(name));
        Term formula = reading.sd();
        ingredientCount = reading.ingredients().size();
        sdFromReadingAlone = formula != null && ingredientCount == 0 && !formula.dependsOn(List.of(lowered.predicted));
        sdUsesReading = formula != null && formula.dependsOn(List.of(lowered.observed));
        var inputs = new ArrayList<>(List.of(lowered.predicted, lowered.observed));
        inputs.addAll(reading.ingredients());
        sd = formula == null ? null : new CompiledFunction(inputs, formula);
    }

    public String name() {
        return name;
    }

    public @Nullable String unit() {
        return unit;
    }

    public boolean logScale() {
        return logScale;
    }

    /** The share of wild values that the model states. */
    public @Nullable Double wild() {
        return wild;
    }

    public @Nullable Departure departure() {
        return departure;
    }

    /** Whether its unit is that of a concentration, which cannot be negative. */
    public boolean isConcentration() {
        return unit != null && CONCENTRATION.matcher(unit).matches();
    }

    public boolean hasError() {
        return sd != null;
    }

    /** Whether the sd is the same at every node, given the reading. */
    public boolean sdFromReadingAlone() {
        return sdFromReadingAlone;
    }

    /** Whether the sd is written in terms of {@code observed}. */
    public boolean sdUsesReading() {
        return sdUsesReading;
    }

    /** The value on the scale on which the error is normal. On the logarithmic scale, 0 and less are minus infinity. */
    public double toErrorScale(double value) {
        return logScale ? Math.log(Math.max(value, 0)) : value;
    }

    public double fromErrorScale(double value) {
        return logScale ? Math.exp(value) : value;
    }

    /** The sd of a reading, where {@link #sdFromReadingAlone()}. */
    public double sdOf(double observed) {
        return sd(newMemory(), Double.NaN, observed, i -> Double.NaN);
    }

    int ingredientCount() {
        return ingredientCount;
    }

    double[] newMemory() {
        return sd == null ? new double[0] : sd.newMemory();
    }

    /** NaN without an error model. */
    double sd(double[] memory, double predicted, double observed, IntToDoubleFunction ingredient) {
        if (sd == null) {
            return Double.NaN;
        }
        memory[0] = predicted;
        memory[1] = observed;
        for (int i = 0; i < ingredientCount; i++) {
            memory[2 + i] = ingredient.applyAsDouble(i);
        }
        return sd.apply(memory);
    }
}
