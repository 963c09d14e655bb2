package dev.priory.prediction;

import dev.priory.engine.advice.Assessment;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.advice.TargetAssessor;
import dev.priory.engine.model.Input;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Target;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a request with a target asks about: the limits, the patient's current regimen, and when another would start. */
final class TargetQuestion {
    /** An amount per weight is rounded to what can be drawn up. */
    private static final MathContext DRAWN_UP = new MathContext(2);

    private final String name;
    private final Target target;
    private final ServedPrior prior;
    private final Subject subject;
    private final TimeAxis axis;
    private final @Nullable OffsetDateTime timeZero;
    private final @Nullable CurrentRegimen lastGiven;
    private final double start;

    /** Adds to the warnings of {@code named}. */
    TargetQuestion(TargetRequest request, ResolvedRequest named, TimeAxis axis, Instant present) {
        this.axis = axis;
        prior = named.prior();
        Model model = prior.model();
        if (model.targets().isEmpty()) {
            throw new InvalidInputException("target", "the model has no targets; store it with one under a new id");
        }
        name = Choices.one("target", "target", request.target(), model.targets().keySet());
        target = Objects.requireNonNull(model.targets().get(name)).changedBy(request.limits(), request.safetyLimits());
        subject = prior.subject(request.patientId(), named.patient());
        timeZero = axis.takesDates() ? named.patient().timeZero() : null;
        List<Dose> doses = subject.course().doses().stream()
                .filter(dose -> dose.input().equals(target.input()))
                .filter(dose -> dose.amount() > 0 || dose.isConstantInfusion())
                .toList();
        lastGiven = CurrentRegimen.of(Course.of(doses), axis).orElse(null);
        Double given = givenStart(request);
        start = given != null
                ? given
                : NextDose.of(
                        subject,
                        doses,
                        lastGiven,
                        timeZero == null ? null : timeOf(present.truncatedTo(ChronoUnit.MINUTES), timeZero),
                        usualIntervals().stream().findFirst().orElse(0.0),
                        named.warnings());
        checkStart(request.startAt() == null ? "start" : "startAt");
    }

    Target target() {
        return target;
    }

    Subject subject() {
        return subject;
    }

    TargetAssessor assessor(Particles seen, Workers workers) {
        return new TargetAssessor(prior.predictor(), seen, target, start, workers);
    }

    /** Going on as before. Empty unless the last two doses had the same amount. */
    Optional<RegimenSpec> current() {
        if (lastGiven == null || !lastGiven.repeated()) {
            return Optional.empty();
        }
        Dose last = lastGiven.last();
        // Written like the regimens that are tried, where that says the same, so that it is known among them.
        boolean leftToInput = !last.hasOwnPace()
                && (target.durationOf(last.amount()) == null
                        || Objects.requireNonNull(prior.model().inputs().get(last.input()))
                                        .pace()
                                != Input.Pace.AT_ONCE);
        Double duration = leftToInput ? null : Double.valueOf(last.duration());
        return Optional.ofNullable(lastGiven.interval())
                .map(interval -> new RegimenSpec(last.amount(), interval, duration, null, null, null));
    }

    /** Ascending. Those per a covariate go by its latest value. */
    List<Double> usualAmounts() {
        List<Double> amounts = Objects.requireNonNullElse(target.spec().amounts(), List.of());
        String per = target.spec().amountsPer();
        return amounts.stream()
                .map(amount -> per == null
                        ? amount
                        : Double.valueOf(BigDecimal.valueOf(amount)
                                .multiply(BigDecimal.valueOf(latest(per)), DRAWN_UP)
                                .doubleValue()))
                .distinct()
                .sorted()
                .toList();
    }

    /** In order of preference. */
    List<Double> usualIntervals() {
        List<Double> intervals = Objects.requireNonNullElse(target.spec().intervals(), List.of());
        return intervals.stream().distinct().toList();
    }

    AppliedTarget applied() {
        return new AppliedTarget(
                name,
                target.observable(),
                target.input(),
                target.limits(),
                target.safetyLimits(),
                target.spec().after(),
                start,
                clockAt(start));
    }

    JudgedRegimen answer(Assessment assessment, Prediction.@Nullable Trajectory trajectory) {
        double first = assessment.regimen().firstDose(start);
        // A published prior has no refits, and an interval without a width would pass for certainty.
        boolean hasInterval =
                !Objects.equals(assessment.success().low(), assessment.success().high());
        return new JudgedRegimen(
                assessment.regimen(),
                first,
                clockAt(first),
                assessment.success().successRate(),
                hasInterval ? assessment.success().low() : null,
                hasInterval ? assessment.success().high() : null,
                assessment.unsafeRate(),
                assessment.exposures(),
                assessment.firstInterval(),
                trajectory);
    }

    private @Nullable Double givenStart(TargetRequest request) {
        OffsetDateTime at = request.startAt();
        if (at == null) {
            return request.start();
        }
        if (request.start() != null) {
            throw new InvalidInputException("startAt", "give either start or startAt, and not both");
        }
        if (timeZero == null) {
            throw new InvalidInputException(
                    "startAt",
                    "needs a patient with a timeZero, and a model with a timeUnit; give start in the model's time");
        }
        return axis.timeOf(Moment.of(at), timeZero);
    }

    private void checkStart(String location) {
        prior.model().checkTimes(List.of(start)).forEach(problem -> {
            throw new InvalidInputException(location, problem.message());
        });
        boolean undone = subject.course().resets().stream().anyMatch(time -> time > start)
                || subject.course().doses().stream()
                        .filter(dose -> dose.steadyState() && dose.input().equals(target.input()))
                        .anyMatch(dose -> dose.isConstantInfusion() ? dose.time() > start : dose.time() >= start);
        if (undone) {
            throw new InvalidInputException(
                    location,
                    "must lie after the record's last reset or steady-state dose, which replaces all before it");
        }
    }

    private double latest(String covariate) {
        Course course = subject.course();
        return course.covariateChanges().stream()
                .filter(change -> change.covariate().equals(covariate))
                .max(Comparator.comparingDouble(CovariateChange::time))
                .map(CovariateChange::value)
                .or(() -> Optional.ofNullable(course.covariates().get(covariate)))
                .or(() -> Optional.ofNullable(
                        Objects.requireNonNull(prior.model().covariates().get(covariate))
                                .defaultValue()))
                .orElseThrow();
    }

    private Double timeOf(Instant instant, OffsetDateTime zero) {
        return axis.timeOf(Moment.of(instant.atOffset(zero.getOffset())), zero);
    }

    private @Nullable OffsetDateTime clockAt(double time) {
        return timeZero == null
                ? null
                : axis.momentOf(time, timeZero).map(Moment::start).orElse(null);
    }
}
