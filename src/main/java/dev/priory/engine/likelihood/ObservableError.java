package dev.priory.engine.likelihood;

import dev.priory.engine.model.Departure;
import dev.priory.engine.model.Observable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How one observable's readings err: reading = model + the cohort's departure + the patient's departure + noise, unless the reading is wild.
 *
 * <p>The last two together have sd^2 = (factor x the model's sd)^2 + additive^2 + (proportional x prediction)^2.
 * All are on the scale of the observable's error, and on the logarithmic scale there is no proportional part.
 *
 * @param wild the share of readings that say next to nothing about the patient
 */
public record ObservableError(
        double factor,
        double additive,
        double proportional,
        @Nullable Double wild,
        @Nullable Departure departure,
        @Nullable CohortDeparture cohortDeparture) {
    /** No learned sd is below this share of the model's. Values that repeat exactly would otherwise take it to 0. */
    public static final double SMALLEST_FACTOR = 1e-3;

    static ObservableError stated(Observable observable) {
        return new ObservableError(1, 0, 0, observable.wild(), observable.departure(), null);
    }

    public ObservableError sized(double newFactor, double newAdditive, double newProportional) {
        return new ObservableError(
                newFactor == 0 ? 0 : Math.max(newFactor, SMALLEST_FACTOR),
                newAdditive,
                newProportional,
                wild,
                departure,
                cohortDeparture);
    }

    public ObservableError withWild(@Nullable Double other) {
        return new ObservableError(factor, additive, proportional, other, departure, cohortDeparture);
    }

    public ObservableError withDeparture(@Nullable Departure other) {
        return new ObservableError(factor, additive, proportional, wild, other, cohortDeparture);
    }

    public ObservableError withCohortDeparture(@Nullable CohortDeparture other) {
        return new ObservableError(factor, additive, proportional, wild, departure, other);
    }

    /** Whether errors are normal and independent. */
    public boolean plain() {
        return wild == null && departure == null;
    }

    double offset(double time) {
        return cohortDeparture == null ? 0 : cohortDeparture.at(time);
    }

    double sd(double stated, double centre) {
        if (additive == 0 && proportional == 0) {
            return factor * stated;
        }
        double own = factor == 0 ? 0 : stated > 0 || (stated == 0 && additive > 0) ? factor * stated : Double.NaN;
        double relative = proportional == 0 ? 0 : proportional * centre;
        double sd = Math.sqrt(own * own + additive * additive + relative * relative);
        return sd < SMALLEST_FACTOR * stated ? SMALLEST_FACTOR * stated : sd;
    }

    /** What is wrong with one that comes from elsewhere. */
    public Optional<String> mistake() {
        double sum = factor + additive + proportional;
        if (!(factor >= 0 && additive >= 0 && proportional >= 0 && sum > 0 && Double.isFinite(sum))) {
            return Optional.of(
                    "factor, additive and proportional must be finite and 0 or more, and one must be above 0");
        }
        if (wild != null && !(wild > 0 && wild <= Observable.MOST_WILD)) {
            return Optional.of("wild must be a share above 0, and at most " + Observable.MOST_WILD);
        }
        if (departure != null
                && !(departure.share() > 0 && departure.share() <= Departure.LARGEST_SHARE && departure.time() > 0)) {
            return Optional.of("a departure needs a share above 0 and at most " + Departure.LARGEST_SHARE
                    + ", and a time above 0");
        }
        return cohortDeparture == null || cohortDeparture.usable()
                ? Optional.empty()
                : Optional.of("the cohort's departure needs rising times, and a finite value for each");
    }
}
