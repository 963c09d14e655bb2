package dev.priory.engine.model;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.expression.ColumnRoutine;
import dev.priory.engine.expression.TooLargeException;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.PublishedSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Warning;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A checked, compiled model. Immutable and thread-safe. Compiling takes a while, so keep the object. */
public final class Model {
    /** The limit for the parameters, for the constants and for the definitions. */
    public static final int MOST_DEFINITIONS = 2_000;

    public static final int MOST_OBSERVABLES = 1_000;

    /** The words with a fixed meaning in formulas. Only an observable may have one as its name. */
    public static final Set<String> RESERVED =
            Set.of("t", "and", "or", "not", "true", "false", "predicted", "observed");

    /** Nodes are simulated in blocks of this many, each block on one thread. */
    private static final int BLOCK = ColumnRoutine.LANES;

    private static final int MOST_TARGETS = 20;

    private final ModelSpec spec;
    private final ParsedModel blueprint;
    private final Scenario untreated;
    private final Map<String, Observable> observables = new LinkedHashMap<>();
    private final Map<String, Treatment> treatments = new LinkedHashMap<>();
    private final Map<String, Target> targets = new LinkedHashMap<>();

    private Model(ModelSpec spec, Map<String, Double> fixedValues) {
        this.spec = spec;
        var findings = new Findings();
        blueprint = new ParsedModel(spec, fixedValues, findings);
        untreated = new Scenario(blueprint, Map.of(), null, findings);
        var lowered = new Lowered(blueprint, Map.of(), findings);
        blueprint
                .constants
                .values()
                .forEach(source -> findings.require(
                        lowered.scope.term(source).isConstant(),
                        source.location(),
                        "a constant may use only numbers and other constants; move it to definitions"));
        blueprint.treatments.forEach((name, treatment) -> {
            ParsedModel.checkLabel("treatments." + name, name, findings);
            treatments.put(name, new Treatment(untreated, treatment, "treatments." + name, findings));
        });
        findings.throwIfAny();
        findings.entries("targets", spec.targets(), MOST_TARGETS).forEach((name, target) -> {
            ParsedModel.checkLabel("targets." + name, name, findings);
            var own = new ParsedModel(spec, fixedValues, new Findings());
            targets.put(name, new Target(own, target, "targets." + name, findings));
        });
        findings.throwIfAny();
        blueprint.observables.forEach(
                (name, declared) -> observables.put(name, new Observable(name, declared, lowered)));
        untreated.dynamics(Set.copyOf(blueprint.inputs.keySet()));
    }

    /** Throws {@link InvalidInputException} with every mistake in the model. The id is the catalog's to check. */
    public static Model compile(ModelSpec spec) {
        return withinSize("", () -> new Model(spec, Map.of()));
    }

    public ModelSpec spec() {
        return spec;
    }

    public ParameterSpace space() {
        return blueprint.space;
    }

    /** How many patients the model's own prior was fitted to, or 0 unless it is a published population's. */
    public int publishedPatients() {
        PublishedSpec published = spec.published();
        return published == null ? 0 : Objects.requireNonNullElse(published.patients(), 0);
    }

    /** The parameters without a prior, and their values. They are no part of the space. */
    public Map<String, Double> fixedParameters() {
        return Collections.unmodifiableMap(blueprint.fixed);
    }

    public Map<String, Covariate> covariates() {
        return Collections.unmodifiableMap(blueprint.covariates);
    }

    public Map<String, Input> inputs() {
        var inputs = new LinkedHashMap<String, Input>();
        blueprint.inputs.forEach((name, route) -> inputs.put(name, route.input()));
        return inputs;
    }

    public Map<String, Observable> observables() {
        return Collections.unmodifiableMap(observables);
    }

    public Observable observable(String name) {
        return Objects.requireNonNull(observables.get(name), name);
    }

    public Map<String, Treatment> treatments() {
        return Collections.unmodifiableMap(treatments);
    }

    public Map<String, Target> targets() {
        return Collections.unmodifiableMap(targets);
    }

    /** Whether the model's formulas use {@code t}, so that shifting a patient's times would change the results. */
    public boolean namesTime() {
        return blueprint.namesTime();
    }

    /** Checks and compiles a treatment that is not part of the model. Mistakes are located below {@code location}. */
    public Treatment treatment(String location, TreatmentSpec treatment) {
        return withinSize(location, () -> {
            var findings = new Findings();
            var checked = new Treatment(untreated, treatment, location, findings);
            findings.throwIfAny();
            checked.trial.dynamics(checked.doses.stream().map(Dose::input).collect(Collectors.toUnmodifiableSet()));
            return checked;
        });
    }

    /** The mistakes in a patient's data, at locations such as {@code measurements[3].value}. */
    public List<Problem> check(Subject subject) {
        var findings = new Findings();
        var check = new SubjectCheck(untreated, findings);
        check.course(subject.course());
        check.measurements(subject, observables);
        return findings.problems();
    }

    /** Where a listed dose of a checked course does not count in full, or series add that do not say so. */
    public List<Warning> doseWarnings(Course course) {
        return DoseWarnings.of(untreated, course);
    }

    /** The mistakes in times at which to simulate, located at {@code times[i]}. */
    public List<Problem> checkTimes(List<Double> times) {
        var findings = new Findings();
        for (int i = 0; i < times.size(); i++) {
            new SubjectCheck(untreated, findings).time("times[" + i + "]", times.get(i));
        }
        return findings.problems();
    }

