package dev.priory.engine.likelihood;

import dev.priory.engine.model.BatchSimulator;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.weights.RowOperations;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * p(one patient's measurements, given parameters). Samplers, optimisers and predictions all ask this, and nothing else
 * chooses a measurement's sd. It scores many nodes at once from their forecasts, or one point with its slopes.
 */
public final class PatientLikelihood {
    /** What a simulation gives for each measurement, by its place among the patient's. */
    public interface Outputs {
        double value(int measurement);

        /** The model's own error sd for that reading. */
        double sd(int measurement, double observed);
    }

    /** Those of one node of a simulator whose sites are this patient's. */
    public static Outputs outputs(BatchSimulator simulator, int node) {
        return new Outputs() {
            @Override
            public double value(int measurement) {
                return simulator.value(node, measurement);
            }

            @Override
            public double sd(int measurement, double observed) {
                return simulator.sd(node, measurement, observed);
            }
        };
    }

    /** The prediction and the sd for each measurement at one point, on the scales of the errors. */
    public record Expected(double[] centres, double[] sds) {}

    private final List<Measurement> measurements;
    private final Observable[] observables;
    private final double[] values;
    private final ErrorLaw error;
    private final ObservableError[] errors;
    private final List<ErrorFilter.Reading> readings;
    private final boolean plain;
    private final Model model;

    public PatientLikelihood(Model model, List<Measurement> measurements, ErrorLaw error) {
        this(model, measurements, error, Set.of());
    }

    /** Those that are {@code trusted} cannot be wild. */
    public PatientLikelihood(Model model, List<Measurement> measurements, ErrorLaw error, Set<Measurement> trusted) {
        this.model = model;
        this.measurements = measurements;
        this.error = error;
        observables = measurements.stream()
                .map(measurement -> model.observable(measurement.observable()))
                .toArray(Observable[]::new);
        values = new double[observables.length];
        Arrays.setAll(
                values, i -> observables[i].toErrorScale(measurements.get(i).value()));
        errors = Arrays.stream(observables).map(error::of).toArray(ObservableError[]::new);
        readings = IntStream.range(0, values.length)
                .mapToObj(i -> new ErrorFilter.Reading(
                        measurements.get(i),
                        trusted.contains(measurements.get(i)) ? 0 : Objects.requireNonNullElse(errors[i].wild(), 0.0),
                        errors[i].departure()))
                .toList();
        plain = Arrays.stream(errors).allMatch(ObservableError::plain);
    }

    /** The same, if no value is wild. */
    public PatientLikelihood trustingAll() {
        return new PatientLikelihood(model, measurements, error, Set.copyOf(measurements));
    }

    public boolean allowsWild() {
        return readings.stream().anyMatch(reading -> reading.wild() > 0);
    }

    /** Where to simulate, in the order of the measurements. */
    public List<Site> sites() {
        return measurements.stream().map(Site::of).toList();
    }

    /** Each measurement set against its forecast. */
    public List<Evidence> evidence(List<Forecast> forecasts) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> evidence(i, forecasts.get(i), 0))
                .toList();
    }

    /** One measurement, with its error widened by a kernel of sd {@code bandwidth}. */
    public Evidence evidence(int place, Forecast forecast, double bandwidth) {
        Measurement measurement = measurements.get(place);
        Observable observable = observables[place];
        Double own = measurement.sd();
        double[] centres = centres(errors[place], forecast, measurement.time());
        double[] sds;
        if (own != null) {
            sds = new double[] {error.scale() * own};
        } else if (observable.sdFromReadingAlone() && errors[place].proportional() == 0) {
            sds = new double[] {error.scale() * errors[place].sd(observable.sdOf(measurement.value()), 0)};
        } else {
            sds = inForce(error, forecast, centres, forecast.sds(measurement.value()));
        }
        return new Evidence(readings.get(place), forecast, centres, error, sds, bandwidth);
    }

    /** The predictions on the scale of the error, with the cohort's departure. */
    static double[] centres(ObservableError error, Forecast forecast, double time) {
        double offset = error.offset(time);
        return offset == 0 ? forecast.centres() : Vectors.shifted(offset, forecast.centres());
    }

    /** The log-likelihood at each of the {@code nodeCount} nodes of the forecasts. */
    public double[] logLikelihoods(List<Forecast> forecasts, int nodeCount) {
        return Evidence.logLikelihoods(evidence(forecasts), nodeCount);
    }

    /**
     * The sd at each node of a reading that has not been made. The prediction stands in for it in the model's formula.
     *
     * @param own the sd that the reading will bring along, if any
     */
    public static double[] sdsOfNewReading(ErrorLaw error, Forecast forecast, double time, @Nullable Double own) {
        return own == null
                ? inForce(
                        error,
                        forecast,
                        centres(error.of(forecast.observable()), forecast, time),
                        forecast.expectedSds())
                : Vectors.filled(forecast.values().length, error.scale() * own);
    }

    public Expected expected(Outputs outputs) {
        double[] centres = new double[values.length];
        double[] sds = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            double value = outputs.value(i);
            centres[i] = Double.isFinite(value)
                    ? observables[i].toErrorScale(value)
                            + errors[i].offset(measurements.get(i).time())
                    : Double.NaN;
            Measurement measurement = measurements.get(i);
            Double own = measurement.sd();
            sds[i] = error.scale() * (own != null ? own : errors[i].sd(outputs.sd(i, measurement.value()), centres[i]));
        }
        return new Expected(centres, sds);
    }

    public double logLikelihood(Expected at) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            double sd = at.sds()[i];
            double z = residual(at, i);
            if (!Evidence.isUsable(sd) || Double.isNaN(z)) {
                return Double.NEGATIVE_INFINITY;
            }
            Censoring side = measurements.get(i).censored();
            // On the logarithmic scale, a density of the value itself has the factor 1 / value.
            sum += side != null
                    ? (plain ? NormalScores.logTail(side, z) : 0)
                    : (plain ? NormalTable.logDensity(z) : 0)
                            - Math.log(sd)
                            - (observables[i].logScale() ? values[i] : 0);
        }
        return plain ? sum : sum + new ErrorFilter(readings).logDensity(residuals(at));
    }

    private double[] residuals(Expected at) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> residual(at, i))
                .toArray();
    }

    /** A measurement minus its prediction, in sds. */
    public double residual(Expected at, int place) {
        return (values[place] - at.centres()[place]) / at.sds()[place];
    }

    /**
     * Adds {@code share} times the gradient and the Fisher information of the log-likelihood.
     *
     * @param nearby what is expected after a move by {@code offsets[j]} along each coordinate j
     */
    public void addSlopes(
            Expected here,
            Expected[] nearby,
            double[] offsets,
            double share,
            double[] gradient,
            double[][] information) {
        if (!plain) {
            addFilteredSlopes(here, nearby, offsets, share, gradient, information);
            return;
        }
        double[] centreSlopes = new double[offsets.length];
        double[] sdSlopes = new double[offsets.length];
        for (int i = 0; i < values.length; i++) {
            double sd = here.sds()[i];
            for (int j = 0; j < offsets.length; j++) {
                centreSlopes[j] = Vectors.finite((nearby[j].centres()[i] - here.centres()[i]) / offsets[j] / sd);
                sdSlopes[j] = Vectors.finite((nearby[j].sds()[i] - sd) / offsets[j] / sd);
            }
            Censoring side = measurements.get(i).censored();
            double z = residual(here, i);
            NormalScores.Score score = NormalScores.score(side, z);
            double sdPull = Vectors.finite(score.pull() * z) - (side == null ? 1 : 0);
            for (int j = 0; j < offsets.length; j++) {
                gradient[j] += share * (score.pull() * centreSlopes[j] + sdPull * sdSlopes[j]);
                for (int l = 0; l < offsets.length; l++) {
                    information[j][l] += share
                            * score.information()
                            * (centreSlopes[j] * centreSlopes[l] + 2 * (sdSlopes[j] * sdSlopes[l]));
                }
            }
        }
    }

    /** The gradient by differences, and the information of the changes that the filter leaves. */
    private void addFilteredSlopes(
            Expected here,
            Expected[] nearby,
            double[] offsets,
            double share,
            double[] gradient,
            double[][] information) {
        var filter = new ErrorFilter(readings);
        filter.logDensity(residuals(here));
        double height = logLikelihood(here);
        double[][] slopes = new double[offsets.length][];
        for (int j = 0; j < offsets.length; j++) {
            double[] centreSlopes = new double[values.length];
            double[] sdSlopes = new double[values.length];
            for (int i = 0; i < values.length; i++) {
                double unit = offsets[j] * here.sds()[i];
                centreSlopes[i] = Vectors.finite((nearby[j].centres()[i] - here.centres()[i]) / unit);
                sdSlopes[i] = Vectors.finite(
                        (nearby[j].sds()[i] - here.sds()[i]) / unit * Math.sqrt(2 * (1 - filter.wildChances[i])));
            }
            slopes[j] = Vectors.joined(filter.whitened(centreSlopes), sdSlopes);
            gradient[j] += share * Vectors.finite((logLikelihood(nearby[j]) - height) / offsets[j]);
        }
        for (int j = 0; j < offsets.length; j++) {
            RowOperations.addScaled(share, Matrices.times(slopes, slopes[j]), information[j]);
        }
    }

    private static double[] inForce(ErrorLaw law, Forecast forecast, double[] centres, double[] stated) {
        ObservableError error = law.of(forecast.observable());
        for (int k = 0; k < stated.length; k++) {
            stated[k] = law.scale() * error.sd(stated[k], centres[k]);
        }
        return stated;
    }
}
