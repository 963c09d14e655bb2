package dev.priory.engine.model;

import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.report.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked treatment of one model. It keeps its compiled code, so reuse the object. */
public final class Treatment {
    final TreatmentSpec spec;
    final List<Dose> doses = new ArrayList<>();

    /** Gives the verdict. */
    final Scenario trial;

    /** Gives the observables under the treatment. */
    final Scenario trajectory;

    /** If above 0, the trial is the untreated run until this time, and depends on all that run's covariates. */
    final double start;

    /** Locations in {@code findings} start with {@code at}. */
    Treatment(Scenario untreated, TreatmentSpec spec, String at, Findings findings) {
        this.spec = spec;
        ParsedModel model = untreated.model;
        var replacements = new LinkedHashMap<String, LocatedFormula>();
        List<String> settable = Stream.concat(model.constants.keySet().stream(), model.definitions.keySet().stream())
                .toList();
        findings.entries(at + ".set", spec.set(), Math.max(settable.size(), 100))
                .forEach((name, text) -> {
                    String where = at + ".set." + name;
                    if (model.space.names().contains(name)
                            || model.states.containsKey(name)
                            || model.covariates.containsKey(name)) {
                        findings.add(
                                where,
                                "a treatment can set only constants and definitions; give the model a constant, such as a factor on '"
                                        + name + "', and set that");
                    } else if (findings.known(where, "constant or definition", name, settable)) {
                        replacements.put(name, findings.formula(where, text));
                    }
                });
        var own = new Findings();
        trial = new Scenario(model, replacements, findings.formula(at + ".success", spec.success()), own);
        trajectory = replacements.isEmpty() ? untreated : new Scenario(model, replacements, null, own);
        for (Problem problem : own.problems()) {
            if (problem.location().startsWith(at + ".")) {
                findings.add(problem.location(), problem.message());
            } else if (findings.problems().stream().noneMatch(problem::equals)) {
                findings.add(
                        at + ".set", "with these replacements, " + problem.location() + " fails: " + problem.message());
            }
        }
        readDoses(spec.doses() == null ? List.of() : spec.doses(), at, findings);
        boolean alike = replacements.isEmpty()
                && model.covariates.values().stream().filter(untreated::uses).allMatch(trial::uses);
        start = alike ? doses.stream().mapToDouble(Dose::time).reduce(trial.firstRead, Math::min) : 0;
    }

    public List<Dose> doses() {
        return List.copyOf(doses);
    }

    /** The last time that the success condition looks at. Infinite where that depends on the patient. */
    public double end() {
        return trial.lastRead;
    }

    /** The course with this treatment's doses added. */
    Course appliedTo(Course course) {
        return new Course(
                course.covariates(),
                course.covariateChanges(),
                Stream.concat(course.doses().stream(), doses.stream()).toList(),
                course.resets());
    }

    private void readDoses(List<@Nullable DoseSpec> specs, String at, Findings findings) {
        var incomplete = new Findings();
        for (int i = 0; i < specs.size(); i++) {
            String where = at + ".doses[" + i + "]";
            DoseSpec spec = Objects.requireNonNullElse(specs.get(i), new DoseSpec(null, null, null, null, null, null));
            incomplete.require(spec.input() != null, where + ".input", "is required");
            doses.add(Dose.of(
                    incomplete.number(where + ".time", spec.time()),
                    Objects.requireNonNullElse(spec.input(), ""),
                    incomplete.number(where + ".amount", spec.amount()),
                    spec.duration(),
                    null,
                    spec.count(),
                    spec.interval(),
                    Dose.Past.NONE));
        }
        incomplete.problems().forEach(problem -> findings.add(problem.location(), problem.message()));
        if (incomplete.isEmpty()) {
            new SubjectCheck(trial, findings).doses(at + ".doses", doses);
        }
    }
}
