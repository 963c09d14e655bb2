package dev.priory.prediction;

import dev.priory.engine.advice.MeasurementAdvisor.Candidate;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.patient.Site;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Readings of one observable that could be taken, one at each time. */
public record CandidateReadings(
        @Nullable String observable,
        @Nullable List<Double> times,
        @Nullable Range timeRange,
        @Nullable Double sd,
        @Nullable Double lowerLimit,
        @Nullable Double upperLimit) {

    /** Mistakes are located below {@code at}. */
    List<Candidate> checked(Model model, String at, int most) {
        Observable measured = model.observable(Choices.one(
                at + ".observable",
                "observable",
                observable,
                model.observables().keySet()));
        List<Double> moments = Range.values(at + ".time", times, timeRange, most);
        var problems = new ArrayList<Problem>();
        model.checkTimes(moments).stream()
                .limit(1)
                .forEach(p ->
                        problems.add(new Problem(Range.location(at + ".time", timeRange), "a time " + p.message())));
        if (sd == null && !measured.hasError()) {
            problems.add(
                    new Problem(at + ".sd", "is required, because the model gives '" + measured.name() + "' no error"));
        }
        if (sd != null && !(sd > 0 && Double.isFinite(sd))) {
            problems.add(new Problem(at + ".sd", "must be above 0"));
        }
        if (upperLimit != null && lowerLimit != null && !(upperLimit > lowerLimit)) {
            problems.add(new Problem(at + ".upperLimit", "must be above lowerLimit"));
        }
        checkLimit(at + ".lowerLimit", lowerLimit, measured, problems);
        checkLimit(at + ".upperLimit", upperLimit, measured, problems);
        InvalidInputException.throwIfAny(problems);
        return moments.stream()
                .map(time -> new Candidate(new Site(measured.name(), time), sd, lowerLimit, upperLimit))
                .toList();
    }

    private static void checkLimit(
            String location, @Nullable Double limit, Observable measured, List<Problem> problems) {
        if (limit != null && !Double.isFinite(measured.toErrorScale(limit))) {
            problems.add(new Problem(
                    location,
                    measured.logScale()
                            ? "must be above 0, as the error is on the logarithm"
                            : "must be a finite number"));
        }
    }
}
