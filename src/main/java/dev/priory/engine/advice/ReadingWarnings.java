package dev.priory.engine.advice;

import dev.priory.engine.advice.MeasurementAdvisor.Question;
import dev.priory.engine.advice.MeasurementAdvisor.Weighed;
import dev.priory.engine.advice.MeasurementRanking.RankedReading;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The reasons not to trust a ranking of readings, beyond those that concern the posterior. */
final class ReadingWarnings {
    /** In bits: the entropy of a rate of 0.01. */
    private static final double NEARLY_CERTAIN = 0.08;

    /** In bits. Less information than this is not worth doubting. */
    private static final double NOTABLE = 0.01;

    /** A value below this share of the largest in sight may well be below an assay's limit. */
    private static final double TRACE = 0.01;

    private ReadingWarnings() {}

    /** {@code ranked} has the best first. */
    static List<Warning> about(Subject subject, Question question, List<Weighed> ranked, double entropy) {
        var warnings = new ArrayList<Warning>();
        if (entropy < NEARLY_CERTAIN) {
            warnings.add(Warning.of(
                    WarningCode.OUTCOME_NEARLY_CERTAIN,
                    "The success rate is within 1%% of 0 or of 1, so no reading is expected to tell much more."));
        }
        for (Weighed one : ranked) {
            RankedReading reading = one.reading();
            if (one.undefined() > 1e-6) {
                warnings.add(Warning.of(
                        WarningCode.FAILED_SIMULATIONS,
                        "'%s' is undefined at time %s for %.3g%% of the posterior. %s",
                        one.candidate().site().observable(),
                        one.candidate().site().time(),
                        100 * one.undefined(),
                        reading == null ? "That reading is left out." : "The reading tells nothing about that part."));
            }
            if (reading != null) {
                Stream.of(
                                fewNodes(reading),
                                one.unlimited() ? trace(reading, subject, ranked) : Optional.<Warning>empty(),
                                inThePast(reading, subject),
                                withheld(reading, question))
                        .flatMap(Optional::stream)
                        .forEach(warnings::add);
            }
        }
        return Warning.firstOfEachCode(warnings);
    }

    private static Optional<Warning> fewNodes(RankedReading reading) {
        return reading.effectiveSampleSize() >= PatientWarnings.FEW_NODES || reading.information() < NOTABLE
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.FEW_NODES_AFTER_READING,
                        "After a reading of '%s' at time %s the posterior would rest on about %.1f nodes. A reading that singles out a node seems to settle the outcome, so its information may be too high.",
                        reading.observable(),
                        reading.time(),
                        reading.effectiveSampleSize()));
    }

    private static Optional<Warning> trace(RankedReading reading, Subject subject, List<Weighed> ranked) {
        double largest = DoubleStream.concat(
                        subject.measurements().stream()
                                .filter(measured -> measured.observable().equals(reading.observable()))
                                .mapToDouble(Measurement::value),
                        ranked.stream()
                                .flatMap(one -> Optional.ofNullable(one.reading()).stream())
                                .filter(other -> other.observable().equals(reading.observable()))
                                .mapToDouble(RankedReading::median))
                .max()
                .orElse(0);
        return reading.information() < NOTABLE || Math.abs(reading.median()) >= TRACE * largest
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.NO_LOWER_LIMIT,
                        "'%s' is about %.2g at time %s, and the model's error shrinks with the value, so even traces count as exact. Give the assay's lowerLimit.",
                        reading.observable(),
                        reading.median(),
                        reading.time()));
    }

    private static Optional<Warning> inThePast(RankedReading reading, Subject subject) {
        double last = PatientWarnings.lastMeasurement(subject);
        return reading.time() >= last
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.READING_IN_THE_PAST,
                        "The reading at time %s lies before the last measurement at %s.",
                        reading.time(),
                        last));
    }

    private static Optional<Warning> withheld(RankedReading reading, Question question) {
        double first = PatientWarnings.firstDose(question.treatment());
        return question.underTreatment() || reading.time() <= first
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.TREATMENT_WITHHELD,
                        "The reading at time %s is weighed without the doses of treatment '%s', which start at %s. If they will have been given, ask for readings under the treatment.",
                        reading.time(),
                        question.name(),
                        first));
    }
}
