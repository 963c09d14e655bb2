package dev.priory.engine.model;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Simulates one set of parameters for a user, who is told about every failure. */
final class SingleRun {
    private static final int MOST_VALUES = 1_000_000;

    private SingleRun() {}

    static Simulation simulate(
            Model model,
            Scenario untreated,
            Map<String, Double> parameters,
            Course course,
            List<Double> times,
            @Nullable Treatment treatment,
            Workers workers) {
        var findings = new Findings();
        double[] node = node(model, parameters, findings);
        Scenario scenario = treatment == null ? untreated : treatment.trajectory;
        var check = new SubjectCheck(scenario, findings);
        check.course(course);
        for (int i = 0; i < times.size(); i++) {
            check.time("times[" + i + "]", times.get(i));
        }
        findings.require(
                (long) times.size() * model.observables().size() <= MOST_VALUES,
                "times",
                "a simulation gives at most " + MOST_VALUES + " values");
        findings.throwIfAny();

        Course whole = treatment == null ? course : treatment.appliedTo(course);
        var timeline = new Timeline(scenario.model, whole);
        var warnings = new ArrayList<>(DoseWarnings.of(scenario, whole));
        Map<String, List<Double>> observables = observe(model, scenario, timeline, times, node, warnings, workers);
        if (treatment == null) {
            return new Simulation(observables, null, Map.of(), warnings);
        }
        var runner =
                new Runner(treatment.trial, timeline, new double[0]).precise().heed(workers);
        runner.run(node);
        double verdict = runner.verdict();
        if (Double.isNaN(verdict)) {
            throw failed(runner.failure());
        }
        var measures = new LinkedHashMap<String, Double>();
        for (int i = 0; i < runner.measures.length; i++) {
            if (Double.isFinite(runner.measures[i])) {
                measures.put(runner.dynamics.measures.get(i), runner.measures[i]);
            }
        }
        return new Simulation(observables, verdict == 1, measures, warnings);
    }

    private static double[] node(Model model, Map<String, Double> parameters, Findings findings) {
        double[] node = model.space().nominal();
        var names = new ArrayList<>(model.space().names());
        names.addAll(model.fixedParameters().keySet());
        parameters.forEach((name, value) -> {
            if (findings.known("parameters." + name, "parameter", name, names) && names.indexOf(name) < node.length) {
                node[names.indexOf(name)] = findings.number("parameters." + name, value);
            }
        });
        return node;
    }

    private static Map<String, List<Double>> observe(
            Model model,
            Scenario scenario,
            Timeline timeline,
            List<Double> times,
            double[] node,
            List<Warning> warnings,
            Workers workers) {
        List<Site> sites = model.observables().keySet().stream()
                .flatMap(name -> times.stream().map(time -> new Site(name, time)))
                .toList();
        var simulator = new Simulator(model, scenario, timeline, sites);
        simulator.runner.precise().heed(workers);
        if (!simulator.run(node)) {
            throw failed(simulator.failure());
        }
        var observables = new LinkedHashMap<String, List<Double>>();
        model.observables().keySet().forEach(name -> observables.put(name, new ArrayList<>()));
        var undefined = new LinkedHashMap<String, String>();
        for (int i = 0; i < sites.size(); i++) {
            Site site = sites.get(i);
            if (!Double.isFinite(simulator.value(i))) {
                undefined.putIfAbsent(
                        site.observable(),
                        "'" + site.observable() + "' is " + simulator.value(i) + " at t = " + site.time());
            }
            Objects.requireNonNull(observables.get(site.observable())).add(simulator.value(i));
        }
        observables.keySet().removeAll(undefined.keySet());
        if (observables.isEmpty()) {
            throw failed(undefined.values().iterator().next());
        }
        undefined
                .values()
                .forEach(reason -> warnings.add(Warning.of(
                        WarningCode.OBSERVABLE_LEFT_OUT,
                        "%s, so it is left out. It may have a value at other times.",
                        reason)));
        return observables;
    }

    private static InvalidInputException failed(String reason) {
        return new InvalidInputException("parameters", "the simulation failed with these parameters: " + reason);
    }
}
