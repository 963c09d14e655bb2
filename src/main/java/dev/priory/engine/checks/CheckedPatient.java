package dev.priory.engine.checks;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.ReadingBand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the checks need of one held-out patient.
 *
 * @param npde one for each of the values
 * @param moves how far each parameter's posterior mean lies from the prior's, in sds of the prior
 */
public record CheckedPatient(
        Course course, List<SimulatedValue> values, double[] npde, List<NextValue> forecasts, double[] moves) {
    record NextValue(String observable, double error, boolean inside) {}

    /** {@code given} takes the places of the measurements that are shown. Parameters that cannot be negative count by their logarithms. */
    public static CheckedPatient of(
            Model model, Subject patient, ErrorLaw law, Function<List<Integer>, Informed> given) {
        Informed prior = given.apply(List.of());
        if (!prior.posterior().exists()) {
            return new CheckedPatient(
                    patient.course(),
                    List.of(),
                    new double[0],
                    List.of(),
                    new double[model.space().dimension()]);
        }
        List<SimulatedValue> values = SimulatedValue.of(prior, law, Streams.of(0, "checking " + patient.id()));
        double[] npde = values.isEmpty()
                ? new double[0]
                : Npde.of(
                        values.stream().mapToDouble(SimulatedValue::observed).toArray(),
                        values.stream().map(SimulatedValue::replicates).toArray(double[][]::new));
        Informed posterior = given.apply(
                IntStream.range(0, patient.measurements().size()).boxed().toList());
        double[] moves = IntStream.range(0, model.space().dimension())
                .mapToDouble(j -> {
                    boolean logs = model.space().parameters().get(j).min() >= 0;
                    double[] before = moments(prior, j, logs);
                    return Vectors.finite((moments(posterior, j, logs)[0] - before[0]) / before[1]);
                })
                .toArray();
        return new CheckedPatient(
                patient.course(), values, npde, lastValues(patient.measurements(), law, given), moves);
    }

    /** Forecasts the values of the last sampling time from all earlier ones. */
    private static List<NextValue> lastValues(
            List<Measurement> measurements, ErrorLaw law, Function<List<Integer>, Informed> given) {
        double last = measurements.get(measurements.size() - 1).time();
        int[] earlier = IntStream.range(0, measurements.size())
                .filter(i -> measurements.get(i).time() < last)
                .toArray();
        if (earlier.length == 0) {
            return List.of();
        }
        Informed informed = given.apply(Arrays.stream(earlier).boxed().toList());
        var forecasts = new ArrayList<NextValue>();
        for (int i = earlier.length;
                i < measurements.size() && informed.posterior().exists();
                i++) {
            Measurement next = measurements.get(i);
            ReadingBand band = informed.band(law, earlier, i);
            if (next.censored() == null && band.exists()) {
                forecasts.add(new NextValue(
                        next.observable(),
                        band.mean() - next.value(),
                        Math.abs(band.rank(next.value()) - 0.5) <= 0.45));
            }
        }
        return forecasts;
    }

    /** The mean and the sd. */
    private static double[] moments(Informed informed, int parameter, boolean logs) {
        double[] weights = informed.posterior().weights();
        double[] values = new double[weights.length];
        Arrays.setAll(
                values,
                k -> weights[k] == 0
                        ? 0
                        : logs
                                ? Math.log(Math.max(informed.nodes()[k][parameter], 1e-12))
                                : informed.nodes()[k][parameter]);
        Gaussian.Moments moments = Gaussian.Moments.of(new double[][] {values}, weights);
        return new double[] {moments.mean()[0], Math.sqrt(moments.covariance()[0][0])};
    }
}
