package dev.priory.ehr.fhir.merge;

import dev.priory.ehr.fhir.read.Claim;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.TimeAxis;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells whether two facts, whatever their units, are about one event. */
record FactComparison(ModelSpec model, TimeAxis axis) {
    private static final Duration SAME_MOMENT = Duration.ofMinutes(1);

    /** A dose that a table has at its planned time may be charted this much earlier or later. */
    private static final Duration SAME_DOSE = Duration.ofHours(2);

    ConvertedFact converted(Fact fact) {
        return ConvertedFact.of(fact, model);
    }

    /** Its time, and those of its repeats. */
    static DoubleStream times(Fact fact) {
        if (fact instanceof Fact.Dosing dosing
                && dosing.given().count() != null
                && dosing.given().interval() != null) {
            double interval = dosing.given().interval();
            return IntStream.range(0, dosing.given().count()).mapToDouble(i -> fact.time() + i * interval);
        }
        return DoubleStream.of(fact.time());
    }

    /** Whether {@code fact} is {@code other}, or one of its repeats. */
    boolean covers(Fact other, Fact fact) {
        return other.getClass() == fact.getClass()
                && times(other).anyMatch(time -> ConvertedFact.close(time, fact.time()))
                && converted(other).isSameAs(converted(fact));
    }

    /** Whether they say the same of the same moment. */
    boolean areAlike(Fact other, Fact fact) {
        return Math.abs(other.time() - fact.time()) < axis.lengthOf(SAME_MOMENT)
                && converted(other).isSameAs(converted(fact));
    }

    /** Whether {@code fact} may be {@code other} or one of its repeats, with another value or at a slightly different time. */
    boolean mayCover(Fact other, Fact fact) {
        return converted(other).series().equals(converted(fact).series())
                && fact.time() > other.time() - margin(fact)
                && fact.time() < times(other).max().orElseThrow() + margin(fact);
    }

    /** Whether the claim is about this fact, or about its repeat at {@code time}. */
    boolean isAbout(Claim claim, Fact fact, double time, @Nullable OffsetDateTime timeZero) {
        if (timeZero == null || !claim.isOf(converted(fact))) {
            return false;
        }
        double from = axis.timeOf(claim.moment(), timeZero);
        return claim.moment().wholeDay()
                ? time >= from && time < from + axis.lengthOf(Duration.ofDays(1))
                : Math.abs(time - from) < margin(fact);
    }

    private double margin(Fact fact) {
        return axis.lengthOf(fact instanceof Fact.Dosing ? SAME_DOSE : SAME_MOMENT);
    }
}
