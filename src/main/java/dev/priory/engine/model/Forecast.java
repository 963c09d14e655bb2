package dev.priory.engine.model;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.ode.ModalFlow;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** What each node predicts at one site. A node whose simulation failed has NaN. The arrays must not be changed. */
public final class Forecast {
    private final Observable observable;
    private final double[] values;
    private final double[][] ingredients;
    private final double[] centres;
    private final RunOutcomes runs;

    Forecast(Observable observable, int nodeCount, RunOutcomes runs) {
        this.runs = runs;
        this.observable = observable;
        values = new double[nodeCount];
        ingredients = new double[observable.ingredientCount()][nodeCount];
        centres = observable.logScale() ? new double[nodeCount] : values;
    }

    private Forecast(
            Observable observable, double[] values, double[][] ingredients, double[] centres, RunOutcomes runs) {
        this.runs = runs;
        this.observable = observable;
        this.values = values;
        this.ingredients = ingredients;
        this.centres = centres;
    }

    /** The forecasts of some of the nodes. */
    public Forecast select(int[] nodes) {
        double[] kept = Vectors.select(values, nodes);
        return new Forecast(
                observable,
                kept,
                Arrays.stream(ingredients)
                        .map(one -> Vectors.select(one, nodes))
                        .toArray(double[][]::new),
                observable.logScale() ? Vectors.select(centres, nodes) : kept,
                runs.select(nodes));
    }

    /** Whether a reading's error depends on more of a node than its value. */
    public boolean hasIngredients() {
        return ingredients.length > 0;
    }

    /** For nodes that have the given values. The error must have no {@linkplain #hasIngredients ingredients}. */
    public Forecast withValues(double[] others) {
        return new Forecast(
                observable,
                others,
                ingredients,
                observable.logScale()
                        ? Arrays.stream(others).map(observable::toErrorScale).toArray()
                        : others,
                new RunOutcomes(others.length));
    }

    /** These nodes, and then those of another forecast for the same site. */
    public Forecast followedBy(Forecast other) {
        double[] both = Vectors.joined(values, other.values);
        double[][] joined = new double[ingredients.length][];
        Arrays.setAll(joined, i -> Vectors.joined(ingredients[i], other.ingredients[i]));
        return new Forecast(
                observable,
                both,
                joined,
                observable.logScale() ? Vectors.joined(centres, other.centres) : both,
                runs.followedBy(other.runs));
    }

    public Observable observable() {
        return observable;
    }

    public double[] values() {
        return values;
    }

    public RunOutcomes runs() {
        return runs;
    }

    /** The values on the scale of the error. */
    public double[] centres() {
        return centres;
    }

    /** Each node's error sd for the reading {@code observed}. */
    public double[] sds(double observed) {
        return sds(k -> observed);
    }

    /** Each node's error sd for a reading that has not been made: the prediction stands in for it. */
    public double[] expectedSds() {
        return sds(k -> values[k]);
    }

    /** The number of doubles that this holds. */
    public long size() {
        return (long) values.length * (1 + ingredients.length + (observable.logScale() ? 1 : 0));
    }

    /** Takes a node's value, and the ingredients that follow it, from a run's outputs. */
    void set(int node, double[] outputs, int place) {
        values[node] = Double.isFinite(outputs[place]) ? outputs[place] : Double.NaN;
        centres[node] = observable.toErrorScale(values[node]);
        for (int i = 0; i < ingredients.length; i++) {
            ingredients[i][node] = outputs[place + 1 + i];
        }
    }

    /** The same for a block of nodes. */
    void set(int first, int count, ModalFlow flow, int output) {
        double[] column = flow.output(output);
        for (int lane = 0; lane < count; lane++) {
            // This is NaN for an infinity.
            values[first + lane] = column[lane] + 0 * column[lane];
        }
        for (int node = first; node < first + count && observable.logScale(); node++) {
            centres[node] = observable.toErrorScale(values[node]);
        }
        for (int i = 0; i < ingredients.length; i++) {
            System.arraycopy(flow.output(output + 1 + i), 0, ingredients[i], first, count);
        }
    }

    private double[] sds(IntToDoubleFunction observed) {
        double[] memory = observable.newMemory();
        double[] sds = new double[values.length];
        for (int k = 0; k < sds.length; k++) {
            int node = k;
            sds[k] = observable.sd(memory, values[k], observed.applyAsDouble(k), i -> ingredients[i][node]);
        }
        return sds;
    }
}
