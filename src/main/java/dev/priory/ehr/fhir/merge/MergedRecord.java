package dev.priory.ehr.fhir.merge;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.read.Claim;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One patient's record while resources are merged into it. It knows which facts each resource gave. */
public final class MergedRecord {

    /** Two values of a covariate for one time are no reason to refuse where they are this near, or this old. */
    private static final double NEAR_VALUES = 0.05;

    private static final double OLD_SECONDS = 365 * 86_400.0;

    private final String id;
    private final CatalogModel model;
    private final TimeAxis axis;
    private final FactComparison comparison;
    private final @Nullable Patient stored;
    /** Those that came from a table or as JSON. */
    private final List<Fact> unsourced;

    /** The covariates' starting values that came from a table or as JSON. */
    private final Map<String, Double> stated;

    private final Map<String, List<Fact>> sourced = new LinkedHashMap<>();
    private @Nullable OffsetDateTime timeZero;
    private boolean changed;

    MergedRecord(String id, @Nullable Patient stored, List<Source> sources, CatalogModel model, TimeAxis axis) {
        this.id = id;
        this.model = model;
        this.axis = axis;
        this.comparison = new FactComparison(model.spec(), axis);
        this.stored = stored;
        this.timeZero = stored == null ? null : stored.timeZero();
        this.unsourced = new ArrayList<>(stored == null ? List.of() : Fact.allOf(stored));
        this.stated = new TreeMap<>(stored == null ? Map.of() : stored.covariates());
        // A fact that is gone went when the record was replaced whole. Resending its resource brings it back.
        var gone = new LinkedHashMap<String, List<Fact>>();
        for (Source source : sources) {
            var kept = new ArrayList<Fact>();
            for (Fact fact : Fact.allOf(source.part())) {
                (unsourced.remove(fact) ? kept : gone.computeIfAbsent(source.resource(), r -> new ArrayList<>()))
                        .add(fact);
            }
            sourced.put(source.resource(), kept);
            if (!kept.isEmpty()) {
                source.part().covariates().forEach(stated::remove);
            }
        }
        gone.forEach((resource, facts) -> facts.forEach(fact -> reclaim(resource, fact)));
    }

    /** The record that replaced a resource's fact may have it still, in other units. */
    private void reclaim(String resource, Fact fact) {
        twinOf(fact).filter(twin -> FactComparison.times(twin).count() == 1).ifPresent(twin -> {
            unsourced.remove(twin);
            Objects.requireNonNull(sourced.get(resource)).add(twin);
        });
    }

    private Optional<Fact> twinOf(Fact fact) {
        return unsourced.stream()
                .filter(other -> comparison.covers(other, fact))
                .findFirst();
    }

    public boolean exists() {
        return stored != null || changed;
    }

    boolean isChanged() {
        return changed;
    }

    @Nullable
    OffsetDateTime timeZero() {
        return timeZero;
    }

    boolean countsFrom(OffsetDateTime zero) {
        return timeZero != null && timeZero.isEqual(zero);
    }

    public Map<String, Double> stated() {
        return stated;
    }

    void startAt(OffsetDateTime zero) {
        timeZero = zero;
        changed = true;
    }

    List<Fact> factsOf(String resource) {
        return sourced.getOrDefault(resource, List.of());
    }

    /** Returns whether the resource had given anything. */
    boolean remove(String resource) {
        boolean any = !factsOf(resource).isEmpty();
        sourced.remove(resource);
        changed |= any;
        return any;
    }

    /** Makes these the resource's facts, and returns whether that changed the record. */
    boolean put(String resource, List<Fact> facts) {
        check(facts);
        List<Fact> old = factsOf(resource);
        if (old.size() == facts.size()
                && facts.stream().allMatch(fact -> old.stream().anyMatch(other -> comparison.covers(other, fact)))) {
            return false;
        }
        var kept = new ArrayList<Fact>();
        var adopted = new ArrayList<Fact>();
        for (Fact fact : facts) {
            Fact twin = twinOf(fact).orElse(null);
            if (twin == null) {
                refuseClash(resource, fact);
                kept.add(fact);
            } else if (FactComparison.times(twin).count() == 1) {
                adopted.add(twin);
            }
        }
        boolean differs = !kept.isEmpty() || !old.isEmpty();
        adopted.stream().filter(unsourced::remove).forEach(kept::add);
        sourced.put(resource, kept);
        changed |= differs;
        return differs;
    }

    private void check(List<Fact> facts) {
        try {
            Subjects.of(id, Fact.patient(Patient.EMPTY, null, facts), model);
        } catch (InvalidInputException e) {
            // Covariates that the model requires are the whole record's concern.
            e.problems().stream()
                    .filter(problem -> !problem.location().startsWith("covariates."))
                    .findFirst()
                    .ifPresent(problem -> {
                        throw new UnreadableException(
                                problem.location().replaceFirst(".*\\.", "") + ": " + problem.message());
                    });
        }
    }

