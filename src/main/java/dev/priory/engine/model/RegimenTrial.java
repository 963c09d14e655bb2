package dev.priory.engine.model;

import dev.priory.engine.expression.Formula;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A treatment whose doses are left open, compiled once for any regimen. A regimen is one {@link Dose} with its repeats.
 * Its times have names in the formulas, and reach the compiled code as covariates do. Thread-safe.
 */
public final class RegimenTrial {
    private static final int BLOCK = 128;

    /** What a node costs in a {@link DoseBracketing}, and for one amount in closed form, counted in integrations. */
    private static final double BRACKETING_COST = 3;

    private static final double CLOSED_FORM_COST = 0.02;

    private static final Map<String, ToDoubleFunction<Dose>> TIMES = Map.of(
            "firstDose",
            Dose::time,
            "lastDose",
            Dose::lastTime,
            "doseInterval",
            Dose::interval,
            "courseEnd",
            dose -> dose.time() + dose.count() * dose.interval());

    /** What is asked of every regimen. It succeeds where both {@code success} and {@code safety} hold. */
    public record Goal(
            Map<String, String> set,
            String success,
            @Nullable String safety) {
        private String whole() {
            return safety == null ? success : "(" + success + ") and (" + safety + ")";
        }

        private TreatmentSpec spec(String condition) {
            return new TreatmentSpec(null, new LinkedHashMap<String, @Nullable String>(set), condition, null);
        }
    }

    /** For each amount and node, 1, 0 or NaN as from {@link Model#judge}. {@code unsafe} is null without a safety limit. */
    public record Verdicts(float[][] success, float @Nullable [][] unsafe) {}

    private final Model model;
    private final Goal goal;
    private final ParsedModel blueprint;
    private final Scenario untreated;
    private final Treatment open;
    private final List<String> namesUsed;
    private final List<Condition> conditions = new ArrayList<>();

    private RegimenTrial(Model model, Goal goal) {
        this.model = model;
        this.goal = goal;
        var findings = new Findings();
        blueprint = new ParsedModel(model.spec(), model.fixedParameters(), findings);
        namesUsed = declareTimes(findings);
        findings.throwIfAny();
        untreated = new Scenario(blueprint, Map.of(), null, findings);
        open = checked(goal);
        Lowered lowered = lowered();
        int first = 0;
        for (String text : Stream.of(goal.success(), goal.safety())
                .filter(Objects::nonNull)
                .toList()) {
            var part = new Success(findings.formula("", text), lowered, findings);
            conditions.add(new Condition(part, lowered, first));
            first += part.measures.size();
        }
    }

    /** Throws {@link InvalidInputException} with the mistakes, located at the fields of the goal. */
    public static RegimenTrial of(Model model, Goal goal) {
        return Model.withinSize("success", () -> new RegimenTrial(model, goal));
    }

    /** The treatment with the regimen's times left open. It has no doses, and cannot be judged by itself. */
    public Treatment open() {
        return open;
    }

    /** The regimen with this amount. One with a rate is given by a pump, which runs for amount / rate whatever the fraction. */
    public static Dose withAmount(Dose regimen, double amount) {
        boolean pumped = regimen.rate() > 0 && Double.isFinite(regimen.rate());
        return new Dose(
                regimen.time(),
                regimen.input(),
                amount,
                pumped ? amount / regimen.rate() : regimen.duration(),
                regimen.count(),
                regimen.interval(),
                Dose.Past.NONE,
                pumped ? 0 : regimen.rate());
    }

    /** The treatment that a prediction takes to judge this one regimen. */
    public TreatmentSpec treatment(Dose regimen) {
        Goal filled = filledIn(regimen);
        return new TreatmentSpec(
                List.of(new DoseSpec(
                        regimen.time(),
                        regimen.input(),
                        regimen.amount(),
                        regimen.hasOwnPace() ? regimen.duration() : null,
                        regimen.count(),
                        regimen.interval() == 0 ? null : regimen.interval())),
                filled.set().isEmpty() ? null : new LinkedHashMap<String, @Nullable String>(filled.set()),
                filled.whole(),
                null);
    }

