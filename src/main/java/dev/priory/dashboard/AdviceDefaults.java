package dev.priory.dashboard;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.prediction.Range;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the two forms for advice hold at first, from the model's treatments and the patient's record. Their template knows this as {@code fields}. */
public final class AdviceDefaults {
    /** How many of a measure's last arguments are times. */
    private static final Map<String, Integer> TIME_ARGUMENTS =
            Map.of("at", 1, "peak", 2, "trough", 2, "auc", 2, "timeAbove", 2);

    private static final int DOSES = 5;

    /** What is null or empty is left for the user to fill in. */
    public record Regimens(
            @Nullable String input,
            double start,
            @Nullable Range amounts,
            String intervals,
            @Nullable Double courseLength,
            @Nullable Double duration,
            String success) {}

    public record Readings(String observable, Range times, boolean underTreatment) {}

    AdviceDefaults() {}

    /** Around the model's first treatment that is one regimen and no more, or else around the patient's last dose. */
    static Regimens regimens(Model model, Subject patient) {
        Optional<Dose> own = lastSeries(patient);
        double due = Math.max(
                lastMeasurement(patient).map(Measurement::time).orElse(0.0),
                own.map(AdviceDefaults::end).orElse(0.0));
        for (var named : model.treatments().entrySet()) {
            TreatmentSpec spec = Objects.requireNonNull(
                    Objects.requireNonNull(model.spec().treatments()).get(named.getKey()));
            List<Dose> doses = named.getValue().doses();
            if (doses.size() == 1 && (spec.set() == null || spec.set().isEmpty())) {
                Dose dose = doses.get(0);
                String success = Objects.requireNonNull(spec.success());
                // A condition with times of its own holds only for the treatment's own start and interval.
                return inRegimenTimes(success, dose)
                        .map(moving -> around(dose, Math.max(due, dose.time()), dose.count(), true, moving))
                        .orElseGet(() -> around(dose, dose.time(), dose.count(), false, success));
            }
        }
        return own.map(dose -> around(dose, due, dose.interval() > 0 ? DOSES : 1, true, ""))
                .orElseGet(() -> new Regimens(null, due, null, "", null, null, ""));
    }

    /** The patient's last dose. Where doses are listed one by one, its interval is the time since the one before. */
    private static Optional<Dose> lastSeries(Subject patient) {
        List<Dose> own = patient.course().doses().stream()
                .sorted(Comparator.comparingDouble(AdviceDefaults::lastTime))
                .toList();
        if (own.isEmpty()) {
            return Optional.empty();
        }
        Dose last = own.get(own.size() - 1);
        double interval = last.interval() > 0 || own.size() == 1
                ? last.interval()
                : last.time() - lastTime(own.get(own.size() - 2));
        return Optional.of(new Dose(lastTime(last), last.input(), last.amount(), last.duration(), 1, interval));
    }

    private static double lastTime(Dose dose) {
        return dose.time() + (dose.count() - 1) * dose.interval();
    }

    private static Regimens around(Dose dose, double start, int count, boolean otherIntervals, String success) {
        double step = roundStep(dose.amount() / 8);
        DoubleStream factors = otherIntervals ? DoubleStream.of(0.5, 1, 2) : DoubleStream.of(1);
        return new Regimens(
                dose.input(),
                start,
                new Range(step, 20 * step, step),
                count == 1
                        ? ""
                        : factors.mapToObj(f -> plain(f * dose.interval())).collect(Collectors.joining(", ")),
                count == 1 ? null : count * dose.interval(),
                dose.duration() == 0 ? null : dose.duration(),
                success);
    }

    /** The condition with names in place of its times, if each is the first dose, the last or the end of the course. */
    private static Optional<String> inRegimenTimes(String success, Dose dose) {
        var names = new TreeMap<Double, String>();
        names.put(dose.time(), "firstDose");
        if (dose.count() > 1) {
            names.put(end(dose) - dose.interval(), "lastDose");
            names.put(end(dose), "courseEnd");
        }
        String text = success;
        for (Formula time : times(Formula.parse(success))
                .sorted(Comparator.comparingInt(Formula::position).reversed())
                .toList()) {
            String name = time instanceof Formula.Literal literal ? names.get(literal.value()) : null;
            if (name == null) {
                return Optional.empty();
            }
            int from = time.position() - 1;
            text = text.substring(0, from) + text.substring(from).replaceFirst("^[^\\s,)]+", name);
        }
        return Optional.of(text);
    }

    private static Stream<Formula> times(Formula formula) {
        if (!(formula instanceof Formula.Call call)) {
            return Stream.empty();
        }
        Integer count = TIME_ARGUMENTS.get(call.function());
        return count == null
                ? call.arguments().stream().flatMap(AdviceDefaults::times)
                : call.arguments().stream().skip(call.arguments().size() - count);
    }

    /** During the first two intervals of the model's first treatment, or else for as long again as the record is. */
    static Readings readings(Model model, Subject patient) {
        double last = lastMeasurement(patient).map(Measurement::time).orElse(0.0);
        Optional<Dose> first = model.treatments().values().stream()
                .limit(1)
                .flatMap(treatment -> treatment.doses().stream())
                .min(Comparator.comparingDouble(Dose::time));
        double from = Math.max(last, first.map(Dose::time).orElse(last));
        double span = first.filter(dose -> dose.count() > 1)
                .map(dose -> 2 * dose.interval())
                .orElse(last > 0 ? last : 1);
        double step = roundStep(span / 20);
        double start = Math.ceil(from / step) * step;
        List<String> observables = measurable(model);
        return new Readings(
                lastMeasurement(patient)
                        .map(Measurement::observable)
                        .filter(observables::contains)
                        .orElse(observables.isEmpty() ? "" : observables.get(0)),
                new Range(start, start + span, step),
                first.isPresent());
    }

    /** The observables that have an error. */
    static List<String> measurable(Model model) {
        return model.observables().values().stream()
                .filter(Observable::hasError)
                .map(Observable::name)
                .toList();
    }

    /** A number as a form's field takes it. */
    public static String plain(@Nullable Double value) {
        return value == null ? "" : Formats.exact(value).replace('−', '-');
    }

    /** The largest of 1, 2 or 5 times a power of ten that is at most {@code size}. */
    private static double roundStep(double size) {
        if (!(size > 0)) {
            return 1;
        }
        int exponent = (int) Math.floor(Math.log10(size));
        double leading = size / Math.pow(10, exponent);
        return BigDecimal.valueOf(leading >= 5 ? 5 : leading >= 2 ? 2 : 1, -exponent)
                .doubleValue();
    }

    private static double end(Dose dose) {
        return dose.time() + dose.count() * dose.interval();
    }

    private static Optional<Measurement> lastMeasurement(Subject patient) {
        return patient.measurements().stream().max(Comparator.comparingDouble(Measurement::time));
    }
}
