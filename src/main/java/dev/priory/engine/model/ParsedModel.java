package dev.priory.engine.model;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.distribution.Parameter;
import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.expression.Formula;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.DepartureSpec;
import dev.priory.engine.model.spec.ErrorSpec;
import dev.priory.engine.model.spec.EventSpec;
import dev.priory.engine.model.spec.InputSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.ObservableSpec;
import dev.priory.engine.model.spec.ParameterSpec;
import dev.priory.engine.model.spec.PublishedSpec;
import dev.priory.engine.model.spec.StateSpec;
import dev.priory.engine.model.spec.TransitSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model whose fields are complete and whose formulas parse. What their names mean is up to a {@link Scope}. */
final class ParsedModel {
    static final double DEFAULT_TOLERANCE = 1e-7;

    private static final int MOST_PARAMETERS = 500;
    private static final int MOST_STATES = 300;
    private static final int MOST_EVENTS = 1_000;
    private static final int MOST_OTHERS = 100;
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w{0,99}");
    private static final Pattern LABEL = Pattern.compile("\\w[\\w.-]{0,99}");

    record State(LocatedFormula initial, LocatedFormula rate, double scale) {}

    /** The formulas are the lag, the fraction, and then those of the input's pace. */
    record Route(Input input, String state, List<LocatedFormula> formulas) {}

    record Event(EventSpec spec, LocatedFormula when, LocatedFormula delay, Map<String, LocatedFormula> set) {}

    record Reading(
            @Nullable String unit,
            LocatedFormula value,
            @Nullable LocatedFormula sd,
            boolean logScale,
            @Nullable Double wild,
            @Nullable Departure departure) {}

    final ParameterSpace space;

    /** The parameters without a prior, and their values. They are among the constants too. */
    final Map<String, Double> fixed = new LinkedHashMap<>();

    final Map<String, LocatedFormula> constants = new LinkedHashMap<>();
    final Map<String, Covariate> covariates = new LinkedHashMap<>();
    final Map<String, LocatedFormula> definitions = new LinkedHashMap<>();
    final Map<String, State> states = new LinkedHashMap<>();
    final Map<String, Route> inputs = new LinkedHashMap<>();
    final List<Event> events = new ArrayList<>();
    final Map<String, Reading> observables = new LinkedHashMap<>();
    final Map<String, TreatmentSpec> treatments;
    final double tolerance;

    private final Findings findings;
    private final Map<String, String> sectionOf = new HashMap<>();

    /**
     * Adds what is wrong to {@code findings}. The result then still serves to look for more mistakes, and for no more.
     * {@code values} replace the nominals of parameters without a prior.
     */
    ParsedModel(ModelSpec spec, Map<String, Double> values, Findings findings) {
        this.findings = findings;
        Map<String, ParameterSpec> parameters = symbols("parameters", spec.parameters(), Model.MOST_DEFINITIONS);
        parameters.forEach((name, parameter) -> {
            if (parameter.prior() == null && parameter.nominal() != null) {
                fix(name, values.getOrDefault(name, parameter.nominal()));
            }
        });
        parameters.keySet().removeAll(fixed.keySet());
        findings.require(
                parameters.size() <= MOST_PARAMETERS, "parameters", "at most " + MOST_PARAMETERS + " may have a prior");
        var priors = new PriorReader(parameters, findings.entries("mixtures", spec.mixtures(), MOST_OTHERS), findings);
        Gaussian correlated = CorrelationReader.read(spec.correlations(), parameters, findings);
        space = findings.isEmpty() ? priors.space(correlated) : standIn(parameters.keySet());
        checkPublished(spec.published());
        symbols("constants", spec.constants(), Model.MOST_DEFINITIONS)
                .forEach((name, text) -> constants.put(name, findings.formula("constants." + name, text)));
        symbols("covariates", spec.covariates(), MOST_OTHERS).forEach(this::readCovariate);
        symbols("definitions", spec.definitions(), Model.MOST_DEFINITIONS)
                .forEach((name, text) -> definitions.put(name, findings.formula("definitions." + name, text)));
        symbols("states", spec.states(), MOST_STATES).forEach(this::readState);
        findings.entries("inputs", spec.inputs(), MOST_OTHERS).forEach(this::readInput);
        findings.entries("events", spec.events(), MOST_EVENTS).forEach(this::readEvent);
        findings.entries("observables", spec.observables(), Model.MOST_OBSERVABLES)
                .forEach(this::readObservable);
        findings.require(
                spec.observables() != null && !spec.observables().isEmpty(),
                "observables",
                "a model needs at least one observable");
        treatments = findings.entries("treatments", spec.treatments(), MOST_OTHERS);
        tolerance = spec.tolerance() == null ? DEFAULT_TOLERANCE : spec.tolerance();
        findings.require(tolerance >= 1e-12 && tolerance <= 1e-2, "tolerance", "must lie between 1e-12 and 0.01");
    }

