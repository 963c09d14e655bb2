package dev.priory.ehr.fhir;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.CovariateChange;
import dev.priory.engine.model.InvalidInputException;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.population.Patient;
import dev.priory.population.Subjects;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One patient's record while resources are merged into it. It knows which facts each resource gave. */
final class Chart {
    private static final double SAME_SAMPLE_SECONDS = 60;
    /** A dose that a table has at its planned time may be charted this much earlier or later. */
    private static final double SAME_DOSE_SECONDS = 2 * 3600;

    /** A fact in the model's units. Facts of one series differ in what they are about only by time. */
    private record Plain(String series, double value, String manner) {}

    private final String id;
    private final CatalogModel model;
    private final TimeAxis axis;
    private final @Nullable Patient stored;
    /** Those that came from a table or as JSON. */
    private final List<Fact> unsourced;

    private final Map<String, List<Fact>> sourced = new LinkedHashMap<>();
    private @Nullable OffsetDateTime timeZero;
    private boolean changed;

    Chart(String id, @Nullable Patient stored, List<Source> sources, CatalogModel model, TimeAxis axis) {
        this.id = id;
        this.model = model;
        this.axis = axis;
        this.stored = stored;
        this.timeZero = stored == null ? null : stored.timeZero();
        this.unsourced = new ArrayList<>(stored == null ? List.of() : Fact.allOf(stored));
        // A fact that is gone went when the record was replaced whole. Resending its resource brings it back.
        for (Source source : sources) {
            var kept = new ArrayList<>(Fact.allOf(source.part()));
            kept.removeIf(fact -> !unsourced.remove(fact));
            sourced.put(source.resource(), kept);
        }
    }

    boolean exists() {
        return stored != null || changed;
    }

    boolean isStored() {
        return stored != null;
    }

    boolean isChanged() {
        return changed;
    }

    @Nullable
    OffsetDateTime timeZero() {
        return timeZero;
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
                && facts.stream().allMatch(fact -> old.stream().anyMatch(other -> covers(other, fact)))) {
            return false;
        }
        var kept = new ArrayList<Fact>();
        var adopted = new ArrayList<Fact>();
        for (Fact fact : facts) {
            Fact twin = unsourced.stream()
                    .filter(other -> covers(other, fact))
                    .findFirst()
                    .orElse(null);
            if (twin == null) {
                refuseClash(resource, fact);
                kept.add(fact);
            } else if (times(twin).count() == 1) {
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
        Plain plain = plain(fact);
        if (fact instanceof Fact.Change) {
            if (Stream.concat(
                            unsourced.stream(),
                            sourced.entrySet().stream()
                                    .filter(other -> !other.getKey().equals(resource))
                                    .flatMap(other -> other.getValue().stream()))
                    .anyMatch(other -> other.time() == fact.time()
                            && plain(other).series().equals(plain.series())
                            && plain(other).value() != plain.value())) {
                throw new UnreadableException("the patient has another value of this covariate for the same time");
            }
            return;
        }
        double margin = (fact instanceof Fact.Dosing ? SAME_DOSE_SECONDS : SAME_SAMPLE_SECONDS) / axis.unitSeconds();
        for (Fact other : unsourced) {
            if (plain(other).series().equals(plain.series())
                    && fact.time() > other.time() - margin
                    && fact.time() < times(other).max().orElseThrow() + margin) {
                throw new UnreadableException(
                        "the patient has a different record of this at about the same time, from a table or JSON; remove one, so that it does not count twice");
            }
        }
    }

    /** Whether {@code fact} is {@code other}, or one of its repeats. */
    private boolean covers(Fact other, Fact fact) {
        if (other.getClass() != fact.getClass() || times(other).noneMatch(time -> close(time, fact.time()))) {
            return false;
        }
        Plain one = plain(other);
        Plain two = plain(fact);
        return one.series().equals(two.series())
                && one.manner().equals(two.manner())
                && close(one.value(), two.value());
    }

    private static boolean close(double one, double other) {
        return Math.abs(one - other) <= 1e-9 * Math.max(Math.abs(one), Math.abs(other));
    }

    private static DoubleStream times(Fact fact) {
        if (fact instanceof Fact.Dosing dosing
                && dosing.given().count() != null
                && dosing.given().interval() != null) {
            double interval = dosing.given().interval();
            return IntStream.range(0, dosing.given().count()).mapToDouble(i -> fact.time() + i * interval);
        }
        return DoubleStream.of(fact.time());
    }

    private Plain plain(Fact fact) {
        if (fact instanceof Fact.Sample sample) {
            Patient.Measured m = sample.measured();
            return new Plain(
                    "sample " + m.observable(),
                    convert(m.value(), m.unit(), model.spec().observables(), m.observable()),
                    String.valueOf(m.censored()));
        }
        if (fact instanceof Fact.Dosing dosing) {
            Patient.Given d = dosing.given();
            return new Plain(
                    "dose " + d.input(),
                    convert(d.amount(), d.unit(), model.spec().inputs(), d.input()),
                    String.valueOf(Objects.requireNonNullElse(d.duration(), 0.0).floatValue()));
        }
        CovariateChange change = ((Fact.Change) fact).change();
        return new Plain("covariate " + change.covariate(), change.value(), "");
    }

    private static double convert(
            double value,
            @Nullable String unit,
            @Nullable Map<String, ? extends @Nullable QuantitySpec> specs,
            String name) {
        return Units.conversion(
                        unit,
                        Objects.requireNonNull(Objects.requireNonNull(specs).get(name)))
                .apply(value);
    }

    Patient patient() {
        return Fact.patient(
                stored == null ? Patient.EMPTY : stored,
                timeZero,
                Stream.concat(unsourced.stream(), sourced.values().stream().flatMap(List::stream))
                        .toList());
    }
}
