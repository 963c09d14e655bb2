package dev.priory.testing;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Course;
import java.util.List;
import java.util.Map;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Models for the engine's tests. */
public final class Models {
    /** One compartment with absorption after a lag, as fitted to the rifapentine data. */
    public static final String ORAL = """
            parameters:
              ka:   {prior: {distribution: uniform, min: 0.1, max: 0.9}}
              ke:   {prior: {distribution: uniform, min: 0.001, max: 0.1}}
              v:    {prior: {distribution: uniform, min: 30, max: 120}, nominal: 75}
              tlag: {prior: {distribution: uniform, min: 0, max: 4}}
            constants: {cv: 0.131516}
            covariates:
              wt: {default: 70}
            definitions:
              concentration: central / v
            states:
              gut:     {initial: 0, rate: -ka * gut}
              central: {initial: 0, rate: ka * gut - ke * central}
            inputs:
              oral: {state: gut, lag: tlag}
            observables:
              level: {value: concentration, error: {sd: cv * observed}}
            treatments:
              standard:
                doses: [{time: 144, input: oral, amount: 600, count: 5, interval: 24}]
                success: trough(level, 240, 264) >= 5
            """;

    private static final YAMLMapper YAML = YAMLMapper.builder()
            .addMixIn(CovariateSpec.class, DefaultName.class)
            .build();

    private interface DefaultName {
        @JsonProperty("default")
        Double defaultValue();
    }

    private Models() {}

    public static Model of(String yaml) {
        return Model.compile(YAML.readValue(yaml, ModelSpec.class));
    }

    public static Model bundled(String id) {
        return Model.compile(
                YAML.readValue(Models.class.getResourceAsStream("/models/" + id + ".yaml"), ModelSpec.class));
    }

    public static Treatment treatment(Model model, String yaml) {
        return model.treatment("treatment", YAML.readValue(yaml, TreatmentSpec.class));
    }

    /** One observable's values at the nominal parameters. */
    public static List<Double> values(Model model, String observable, Course course, Double... times) {
        return model.simulate(Map.of(), course, List.of(times), null)
                .observables()
                .get(observable);
    }

    /** The value of one at, peak, trough, auc or timeAbove. */
    public static double measure(Model model, Map<String, Double> parameters, Course course, String measure) {
        Treatment treatment = model.treatment("treatment", new TreatmentSpec(null, null, measure + " > 0", null));
        return model.simulate(parameters, course, List.of(), treatment)
                .measures()
                .get(measure);
    }
}