    private void checkPublished(@Nullable PublishedSpec published) {
        if (published != null) {
            findings.require(
                    published.source() != null && !published.source().isBlank(),
                    "published.source",
                    "is required: where the population's values come from");
            findings.require(
                    published.patients() != null && published.patients() >= 1,
                    "published.patients",
                    "is required: how many patients it was fitted to, 1 or more");
            findings.require(
                    space.dimension() > 0,
                    "published",
                    "needs a parameter with a prior; give each the published variability between patients");
        }
    }

    /** Whether a formula outside the treatments uses {@code t}. */
    boolean namesTime() {
        var sources = new ArrayList<>(definitions.values());
        states.values().forEach(state -> sources.addAll(List.of(state.initial(), state.rate())));
        inputs.values().forEach(route -> sources.addAll(route.formulas()));
        events.forEach(event -> sources.add(event.when()));
        observables
                .values()
                .forEach(reading -> sources.addAll(
                        List.of(reading.value(), Objects.requireNonNullElse(reading.sd(), reading.value()))));
        return sources.stream()
                .flatMap(source -> source.formula().names().stream())
                .anyMatch(use -> use.name().equals("t"));
    }

    /** Inputs and treatments never appear in formulas, so their names may be freer. */
    static void checkLabel(String location, String name, Findings findings) {
        findings.require(
                LABEL.matcher(name).matches(), location, "a name here has up to 100 letters, digits, '_', '-' and '.'");
    }

    private static ParameterSpace standIn(Set<String> names) {
        return new ParameterSpace(
                names.stream().map(name -> new Parameter(name, null, 0, 0, 0)).toList(), Map.of(), List.of(), null);
    }

    private <T> Map<String, T> symbols(String section, @Nullable Map<String, @Nullable T> specs, int most) {
        Map<String, T> entries = findings.entries(section, specs, most);
        for (String name : entries.keySet()) {
            checkName(section + "." + name, name);
            findings.require(
                    !Model.RESERVED.contains(name),
                    section + "." + name,
                    "'" + name + "' has a fixed meaning in formulas; choose another name");
            String other = sectionOf.putIfAbsent(name, section);
            findings.require(
                    other == null,
                    section + "." + name,
                    "'" + name + "' is already declared under " + other + "; rename one of them");
        }
        return entries;
    }

    private void checkName(String location, String name) {
        findings.require(
                NAME.matcher(name).matches(),
                location,
                "a name has up to 100 letters, digits and '_', and does not start with a digit");
    }

    private void fix(String name, double value) {
        fixed.put(name, value);
        constants.put(
                name, new LocatedFormula("parameters." + name, String.valueOf(value), new Formula.Literal(value, 1)));
    }

    private void readCovariate(String name, CovariateSpec spec) {
        if (spec.defaultValue() != null) {
            findings.number("covariates." + name + ".default", spec.defaultValue());
        }
        covariates.put(
                name, new Covariate(name, spec.unit(), spec.defaultValue(), Boolean.TRUE.equals(spec.interpolate())));
    }

    private void readState(String name, StateSpec spec) {
        String at = "states." + name;
        double scale = spec.scale() == null ? 0 : findings.positive(at + ".scale", spec.scale());
        states.put(
                name,
                new State(
                        findings.formula(at + ".initial", spec.initial()),
                        findings.formula(at + ".rate", spec.rate()),
                        scale));
    }

