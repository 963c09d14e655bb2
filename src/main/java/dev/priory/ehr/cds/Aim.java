package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Dose;
import dev.priory.population.units.TimeAxis;
import dev.priory.prediction.CurrentRegimen;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The success condition that all of a model's treatments share, by which any other regimen can be judged too.
 *
 * @param start the time of their first dose
 * @param end the last time that the condition looks at
 */
record Aim(ModelSpec model, String success, double start, double end) {
    private static final int MOST_DOSES = 1_000;

    private record Regimen(String input, double amount, double duration, double interval) {
        static Regimen of(Orders.Series series, TimeAxis axis) {
            return new Regimen(
                    series.input(),
                    series.amount(),
                    series.duration(),
                    axis.lengthOf(series.timing().interval()));
        }

        boolean isLike(Regimen other) {
            return input.equals(other.input)
                    && ConvertedFact.close(amount, other.amount)
                    && ConvertedFact.close(interval, other.interval);
        }
    }

    /** Nothing where the treatments differ in their aim, or do more than give doses. */
    static Optional<Aim> of(Model model, @Nullable Double start) {
        Collection<@Nullable TreatmentSpec> specs =
                Objects.requireNonNull(model.spec().treatments()).values();
        List<String> conditions = specs.stream()
                .map(spec -> Objects.requireNonNull(spec).success())
                .distinct()
                .toList();
        double end = model.treatments().values().iterator().next().end();
        return start == null
                        || conditions.size() != 1
                        || !Double.isFinite(end)
                        || end <= start
                        || specs.stream()
                                .anyMatch(spec -> spec != null
                                        && spec.set() != null
                                        && !spec.set().isEmpty())
                ? Optional.empty()
                : Optional.of(new Aim(model.spec(), conditions.get(0), start, end));
    }

    TreatmentSpec treatment(List<DoseSpec> doses) {
        return new TreatmentSpec(new ArrayList<>(doses), null, success, null);
    }

    /** Going on as before and as ordered, under names that say how. A regimen is listed once, and not where the model has it. */
    Map<String, TreatmentSpec> continuing(
            Orders.@Nullable Series ordered,
            Orders.@Nullable Series running,
            @Nullable CurrentRegimen before,
            Model compiled,
            TimeAxis axis) {
        var known = new ArrayList<>(compiled.treatments().values().stream()
                .map(Treatment::doses)
                .filter(doses -> doses.size() == 1)
                .map(doses -> doses.get(0))
                .map(dose -> new Regimen(dose.input(), dose.amount(), dose.duration(), dose.interval()))
                .toList());
        var named = new LinkedHashMap<String, Regimen>();
        if (running != null) {
            named.put("as before", Regimen.of(running, axis));
        } else if (before != null && before.interval() != null && before.repeated()) {
            Dose last = before.last();
            named.put("as before", new Regimen(last.input(), last.amount(), last.duration(), before.interval()));
        }
        if (ordered != null) {
            named.put("as ordered", Regimen.of(ordered, axis));
        }
        var treatments = new LinkedHashMap<String, TreatmentSpec>();
        named.forEach((name, regimen) -> {
            double count = Math.ceil((end - start) / regimen.interval());
            if (count <= MOST_DOSES && known.stream().noneMatch(regimen::isLike)) {
                known.add(regimen);
                var dose = new DoseSpec(
                        start,
                        regimen.input(),
                        regimen.amount(),
                        regimen.duration() > 0 ? (Double) regimen.duration() : null,
                        (int) count,
                        regimen.interval());
                treatments.put(
                        name + " ("
                                + RegimenWords.of(
                                        model,
                                        regimen.input(),
                                        regimen.amount(),
                                        regimen.duration(),
                                        regimen.interval())
                                + ")",
                        treatment(List.of(dose)));
            }
        });
        return treatments;
    }
}