    /** Throws {@link InvalidInputException} where a prediction would refuse this regimen. Its time is located at {@code start}. */
    public void check(Course course, Dose regimen) {
        var findings = new Findings();
        findings.require(
                regimen.interval() > 0 || !(namesUsed.contains("doseInterval") || namesUsed.contains("courseEnd")),
                "intervals",
                "are required, since doseInterval or courseEnd is used");
        new SubjectCheck(open.trial, findings).doses("", List.of(regimen));
        InvalidInputException.throwIfAny(findings.problems().stream()
                .map(p -> new Problem(
                        p.location()
                                .replace("[0].time", "start")
                                .replace("[0].interval", "intervals")
                                .replace("[0].", ""),
                        p.message()))
                .toList());
        // Without nodes, this only checks that the course suits the replacements.
        model.judge(course, checked(filledIn(regimen)), new double[0][], Workers.of(1));
    }

    /** Judges a checked regimen with each of the ascending {@code amounts} in place of its own. */
    public Verdicts judge(Course course, Dose regimen, double[] amounts, double[][] nodes, Workers workers) {
        var verdicts = new Verdicts(
                new float[amounts.length][nodes.length],
                goal.safety() == null ? null : new float[amounts.length][nodes.length]);
        var timelines = new ArrayList<Timeline>();
        for (double amount : amounts) {
            timelines.add(new Timeline(blueprint, with(course, regimen, amount)));
        }
        DoseMonotonicity response = Model.withinSize("success", () -> {
            open.trial.dynamics(timelines.get(0).dosedInputs);
            Lowered lowered = lowered();
            Lowered.Route route = lowered.routes.get(timelines.get(0).inputs.indexOf(regimen.input()));
            return response(with(course, regimen, 0), nodes).under(route, lowered.scope, regimen);
        });
        ClosedFormRuns closedForm = ClosedFormRuns.of(open.trial, timelines.get(amounts.length - 1), new double[0]);
        if (response == DoseMonotonicity.UNKNOWN
                || (closedForm != null
                        && amounts.length * (CLOSED_FORM_COST + closedForm.unsoundShare(nodes)) < BRACKETING_COST)) {
            for (int a = 0; a < amounts.length; a++) {
                simulateAll(timelines.get(a), nodes, verdicts, a, workers);
            }
            return verdicts;
        }
        workers.forEach((nodes.length + BLOCK - 1) / BLOCK, block -> {
            var ladder = new DoseBracketing(
                    amounts,
                    response,
                    blueprint.tolerance,
                    conditions,
                    a -> new Runner(open.trial, timelines.get(a), new double[0]).heed(workers));
            for (int k = block * BLOCK; k < Math.min(nodes.length, (block + 1) * BLOCK); k++) {
                workers.checkStop();
                ladder.climb(nodes[k]);
                for (int a = 0; a < amounts.length; a++) {
                    enter(verdicts, a, k, ladder.verdicts[0][a], goal.safety() == null ? 1 : ladder.verdicts[1][a]);
                }
            }
        });
        return verdicts;
    }

    /** The measures of the goal's conditions under one checked regimen. */
    public Measures measure(Course course, Dose schedule, double amount, double[][] nodes, Workers workers) {
        return Measures.of(open.trial, new Timeline(blueprint, with(course, schedule, amount)), nodes, workers);
    }

    DoseMonotonicity response(Course course, double[][] nodes) {
        if (!conditions.stream().allMatch(condition -> condition.decidesBoxes)) {
            return DoseMonotonicity.UNKNOWN;
        }
        var findings = new Findings();
        Lowered lowered = lowered();
        var whole = new Success(findings.formula("", goal.whole()), lowered, findings);
        return DoseMonotonicity.of(blueprint, lowered, whole.measures, course, nodes);
    }

    private void simulateAll(Timeline timeline, double[][] nodes, Verdicts verdicts, int amount, Workers workers) {
        Model.inBlocks(
                nodes, workers, () -> new Runners(open.trial, timeline, new double[0], workers), null, (runner, k) -> {
                    double[] parts = {Double.NaN, goal.safety() == null ? 1 : Double.NaN};
                    for (int c = 0; c < conditions.size() && runner.completed(); c++) {
                        double[] memory = runner.scratch(conditions.get(c).slots);
                        conditions.get(c).load(memory, runner);
                        parts[c] = conditions.get(c).at(memory, runner.measures);
                    }
                    enter(verdicts, amount, k, parts[0], parts[1]);
                });
    }

