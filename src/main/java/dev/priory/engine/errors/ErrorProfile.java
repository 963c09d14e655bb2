package dev.priory.engine.errors;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** A cohort's likelihood as a function of one observable's error, with the prior and the other errors held still. */
final class ErrorProfile {
    private static final int ROWS_PER_TASK = 8;
    private static final double TOLERANCE = 0.02;
    private static final int STEPS_PER_PART = 25;

    record Fit(ObservableError error, double logLikelihood) {}

    /** One patient's measurements of the observable. {@code rest} is the log posterior without them. */
    record Row(int place, List<Measurement> measurements, List<Forecast> forecasts, double[] rest) {}

    final Observable observable;
    final List<Row> rows;
    private final Cohort cohort;
    private final ErrorLaw law;
    private final Workers workers;

    ErrorProfile(Cohort cohort, List<PatientPoints> points, ErrorLaw law, Observable observable, Workers workers) {
        this.cohort = cohort;
        this.law = law;
        this.observable = observable;
        this.workers = workers;
        rows = workers.map(cohort.size(), row -> row(row, points.get(row))).stream()
                .filter(row -> !row.measurements().isEmpty())
                .toList();
    }

    private Row row(int row, PatientPoints points) {
        List<Evidence> all = cohort.likelihood(row, law).evidence(points.forecasts());
        Predicate<Evidence> isOwn = one -> one.measurement().observable().equals(observable.name());
        List<Evidence> own = all.stream().filter(isOwn).toList();
        return new Row(
                row,
                own.stream().map(Evidence::measurement).toList(),
                own.stream().map(Evidence::forecast).toList(),
                Vectors.plus(
                        points.logWeights(),
                        1,
                        Evidence.logLikelihoods(
                                all.stream().filter(isOwn.negate()).toList(), points.logWeights().length)));
    }

    List<Evidence> evidence(Row row, ObservableError error) {
        return new PatientLikelihood(cohort.model(), row.measurements(), law.with(observable.name(), error))
                .evidence(row.forecasts());
    }

    /** Fills {@code posterior} with a patient's weights, and returns their log-likelihood. */
    double posterior(Row row, ObservableError error, double[] posterior) {
        double[] logs = Evidence.logLikelihoods(evidence(row, error), posterior.length);
        Arrays.setAll(posterior, k -> row.rest()[k] + logs[k]);
        return Vectors.softmax(posterior);
    }

    double logLikelihood(Function<Row, ObservableError> errorOf) {
        return workers
                .map(
                        (rows.size() + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
                        task ->
                                rows
                                        .subList(
                                                task * ROWS_PER_TASK, Math.min(rows.size(), (task + 1) * ROWS_PER_TASK))
                                        .stream()
                                        .mapToDouble(row ->
                                                posterior(row, errorOf.apply(row), new double[row.rest().length]))
                                        .sum())
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    /** The likeliest error with the parts that {@code start} has. Its sizes move only if {@code sizes}. */
    Fit fit(ObservableError start, boolean sizes) {
        var packing = new ErrorPacking(start, sizes);
        double[] first = packing.packed();
        if (first.length == 0) {
            return new Fit(start, logLikelihood(row -> start));
        }
        var objective = new ObjectiveFunction(values -> {
            ObservableError error = packing.unpacked(values);
            return Math.max(-1e100, logLikelihood(row -> error));
        });
        PointValuePair top = new SimplexOptimizer(new SimpleValueChecker(0, TOLERANCE, STEPS_PER_PART * first.length))
                .optimize(
                        MaxEval.unlimited(),
                        objective,
                        GoalType.MAXIMIZE,
                        new InitialGuess(first),
                        new NelderMeadSimplex(Vectors.filled(first.length, -0.5)));
        return new Fit(packing.unpacked(top.getPoint()), top.getValue());
    }

    /** The usual time between a patient's readings. Empty if nobody has two. */
    OptionalDouble gap() {
        double[] gaps = rows.stream()
                .flatMapToDouble(row -> IntStream.range(1, row.measurements().size())
                        .mapToDouble(i -> row.measurements().get(i).time()
                                - row.measurements().get(i - 1).time()))
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        return gaps.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(gaps[gaps.length / 2]);
    }

    /** An additive and a proportional part that are together about as large as {@code error}. */
    ObservableError sized(ObservableError error, ErrorForm form) {
        var sds = new DescriptiveStatistics();
        var centres = new DescriptiveStatistics();
        for (Row row : rows) {
            double[] posterior = new double[row.rest().length];
            posterior(row, error, posterior);
            int likeliest = Vectors.largest(posterior);
            evidence(row, error).stream()
                    .filter(one -> one.measurement().sd() == null)
                    .forEach(one -> {
                        sds.addValue(one.sd(likeliest));
                        centres.addValue(Math.abs(one.forecast().centres()[likeliest]));
                    });
        }
        if (sds.getN() == 0 || form == ErrorForm.STATED || form == ErrorForm.SCALED) {
            return error.sized(1, 0, 0);
        }
        double typical = sds.getPercentile(50);
        double relative = typical / Math.max(typical, centres.getPercentile(50));
        // On the logarithmic scale, a constant sd is the proportional error.
        if (form == ErrorForm.ADDITIVE || observable.logScale()) {
            return error.sized(0, typical, 0);
        }
        return form == ErrorForm.PROPORTIONAL
                ? error.sized(0, 0, relative)
                : error.sized(0, 0.6 * sds.getPercentile(10), 0.8 * relative);
    }
}
