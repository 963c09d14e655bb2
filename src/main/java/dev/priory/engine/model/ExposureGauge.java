package dev.priory.engine.model;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Measures one observable's exposure in any window. The window's ends reach the compiled code as covariates do, so it is
 * compiled once. Thread-safe.
 */
final class ExposureGauge {
    private static final double HOURS_IN_A_DAY = 24;

    private final ParsedModel blueprint;
    private final Scenario scenario;
    private final String opens;
    private final String closes;

    /** {@code blueprint} becomes this gauge's own. */
    ExposureGauge(ParsedModel blueprint, String observable, String location, Findings findings) {
        this.blueprint = blueprint;
        opens = declare("windowOpens");
        closes = declare("windowCloses");
        String window = "(" + observable + ", " + opens + ", " + closes + ")";

        String measures = "auc" + window + " + at(" + observable + ", " + closes + ") + peak" + window + " > 0";
        scenario = new Scenario(blueprint, Map.of(), findings.formula(location, measures), findings);
    }

    GaugedWindow measure(Course course, double from, double to, double[][] nodes, Workers workers) {
        var covariates = new HashMap<>(course.covariates());
        covariates.put(opens, from);
        covariates.put(closes, to);
        var watched = new Course(covariates, course.covariateChanges(), course.doses(), course.resets());
        var findings = new Findings();
        new SubjectCheck(scenario, findings).course(watched);
        if (!findings.isEmpty()) {
            throw new InvalidInputException(
                    "target",
                    "a regimen cannot be judged: " + findings.problems().get(0).message());
        }
        var timeline = new Timeline(blueprint, watched);
        Model.withinSize("target", () -> scenario.dynamics(timeline.dosedInputs));
        Measures measures = Measures.of(scenario, timeline, nodes, workers);
        List<double[]> values = measures.byText().values().stream()
                .map(Measures.Measure::values)
                .toList();
        return new GaugedWindow(
                new EnumMap<>(Map.of(
                        ExposureKind.AUC24,
                        Vectors.scaled(HOURS_IN_A_DAY / (to - from), values.get(0)),
                        ExposureKind.TROUGH,
                        values.get(1),
                        ExposureKind.PEAK,
                        values.get(2))),
                measures.runs());
    }

    private String declare(String name) {
        if (blueprint.space.names().contains(name)
                || Stream.of(
                                blueprint.constants,
                                blueprint.covariates,
                                blueprint.definitions,
                                blueprint.states,
                                blueprint.observables)
                        .anyMatch(section -> section.containsKey(name))) {
            return declare(name + "_");
        }
        blueprint.covariates.put(name, new Covariate(name, null, null, false));
        return name;
    }
}
