package dev.priory.ehr.cds;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Dose;
import dev.priory.prediction.CurrentRegimen;
import java.util.ArrayList;
import java.util.Collection;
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

    /** Going on as before, under a name that says how. Nothing where one of the model's treatments is just that. */
    Map<String, TreatmentSpec> continuing(CurrentRegimen regimen, Model compiled) {
        Dose last = regimen.last();
        Double interval = regimen.interval();
        if (interval == null
                || !regimen.repeated()
                || (end - start) / interval > MOST_DOSES
                || compiled.treatments().values().stream()
                        .map(Treatment::doses)
                        .anyMatch(doses -> doses.size() == 1
                                && doses.get(0).input().equals(last.input())
                                && ConvertedFact.close(doses.get(0).amount(), last.amount())
                                && ConvertedFact.close(doses.get(0).interval(), interval))) {
            return Map.of();
        }
        var dose = new DoseSpec(
                start,
                last.input(),
                last.amount(),
                last.duration() > 0 ? (Double) last.duration() : null,
                (int) Math.ceil((end - start) / interval),
                interval);
        return Map.of("as before (" + describe(last.input(), last.amount(), interval) + ")", treatment(List.of(dose)));
    }

    /** Such as "1000 mg every 12 h". */
    String describe(String input, double amount, double interval) {
        return describe(model, input, amount, interval);
    }

    static String describe(ModelSpec model, String input, double amount, double interval) {
        InputSpec spec =
                Objects.requireNonNull(Objects.requireNonNull(model.inputs()).get(input));
        return Wording.number(amount) + (spec.unit() == null ? "" : " " + spec.unit()) + " every "
                + Wording.number(interval) + " " + model.timeUnit();
    }
}