    /**
     * Simulates once, at a tighter tolerance than batches where the model's is loose. Parameters that are left out take their nominal values. Bad input and a failed simulation both throw
     * {@link InvalidInputException}.
     */
    public Simulation simulate(
            Map<String, Double> parameters, Course course, List<Double> times, @Nullable Treatment treatment) {
        return simulate(parameters, course, times, treatment, Workers.of(1));
    }

    /** As above, and heeds the stop signal of {@code workers}. */
    public Simulation simulate(
            Map<String, Double> parameters,
            Course course,
            List<Double> times,
            @Nullable Treatment treatment,
            Workers workers) {
        if (blueprint.fixed.entrySet().stream()
                .allMatch(own -> own.getValue().equals(parameters.getOrDefault(own.getKey(), own.getValue())))) {
            return SingleRun.simulate(this, untreated, parameters, course, times, treatment, workers);
        }
        // Fixed parameters are numbers in the compiled code, so other values need other code.
        Model variant = withinSize("", () -> new Model(spec, parameters));
        Treatment same = treatment == null ? null : variant.treatment("treatment", treatment.spec);
        return SingleRun.simulate(variant, variant.untreated, parameters, course, times, same, workers);
    }

    /** The part of a course that the observables depend on. Patients with equal parts have equal forecasts. */
    public Course essential(Course course) {
        return untreated.essential(course);
    }

    /** The covariates whose default stands in for this patient's value at time 0, in the model or in a treatment. */
    public List<Covariate> defaulted(Course course, Collection<Treatment> under) {
        return blueprint.covariates.values().stream()
                .filter(covariate -> untreated.uses(covariate)
                        || under.stream().anyMatch(treatment -> treatment.trial.uses(covariate)))
                .filter(covariate ->
                        covariate.defaultValue() != null && !course.covariates().containsKey(covariate.name()))
                .filter(covariate -> course.covariateChanges().stream()
                        .noneMatch(change -> change.covariate().equals(covariate.name())
                                && (covariate.interpolated() || change.time() <= 0)))
                .toList();
    }

    /** The part of a course that the outcome of a treatment depends on. */
    public Course essential(Course course, Treatment treatment) {
        return treatment.trial.essential(course);
    }

    /** A simulator for a course and sites that have passed {@link #check}. */
    public Simulator simulator(Course course, List<Site> sites) {
        return new Simulator(this, untreated, new Timeline(blueprint, course), sites);
    }

    /** As {@link #simulator}, for several nodes at once, which is faster for each. */
    public BatchSimulator batchSimulator(Course course, List<Site> sites) {
        return new BatchSimulator(this, untreated, new Timeline(blueprint, course), sites);
    }

    /** What each node predicts at each site, in the order of the sites. */
    public List<Forecast> forecast(Course course, List<Site> sites, double[][] nodes, Workers workers) {
        return forecast(untreated, course, sites, nodes, workers);
    }

    /** The same under a treatment's doses and replacements. */
    public List<Forecast> forecast(
            Course course, Treatment treatment, List<Site> sites, double[][] nodes, Workers workers) {
        return forecast(treatment.trajectory, treatment.appliedTo(course), sites, nodes, workers);
    }

    private List<Forecast> forecast(
            Scenario scenario, Course course, List<Site> sites, double[][] nodes, Workers workers) {
        var timeline = new Timeline(blueprint, course);
        var runs = new RunOutcomes(nodes.length);
        List<Forecast> forecasts = sites.stream()
                .map(site -> new Forecast(observable(site.observable()), nodes.length, runs))
                .toList();
        if (!sites.isEmpty()) {
            var table = new SiteTable(this, scenario.dynamics(timeline.dosedInputs), sites);
            inBlocks(
                    nodes,
                    workers,
                    () -> new Runners(scenario, timeline, table.times, workers),
                    (time, flow, first, count) -> table.copy(time, flow, forecasts, first, count),
                    (runner, k) -> {
                        table.copy(runner.outputs, forecasts, k);
                        runs.note(k, runner);
                    });
        }
        return forecasts;
    }

    /** For a course that has passed {@link #check}. */
    public Trials trials(Course course, double[][] nodes, Workers workers) {
        return new Trials(untreated, treatments.values(), course, nodes, workers);
    }

    /** As {@link Trials#judge}, where there is only one treatment. */
    public double[] judge(Course course, Treatment treatment, double[][] nodes, Workers workers) {
        return trials(course, nodes, workers).judge(treatment);
    }

    /** Runs each node, as {@link Runners#run} does. Runners are costly to make, so blocks pass them on. */
    static void inBlocks(
            double[][] nodes,
            Workers workers,
            Supplier<Runners> newRunners,
            ClosedFormRuns.@Nullable Observer observer,
            ObjIntConsumer<Runner> reader) {
        var idle = new ConcurrentLinkedQueue<Runners>();
        workers.forEach((nodes.length + BLOCK - 1) / BLOCK, block -> {
            Runners runners = Objects.requireNonNullElseGet(idle.poll(), newRunners);
            runners.run(nodes, block * BLOCK, Math.min(nodes.length, (block + 1) * BLOCK), observer, (runner, k) -> {
                workers.checkStop();
                reader.accept(runner, k);
            });
            idle.add(runners);
        });
    }

    static <T> T withinSize(String location, Supplier<T> compile) {
        try {
            return compile.get();
        } catch (TooLargeException e) {
            throw new InvalidInputException(location, "the model is too large to compile: " + e.getMessage());
        }
    }
}
