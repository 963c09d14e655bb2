package dev.priory.ehr.fhir.course;

import dev.priory.ehr.fhir.read.Fact;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.ehr.fhir.read.Topic;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The part of a patient's history that lies before their last course.
 *
 * @param end the time before which a dose or a level belongs to it
 * @param first the last course's first dose or level
 * @param carried the covariates' last values before that, which still hold in the last course
 */
record EarlierCourses(Instant end, Instant first, Set<DatedValue> carried) {
    record DatedValue(String covariate, Instant date) {
        DatedValue {
            date = date.truncatedTo(ChronoUnit.MINUTES);
        }
    }

    static EarlierCourses before(CourseSpan last, Washout washout, DatedRecord whole) {
        return new EarlierCourses(
                whole.instantOf(last.first() - washout.gap()),
                whole.instantOf(last.first()),
                whole.since(last.first()).patient().covariateChanges().stream()
                        .filter(change -> change.time() < last.first())
                        .map(change -> new DatedValue(change.covariate(), whole.instantOf(change.time())))
                        .collect(Collectors.toSet()));
    }

    boolean include(Topic topic, Statement statement) {
        if (statement instanceof Statement.Dated dated
                && dated.facts().stream().allMatch(Fact.Change.class::isInstance)) {
            return topic.isBefore(first)
                    && dated.facts().stream()
                            .map(fact -> new DatedValue(
                                    ((Fact.Change) fact).change().covariate(),
                                    dated.moment().start().toInstant()))
                            .noneMatch(carried::contains);
        }
        return topic.isBefore(end);
    }
}