    private void readInput(String name, InputSpec spec) {
        String at = "inputs." + name;
        checkLabel(at, name, findings);
        if (spec.state() == null) {
            findings.add(at + ".state", "is required: the state that receives the doses");
        } else {
            findings.known(at + ".state", "state", spec.state(), states.keySet());
        }
        var formulas = new ArrayList<LocatedFormula>();
        formulas.add(findings.formula(at + ".lag", Objects.requireNonNullElse(spec.lag(), "0")));
        formulas.add(findings.formula(at + ".fraction", Objects.requireNonNullElse(spec.fraction(), "1")));
        TransitSpec transit = spec.transit();
        findings.require(
                Stream.of(spec.duration(), spec.rate(), transit)
                                .filter(Objects::nonNull)
                                .count()
                        <= 1,
                at,
                "has at most one of duration, rate and transit; several inputs may feed the same state");
        Input.Pace pace = Input.Pace.AT_ONCE;
        if (spec.duration() != null) {
            pace = Input.Pace.DURATION;
            formulas.add(findings.formula(at + ".duration", spec.duration()));
        } else if (spec.rate() != null) {
            pace = Input.Pace.RATE;
            formulas.add(findings.formula(at + ".rate", spec.rate()));
        } else if (transit != null) {
            pace = Input.Pace.TRANSIT;
            formulas.add(findings.formula(at + ".transit.compartments", transit.compartments()));
            formulas.add(findings.formula(at + ".transit.meanTime", transit.meanTime()));
        }
        inputs.put(
                name,
                new Route(new Input(name, spec.unit(), pace), Objects.requireNonNullElse(spec.state(), ""), formulas));
    }

    private void readEvent(String name, EventSpec spec) {
        String at = "events." + name;
        checkLabel(at, name, findings);
        findings.require(
                spec.set() != null && !spec.set().isEmpty(), at + ".set", "is required: a new value for a state");
        var set = new LinkedHashMap<String, LocatedFormula>();
        findings.entries(at + ".set", spec.set(), MOST_STATES).forEach((state, text) -> {
            String where = at + ".set." + state;
            if (sectionOf.containsKey(state) && !states.containsKey(state)) {
                findings.add(where, "an event can set only states; make '" + state + "' a state with the rate 0");
            } else if (findings.known(where, "state", state, states.keySet())) {
                set.put(state, findings.formula(where, text));
            }
        });
        events.add(new Event(
                spec,
                findings.formula(at + ".when", spec.when()),
                findings.formula(at + ".delay", Objects.requireNonNullElse(spec.delay(), "0")),
                set));
    }

    private void readObservable(String name, ObservableSpec spec) {
        String at = "observables." + name;
        checkName(at, name);
        ErrorSpec error = spec.error();
        String scale = error == null || error.scale() == null ? "linear" : error.scale();
        findings.known(at + ".error.scale", "scale", scale, List.of("linear", "log"));
        LocatedFormula value = findings.formula(at + ".value", spec.value());
        LocatedFormula sd = error == null ? null : findings.formula(at + ".error.sd", error.sd());
        Double wild = error == null ? null : error.wild();
        findings.require(
                wild == null || (wild > 0 && wild <= Observable.MOST_WILD),
                at + ".error.wild",
                "must be a share above 0, and at most " + Observable.MOST_WILD);
        DepartureSpec departure = error == null ? null : error.departure();
        observables.put(
                name,
                new Reading(
                        spec.unit(),
                        value,
                        sd,
                        scale.equals("log"),
                        wild,
                        departure == null ? null : departure(at + ".error.departure", departure)));
    }

    private Departure departure(String at, DepartureSpec spec) {
        double share = findings.positive(at + ".share", spec.share());
        findings.require(
                !(share > Departure.LARGEST_SHARE), at + ".share", "must be at most " + Departure.LARGEST_SHARE);
        return new Departure(share, findings.positive(at + ".time", spec.time()));
    }
}
