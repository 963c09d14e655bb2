package dev.priory.engine.likelihood;

import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How readings scatter around a model's predictions.
 *
 * @param scale the factor on every sd
 * @param learned by observable; the others have the error that the model states. A measurement's own sd stands.
 */
public record ErrorLaw(double scale, Map<String, ObservableError> learned) {
    /** The error just as the model and the measurements state it. */
    public static final ErrorLaw STATED = new ErrorLaw(1);

    public ErrorLaw(double scale) {
        this(scale, Map.of());
    }

    public ObservableError of(Observable observable) {
        ObservableError own = learned.get(observable.name());
        return own == null ? ObservableError.stated(observable) : own;
    }

    /** With one observable's error replaced. Null gives it back to the model. */
    public ErrorLaw with(String observable, @Nullable ObservableError error) {
        var all = new TreeMap<>(learned);
        all.compute(observable, (name, old) -> error);
        return new ErrorLaw(scale, all);
    }

    /** Whether all of a model's errors are normal and independent, around the model itself. */
    public boolean isPlain(Model model) {
        return model.observables().values().stream()
                .map(this::of)
                .allMatch(error -> error.plain() && error.cohortDeparture() == null);
    }
}