    private static void enter(Verdicts verdicts, int amount, int node, double works, double safe) {
        verdicts.success()[amount][node] = (float) (works == 1 ? safe : works);
        float[][] unsafe = verdicts.unsafe();
        if (unsafe != null) {
            unsafe[amount][node] = (float) (1 - safe);
        }
    }

    private Course with(Course course, Dose regimen, double amount) {
        var covariates = new HashMap<>(course.covariates());
        namesUsed.forEach(name -> covariates.put(name, time(name, regimen)));
        var doses = new ArrayList<>(course.doses());
        doses.add(withAmount(regimen, amount));
        return new Course(covariates, course.covariateChanges(), doses, course.resets());
    }

    /** Makes a covariate of each of the regimen's times, and returns those that the goal uses. */
    private List<String> declareTimes(Findings findings) {
        var taken = new ArrayList<>(blueprint.space.names());
        Stream.of(
                        blueprint.constants,
                        blueprint.covariates,
                        blueprint.definitions,
                        blueprint.states,
                        blueprint.observables)
                .forEach(section -> taken.addAll(section.keySet()));
        var texts = new LinkedHashMap<>(Map.of("success", goal.success()));
        texts.put("safety", Objects.requireNonNullElse(goal.safety(), "true"));
        goal.set().forEach((name, text) -> texts.put("set." + name, text));
        var used = new ArrayList<String>();
        texts.forEach((location, text) -> {
            for (Formula.Name use : findings.formula(location, text).formula().names()) {
                if (TIMES.containsKey(use.name())) {
                    used.add(use.name());
                    findings.require(
                            !taken.contains(use.name()),
                            location,
                            "'" + use.name()
                                    + "' is both a time of the regimen and a name in the model; write it without that name");
                }
            }
        });
        // Those that are not used stay known for the sake of suggestions, and nothing reads them.
        TIMES.keySet().stream()
                .sorted()
                .filter(name -> !taken.contains(name))
                .forEach(name -> blueprint.covariates.put(name, new Covariate(name, null, null, false)));
        return List.copyOf(Set.copyOf(used));
    }

    /** Checks each condition alone, so that a mistake has its own field and position, and then the two together. */
    private Treatment checked(Goal written) {
        var findings = new Findings();
        treatment(written.spec(written.success()), "success", findings);
        if (written.safety() != null) {
            treatment(written.spec(written.safety()), "safety", findings);
        }
        findings.throwIfAny();
        Treatment whole = treatment(written.spec(written.whole()), "safety", findings);
        findings.throwIfAny();
        return whole;
    }

    private Treatment treatment(TreatmentSpec spec, String field, Findings findings) {
        var own = new Findings();
        var treatment = new Treatment(untreated, spec, "", own);
        own.problems()
                .forEach(p -> findings.add(
                        p.location().equals(".success") ? field : p.location().substring(1), p.message()));
        return treatment;
    }

    private Lowered lowered() {
        var findings = new Findings();
        var replacements = new LinkedHashMap<String, LocatedFormula>();
        goal.set().forEach((name, text) -> replacements.put(name, findings.formula(name, text)));
        return new Lowered(blueprint, replacements, findings);
    }

    private Goal filledIn(Dose regimen) {
        var set = new LinkedHashMap<String, String>();
        goal.set().forEach((name, text) -> set.put(name, filledIn(text, regimen)));
        return new Goal(
                set,
                filledIn(goal.success(), regimen),
                goal.safety() == null ? null : filledIn(goal.safety(), regimen));
    }

    private static String filledIn(String formula, Dose regimen) {
        var text = new StringBuilder(formula);
        List<Formula.Name> uses = Formula.parse(formula).names();
        for (int i = uses.size() - 1; i >= 0; i--) {
            Formula.Name use = uses.get(i);
            if (TIMES.containsKey(use.name())) {
                double time = time(use.name(), regimen);
                String number = BigDecimal.valueOf(time).stripTrailingZeros().toPlainString();
                int from = use.position() - 1;
                text.replace(from, from + use.name().length(), time < 0 ? "(" + number + ")" : number);
            }
        }
        return text.toString();
    }

    private static double time(String name, Dose regimen) {
        return Objects.requireNonNull(TIMES.get(name)).applyAsDouble(regimen);
    }
}
