package dev.priory.engine.model;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.ode.RunEnd;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import java.util.Collection;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges treatments for one course at a set of nodes. Not thread-safe.
 *
 * <p>Until the first of a model's treatments begins, they all run alike, so that lead-in is simulated once. Where it ends
 * follows from the model alone, so a verdict does not depend on which other treatments are judged.
 */
public final class Trials {
    /** Nodes times states, which must be in memory together. */
    private static final long MOST_KEPT = 2_000_000;

    /** What a treatment gives at each node. The verdicts are as from {@link #judge}. */
    public record Results(double[] verdicts, Measures measures) {
        /** Those of some nodes, which may come more than once. */
        public Results select(int[] places) {
            return new Results(Vectors.select(verdicts, places), measures.select(places));
        }

        /** These nodes, and then others under the same treatment. */
        public Results followedBy(Results other) {
            return new Results(Vectors.joined(verdicts, other.verdicts), measures.followedBy(other.measures));
        }
    }

    private final Scenario untreated;
    private final double leadInEnd;
    private final Course course;
    private final double[][] nodes;
    private final Workers workers;

    /** Null until it is needed, and null for each node that fails in it. */
    private @Nullable RunEnd @Nullable [] leadIn;

    Trials(Scenario untreated, Collection<Treatment> ofModel, Course course, double[][] nodes, Workers workers) {
        this.untreated = untreated;
        this.course = course;
        this.nodes = nodes;
        this.workers = workers;
        double[] starts = ofModel.stream()
                .mapToDouble(treatment -> treatment.start)
                .filter(start -> start > 0)
                .sorted()
                .toArray();
        long kept = (long) nodes.length * untreated.model.states.size();
        boolean pays = starts.length > 1 && kept > 0 && kept <= MOST_KEPT && untreated.model.events.isEmpty();
        leadInEnd = pays ? starts[0] : Double.POSITIVE_INFINITY;
    }

    /** For each node, 1 if the treatment succeeds, 0 if it does not, and NaN if the simulation fails. */
    public double[] judge(Treatment treatment) {
        double[] verdicts = new double[nodes.length];
        run(treatment, (runner, k) -> verdicts[k] = runner.verdict());
        return verdicts;
    }

    /** The same verdicts, with the measures that they rest on. */
    public Results measure(Treatment treatment) {
        Timeline timeline = timeline(treatment);
        IntFunction<@Nullable RunEnd> starts = starts(treatment, timeline);
        double[] verdicts = new double[nodes.length];
        Measures measures = Measures.of(
                treatment.trial, timeline, nodes, starts, workers, (runner, k) -> verdicts[k] = runner.verdict());
        // A verdict may have been certain before its run failed.
        int[] failed =
                IntStream.range(0, nodes.length).filter(measures.runs()::failed).toArray();
        Model.inBlocks(
                Vectors.select(nodes, failed),
                workers,
                () -> new Runners(treatment.trial, timeline, new double[0], workers)
                        .startingFrom(i -> starts.apply(failed[i])),
                null,
                (runner, i) -> verdicts[failed[i]] = runner.verdict());
        return new Results(verdicts, measures);
    }

    void run(Treatment treatment, ObjIntConsumer<Runner> reader) {
        Timeline timeline = timeline(treatment);
        IntFunction<@Nullable RunEnd> starts = starts(treatment, timeline);
        Model.inBlocks(
                nodes,
                workers,
                () -> new Runners(treatment.trial, timeline, new double[0], workers).startingFrom(starts),
                null,
                reader);
    }

    private Timeline timeline(Treatment treatment) {
        if (!treatment.trial.startsAtRest && course.doses().stream().anyMatch(dose -> dose.time() < 0)) {
            throw new InvalidInputException(
                    "doses", "under a treatment's replacements, a dose " + SubjectCheck.BEFORE_START);
        }
        Course treated = treatment.appliedTo(treatment.trial.essential(course));
        var findings = new Findings();
        new SubjectCheck(treatment.trial, findings).steadyStates(treated);
        findings.throwIfAny();
        return new Timeline(untreated.model, treated);
    }

    /** Where each node's trial starts, or null for the very beginning. */
    IntFunction<@Nullable RunEnd> starts(Treatment treatment, Timeline treated) {
        if (!(treatment.start >= leadInEnd)) {
            return k -> null;
        }
        var timeline = new Timeline(untreated.model, untreated.essential(course));
        Dynamics before = untreated.dynamics(timeline.dosedInputs);
        int[] sources = treatment.trial.dynamics(treated.dosedInputs).statesIn(before);
        if (sources == null || !before.system.takesSteps()) {
            return k -> null;
        }
        @Nullable RunEnd[] moments = leadIn(timeline);
        return k -> {
            RunEnd moment = moments[k];
            return moment == null ? null : moment.select(sources);
        };
    }

    private @Nullable RunEnd[] leadIn(Timeline timeline) {
        if (leadIn == null) {
            @Nullable RunEnd[] moments = new RunEnd[nodes.length];
            Model.inBlocks(
                    nodes,
                    workers,
                    () -> new Runners(untreated, timeline, new double[] {leadInEnd}, workers),
                    null,
                    (runner, k) -> moments[k] = runner.completed() ? runner.integrator.moment() : null);
            leadIn = moments;
        }
        return leadIn;
    }
}
