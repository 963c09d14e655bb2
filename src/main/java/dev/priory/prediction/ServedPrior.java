package dev.priory.prediction;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.population.records.CovariateRanges;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.priors.PriorSummary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A prior that is ready to predict, with the very model object that its predictor and treatments were compiled for. */
final class ServedPrior {
    private static final int MAX_TREATMENTS = 20;
    private static final Pattern NAME = Pattern.compile("[^\\p{Cc}]{1,80}");

    /** A model that has the wanted quantities among its observables, and a treatment that was compiled for it. */
    record Observed(Model model, @Nullable Treatment treatment) {}

    private record Wish(List<String> hidden, @Nullable TreatmentSpec treatment) {}

    private final CatalogModel model;
    private final PriorSummary summary;
    private final Predictor predictor;

    /** Clients send the same treatments again and again, and the predictor knows a treatment by its identity. */
    private final Cache<TreatmentSpec, Treatment> compiled =
            Caffeine.newBuilder().maximumSize(2L * MAX_TREATMENTS).build();

    private final Cache<RegimenTrial.Goal, RegimenTrial> trials =
            Caffeine.newBuilder().maximumSize(MAX_TREATMENTS).build();

    private final Cache<Wish, Observed> observed =
            Caffeine.newBuilder().maximumSize(MAX_TREATMENTS).build();

    ServedPrior(CatalogModel model, PriorSummary summary, PopulationPrior prior) {
        this.model = model;
        this.summary = summary;
        this.predictor = new Predictor(model.model(), prior);
    }

    PriorSummary summary() {
        return summary;
    }

    Model model() {
        return model.model();
    }

    List<Warning> outOfRange(Patient patient) {
        return CovariateRanges.warnings(patient, model.spec());
    }

    Predictor predictor() {
        return predictor;
    }

    Observed observed(List<String> names, @Nullable TreatmentSpec treatment) {
        List<String> hidden = names.stream()
                .filter(name -> !model().observables().containsKey(name))
                .toList();
        return observed.get(new Wish(hidden, treatment), wish -> {
            Model wider =
                    hidden.isEmpty() ? model() : Model.compile(model.spec().observing(hidden));
            return new Observed(wider, treatment == null ? null : wider.treatment("treatment", treatment));
        });
    }

    RegimenTrial trial(RegimenTrial.Goal goal) {
        return trials.get(goal, key -> RegimenTrial.of(model.model(), key));
    }

    Subject subject(@Nullable String patientId, Patient patient) {
        try {
            return Subjects.of(patientId == null ? "in the request" : patientId, patient, model);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(e.problems().stream()
                    .map(problem -> problem.under("patient"))
                    .toList());
        }
    }

    /** The model's treatments, and then those of a request. */
    Map<String, Treatment> treatments(Map<String, TreatmentSpec> extra) {
        if (extra.size() > MAX_TREATMENTS) {
            throw new InvalidInputException("treatments", "a request adds at most " + MAX_TREATMENTS + " treatments");
        }
        var treatments = new LinkedHashMap<>(model.model().treatments());
        extra.forEach((name, spec) -> {
            String location = "treatments." + name;
            if (!NAME.matcher(name).matches()) {
                throw new InvalidInputException(
                        location, "a treatment's name has 1 to 80 characters, and no control characters");
            }
            if (treatments.containsKey(name)) {
                throw new InvalidInputException(location, "the model has a treatment of this name; choose another");
            }
            treatments.put(name, compiled.get(spec, key -> model.model().treatment(location, key)));
        });
        return treatments;
    }
}
