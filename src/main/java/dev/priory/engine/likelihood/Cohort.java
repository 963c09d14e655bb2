package dev.priory.engine.likelihood;

import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The patients who have measurements, in an order that depends on their ids and data alone. Patients with the same doses
 * and covariates form batches that share one simulation per node. Rows of one batch are adjacent.
 */
public final class Cohort {
    /** A batch stops growing here, which bounds the memory of its forecasts. */
    static final int SITES_PER_BATCH = 160;

    /** Rows {@code from} to {@code to - 1}. */
    public record Batch(Course course, List<Site> sites, int from, int to) {}

    /** {@code sites} has, for each measurement, its place among the batch's sites. */
    public record Row(Subject subject, int batch, int[] sites) {}

    private final Model model;
    private final List<Row> rows = new ArrayList<>();
    private final List<Batch> batches = new ArrayList<>();

    public Cohort(Model model, List<Subject> subjects) {
        this.model = model;
        var byCourse = new LinkedHashMap<Course, List<Subject>>();
        subjects.stream()
                .filter(subject -> !subject.measurements().isEmpty())
                .sorted(Comparator.comparing(Subject::id))
                .map(Cohort::canonical)
                .forEach(subject -> byCourse.computeIfAbsent(
                                model.essential(subject.course()), course -> new ArrayList<>())
                        .add(subject));
        byCourse.forEach(this::addBatches);
    }

    public List<Batch> batches() {
        return batches;
    }

    public List<Row> rows() {
        return rows;
    }

    public Model model() {
        return model;
    }

    /** The same patient with everything in the order of time, so that the order of entry does not reach a result. */
    public static Subject canonical(Subject subject) {
        Course course = subject.course();
        var sorted = new Course(
                course.covariates(),
                course.covariateChanges().stream()
                        .sorted(Comparator.comparingDouble(CovariateChange::time)
                                .thenComparing(CovariateChange::covariate))
                        .toList(),
                course.doses().stream()
                        .sorted(Comparator.comparingDouble(Dose::time)
                                .thenComparing(Dose::input)
                                .thenComparingDouble(Dose::amount))
                        .toList(),
                course.resets().stream().sorted().toList());
        return new Subject(
                subject.id(),
                subject.diagnosis(),
                sorted,
                subject.measurements().stream()
                        .sorted(Comparator.comparingDouble(Measurement::time)
                                .thenComparing(Measurement::observable)
                                .thenComparingDouble(Measurement::value))
                        .toList());
    }

    public int size() {
        return rows.size();
    }

    public Subject subject(int row) {
        return rows.get(row).subject();
    }

    public PatientLikelihood likelihood(int row, ErrorLaw error) {
        return new PatientLikelihood(model, subject(row).measurements(), error);
    }

    public int[] allRows() {
        return IntStream.range(0, size()).toArray();
    }

    public Stream<Measurement> measurements() {
        return rows.stream().flatMap(row -> row.subject().measurements().stream());
    }

    private void addBatches(Course course, List<Subject> subjects) {
        var sites = new LinkedHashMap<Site, Integer>();
        int from = rows.size();
        for (Subject subject : subjects) {
            long fresh = subject.measurements().stream()
                    .map(Site::of)
                    .filter(site -> !sites.containsKey(site))
                    .count();
            if (fresh > 0 && rows.size() > from && sites.size() + fresh > SITES_PER_BATCH) {
                batches.add(new Batch(course, List.copyOf(sites.keySet()), from, rows.size()));
                sites.clear();
                from = rows.size();
            }
            int[] places = subject.measurements().stream()
                    .mapToInt(m -> sites.computeIfAbsent(Site.of(m), site -> sites.size()))
                    .toArray();
            rows.add(new Row(subject, batches.size(), places));
        }
        batches.add(new Batch(course, List.copyOf(sites.keySet()), from, rows.size()));
    }
}