    /** Counting one event twice is a confident wrong number, so what may be the same event, told differently, is refused. */
    private void refuseClash(String resource, Fact fact) {
        if (fact instanceof Fact.Change) {
            if (rivals(resource, fact).findAny().isPresent()) {
                throw new UnreadableException("the patient has another value of this covariate for the same time");
            }
            return;
        }
        if (ofOthers(resource).anyMatch(other -> comparison.areAlike(other, fact))) {
            throw new UnreadableException(
                    "another resource gives the same at the same time, so it may count twice; withdraw one, or send them as one");
        }
        if (unsourced.stream().anyMatch(other -> comparison.mayCover(other, fact))) {
            throw new UnreadableException(
                    "the patient has a different record of this at about the same time, from a table or JSON; remove one, so that it does not count twice");
        }
    }

    private Stream<Fact> ofOthers(String resource) {
        return sourced.entrySet().stream()
                .filter(other -> !other.getKey().equals(resource))
                .flatMap(other -> other.getValue().stream());
    }

    /** The other values that a covariate has for the time of this change. */
    private DoubleStream rivals(String resource, Fact change) {
        ConvertedFact plain = comparison.converted(change);
        return Stream.concat(unsourced.stream(), ofOthers(resource))
                .filter(other -> other.time() == change.time())
                .map(comparison::converted)
                .filter(other -> other.series().equals(plain.series()) && other.value() != plain.value())
                .mapToDouble(ConvertedFact::value);
    }

    /** Whether this is one value of a covariate, and differs from another for its time in a way that matters little. */
    boolean isMinorClash(String resource, List<Fact> facts) {
        if (facts.size() != 1 || !(facts.get(0) instanceof Fact.Change fact)) {
            return false;
        }
        double value = fact.change().value();
        return rivals(resource, fact)
                .anyMatch(other -> fact.time() * axis.unitSeconds() < -OLD_SECONDS
                        || Math.abs(other - value) <= NEAR_VALUES * Math.abs(other));
    }

    /** Where a table or JSON has what this resource denies, and no other resource bears out. Neither is known to be right. */
    Optional<Source.Doubt> contradiction(Source source, List<Source> all) {
        for (Claim denied : source.denied()) {
            for (Fact fact : unsourced) {
                if (FactComparison.times(fact)
                        .anyMatch(time -> comparison.isAbout(denied, fact, time, timeZero)
                                && claims(all).noneMatch(claim -> comparison.isAbout(claim, fact, time, timeZero)))) {
                    return Optional.of(new Source.Doubt(
                            "it takes back a " + denied.series() + " at "
                                    + denied.moment().start()
                                    + " that the patient has from a table or JSON; store the patient without it",
                            true,
                            null));
                }
            }
        }
        return stated.entrySet().stream()
                .map(start -> ConvertedFact.ofCovariate(start.getKey(), start.getValue()))
                .filter(start -> source.denied().stream().anyMatch(denied -> denied.isOf(start))
                        && claims(all).noneMatch(claim -> claim.isOf(start)))
                .findFirst()
                .map(start -> new Source.Doubt(
                        "it takes back a " + start.series() + " that equals the one from a table or JSON",
                        false,
                        null));
    }

    private static Stream<Claim> claims(List<Source> sources) {
        return sources.stream().flatMap(source -> source.claims().stream());
    }

    /** As in a table, a covariate's earliest value holds from the start. These are the ones that each resource gives. */
    private Map<String, Map<String, Double>> startingValues() {
        var values = new HashMap<String, Map<String, Double>>();
        var settled = new HashSet<>(stated.keySet());
        Stream.concat(
                        unsourced.stream().map(fact -> Map.entry("", fact)),
                        sourced.entrySet().stream()
                                .flatMap(own -> own.getValue().stream().map(fact -> Map.entry(own.getKey(), fact))))
                .sorted(Comparator.comparingDouble(given -> given.getValue().time()))
                .forEachOrdered(given -> {
                    if (given.getValue() instanceof Fact.Change first
                            && settled.add(first.change().covariate())
                            && !given.getKey().isEmpty()) {
                        values.computeIfAbsent(given.getKey(), resource -> new TreeMap<>())
                                .put(first.change().covariate(), first.change().value());
                    }
                });
        return values;
    }

    /** The sources, each knowing the starting values that go when it does. */
    List<Source> withStartingValues(List<Source> sources) {
        Map<String, Map<String, Double>> values = startingValues();
        return sources.stream()
                .map(source ->
                        source.with(source.part().withCovariates(values.getOrDefault(source.resource(), Map.of()))))
                .toList();
    }

    public Patient patient() {
        var covariates = new TreeMap<>(stated);
        startingValues().values().forEach(covariates::putAll);
        return Fact.patient(
                (stored == null ? Patient.EMPTY : stored).withCovariates(covariates),
                timeZero,
                Stream.concat(unsourced.stream(), sourced.values().stream().flatMap(List::stream))
                        .toList());
    }
}
