package dev.priory.testing;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A model with all that clinics' data can name: two inputs, two observables, codes, aliases and a molar mass. */
public final class Clinic {
    /** With k = 0.1 and 70 kg, a dose D gives the level D exp(-0.1 t) / 10. The metabolite is twice that. */
    public static final String MODEL = """
        id: clinic
        timeUnit: h
        parameters:
          k: {prior: {distribution: uniform, min: 0.02, max: 0.3}, nominal: 0.1}
        covariates:
          wt: {unit: kg, default: 70, codes: [29463-7]}
          crcl: {unit: mL/min, default: 100, interpolate: true}
        states:
          gut: {initial: 0, rate: -gut}
          central: {initial: 0, rate: gut - k * crcl / 100 * central}
        inputs:
          iv: {state: central, unit: mg, aliases: {input: 1, cmt: 2}, codes: ["urn:drugs|theo"], routes: ["urn:routes|iv"]}
          oral: {state: gut, lag: 30, unit: mg, aliases: {input: 2, cmt: 1}, codes: ["urn:drugs|theo"], routes: ["urn:routes|oral"]}
        observables:
          level: {value: central * 7 / wt, unit: mg/L, molarMass: 180.16, error: {sd: 0.5 + 0.1 * predicted}, aliases: {outeq: 1, cmt: 2}, codes: [4049-3, 14915-3]}
          metabolite: {value: central * 14 / wt, unit: mg/L, error: {sd: 0.1 * observed}, aliases: {outeq: 2, cmt: 3}}
        treatments:
          standard:
            doses: [{time: 48, input: iv, amount: 100}]
            success: at(level, 60) >= 3
        """;

    private Clinic() {}

    /** The path of a new population whose prior has its weight on these values of k, in equal parts. */
    public static String population(double... rates) {
        Api api = TestService.api();
        String population = Fixtures.population(Fixtures.model(MODEL));
        List<List<Double>> nodes = Arrays.stream(rates).mapToObj(List::of).toList();
        JsonNode prior = api.post(
                        population + "/priors",
                        "{'parameters': ['k'], 'nodes': %s, 'weights': %s}"
                                .formatted(nodes, Collections.nCopies(rates.length, 1.0 / rates.length)))
                .expect(201);
        api.put(
                        population + "/active-prior",
                        "{'priorId': '%s'}".formatted(prior.get("id").asString()))
                .expect(200);
        return population;
    }
}
