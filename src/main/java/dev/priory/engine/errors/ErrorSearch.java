package dev.priory.engine.errors;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.model.Departure;
import dev.priory.engine.model.Observable;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the parts of each observable's error, one change at a time. A number must gain what the Bayesian information
 * criterion asks. The cohort's departure has many numbers, so held-out patients judge it.
 */
public final class ErrorSearch {
    /** Fewer patients cannot tell a habit of the readings from one odd patient. */
    private static final int FEWEST_PATIENTS = 10;

    private static final double FIRST_WILD = 0.03;
    private static final double FIRST_SHARE = 0.5;
    /** In usual gaps between readings. */
    private static final double FIRST_TIME = 3;

    private final Cohort cohort;
    private final ErrorSettings settings;
    private final List<Split> folds;
    private final Workers workers;
    private final double price;

    public ErrorSearch(Cohort cohort, ErrorSettings settings, List<Split> folds, Workers workers) {
        this.cohort = cohort;
        this.settings = settings;
        this.folds = folds;
        this.workers = workers;
        price = 0.5 * Math.log(cohort.measurements().count());
    }

    /** One value of a patient cannot tell their error from their difference to others. */
    public static boolean showsError(Cohort cohort) {
        return 2
                        * cohort.rows().stream()
                                .filter(row -> row.subject().measurements().size() > 1)
                                .count()
                >= cohort.size();
    }

    /** An error of the given form that is about as large as {@code law}, with the parts that the settings name. */
    public ErrorLaw start(ErrorLaw law, ErrorForm form, List<PatientPoints> points) {
        return each(law, points, (profile, now) -> {
            ObservableError error = profile.sized(now, form);
            if (settings.wild() != null) {
                error = error.withWild(settings.wild() ? Objects.requireNonNullElse(error.wild(), FIRST_WILD) : null);
            }
            if (settings.departure() != null) {
                error = error.withDeparture(
                        !settings.departure()
                                ? null
                                : error.departure() != null ? error.departure() : firstDeparture(profile));
            }
            return form == ErrorForm.STATED && error.equals(ErrorLaw.STATED.of(profile.observable)) ? null : error;
        });
    }

    /** Fits the numbers of the parts that were learned so far. */
    public ErrorLaw refine(ErrorLaw law, List<PatientPoints> points) {
        return each(
                law,
                points,
                (profile, now) -> law.learned().containsKey(profile.observable.name())
                        ? profile.fit(now, settings.form() != ErrorForm.STATED).error()
                        : null);
    }

    /** Makes the best change to each observable's parts, if there is one. */
    public ErrorLaw step(ErrorLaw law, List<PatientPoints> points) {
        return each(law, points, (profile, now) -> {
            ObservableError best = candidates(profile, now)
                    .map(candidate -> profile.fit(candidate, settings.form() != ErrorForm.STATED))
                    .max(Comparator.comparingDouble(this::merit))
                    .orElseThrow()
                    .error();
            boolean asked = Boolean.TRUE.equals(settings.cohortDeparture());
            boolean sharedClock = cohort.batches().stream()
                            .map(batch -> batch.course().doses())
                            .distinct()
                            .count()
                    == 1;
            if (asked
                    || (settings.leavesOpen(settings.cohortDeparture())
                            && sharedClock
                            && cohort.size() >= FEWEST_PATIENTS)) {
                best = best.withCohortDeparture(
                        new MeanResiduals(profile, best).best(folds, asked ? Double.NEGATIVE_INFINITY : price));
            }
            ObservableError stated = ErrorLaw.STATED.of(profile.observable);
            ObservableError chosen = best;
            double lead = merit(new ErrorProfile.Fit(best, profile.logLikelihood(row -> chosen)))
                    - profile.logLikelihood(row -> stated);
            return settings.equals(ErrorSettings.USUAL)
                            && lead < Math.log(Math.max(1, cohort.model().publishedPatients()))
                    ? null
                    : best;
        });
    }

    /** Whether two laws have the same parts, whatever their numbers. */
    public boolean haveSameParts(ErrorLaw one, ErrorLaw other) {
        Function<ObservableError, List<Boolean>> parts = error -> List.of(
                error.factor() > 0, error.wild() != null, error.departure() != null, error.cohortDeparture() != null);
        return cohort.model().observables().values().stream()
                .allMatch(observable -> parts.apply(one.of(observable)).equals(parts.apply(other.of(observable))));
    }

    private Stream<ObservableError> candidates(ErrorProfile profile, ObservableError now) {
        Stream.Builder<ObservableError> candidates =
                Stream.<ObservableError>builder().add(now);
        if (cohort.size() >= FEWEST_PATIENTS) {
            if (settings.leavesOpen(settings.wild()) && profile.observable.wild() == null) {
                candidates.add(now.withWild(now.wild() == null ? FIRST_WILD : null));
            }
            if (settings.leavesOpen(settings.departure()) && profile.observable.departure() == null) {
                candidates.add(now.withDeparture(now.departure() == null ? firstDeparture(profile) : null));
            }
            if (settings.form() == null) {
                candidates.add(profile.sized(now, now.factor() > 0 ? ErrorForm.COMBINED : ErrorForm.SCALED));
            }
        }
        return candidates.build().distinct();
    }

    private static @Nullable Departure firstDeparture(ErrorProfile profile) {
        OptionalDouble gap = profile.gap();
        return gap.isEmpty() ? null : new Departure(FIRST_SHARE, FIRST_TIME * gap.getAsDouble());
    }

    private double merit(ErrorProfile.Fit fit) {
        return fit.logLikelihood() - price * new ErrorPacking(fit.error(), true).packed().length;
    }

    /** Changes one measured observable after another. Null gives one back to the model. */
    private ErrorLaw each(
            ErrorLaw start,
            List<PatientPoints> points,
            BiFunction<ErrorProfile, ObservableError, @Nullable ObservableError> change) {
        ErrorLaw law = start;
        for (String name : cohort.measurements()
                .map(Measurement::observable)
                .distinct()
                .sorted()
                .toList()) {
            Observable observable = cohort.model().observable(name);
            law = law.with(
                    name, change.apply(new ErrorProfile(cohort, points, law, observable, workers), law.of(observable)));
        }
        return law;
    }
}
