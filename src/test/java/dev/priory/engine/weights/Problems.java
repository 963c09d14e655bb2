package dev.priory.engine.weights;

import dev.priory.engine.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded problems for the tests and benchmarks. */
public final class Problems {
    private Problems() {}

    /** Nodes in some dimensions, each of which is measured once with a normal error. */
    public record Space(double[][] coordinates, double sd) {
        /** An even grid from -4 to 4. */
        public static Space line(int nodes, double sd) {
            double[] grid = new double[nodes];
            Arrays.setAll(grid, k -> -4 + 8 * (k + 0.5) / nodes);
            return new Space(new double[][] {grid}, sd);
        }

        /** Random points from -4 to 4 in each dimension. */
        public static Space cloud(int nodes, int dimensions, double sd, long seed) {
            var random = new SplittableRandom(seed);
            double[][] coordinates = new double[dimensions][];
            Arrays.setAll(coordinates, d -> random.doubles(nodes, -4, 4).toArray());
            return new Space(coordinates, sd);
        }

        public int nodes() {
            return coordinates[0].length;
        }

        double[] logRow(double[] measured) {
            double[] row = new double[nodes()];
            for (int d = 0; d < measured.length; d++) {
                GaussianRows.add(row, measured[d], coordinates[d], 1 / sd, -Math.log(sd * Math.sqrt(2 * Math.PI)));
            }
            return row;
        }

        /** Patients from two groups, around -1.5 and 1.5. Each has {@code copies} rows, with an error each. */
        public LikelihoodMatrix cohort(int patients, int copies, Precision precision, long seed) {
            var matrix = LikelihoodMatrix.allocate(patients * copies, nodes(), precision);
            Workers.allCores().forEach(patients, m -> {
                var random = new SplittableRandom(seed * 1_000_003 + m);
                double[] truth = new double[coordinates.length];
                Arrays.setAll(truth, d -> m % 2 == 0 ? random.nextGaussian(-1.5, 0.5) : random.nextGaussian(1.5, 1));
                for (int copy = 0; copy < copies; copy++) {
                    double[] measured = Arrays.stream(truth)
                            .map(x -> random.nextGaussian(x, sd))
                            .toArray();
                    matrix.setLogRow(m * copies + copy, logRow(measured));
                }
            });
            return matrix;
        }

        public Information information(int designs, int drawsEach, long seed) {
            var random = new SplittableRandom(seed);
            var channels = new ArrayList<Channel>();
            for (int design = 0; design < designs; design++) {
                double[][] table = new double[drawsEach][];
                for (int j = 0; j < drawsEach; j++) {
                    int node = random.nextInt(nodes());
                    table[j] = logRow(Arrays.stream(coordinates)
                            .mapToDouble(values -> random.nextGaussian(values[node], sd))
                            .toArray());
                }
                channels.add(Channel.of(table, Workers.allCores()));
            }
            return Information.of(channels);
        }
    }

    /** max_k d_k - 1, straight from its definition and with none of the solvers' code. */
    public static double gap(Mixture mixture, double[] weights) {
        LikelihoodMatrix matrix = mixture.matrix();
        double total = Arrays.stream(mixture.rowWeights()).sum();
        double[] d = new double[weights.length];
        double[] row = new double[weights.length];
        for (int m = 0; m < matrix.rows(); m++) {
            double f = 0;
            for (int k = 0; k < row.length; k++) {
                row[k] = matrix.get(m, k);
                f += row[k] * weights[k];
            }
            for (int k = 0; mixture.rowWeights()[m] > 0 && k < row.length; k++) {
                d[k] += mixture.rowWeights()[m] / total * row[k] / f;
            }
        }
        return Arrays.stream(d).max().orElseThrow() - 1;
    }

    /** A table with wild scales, impossible entries, and duplicate and empty columns. No row is empty. */
    static double[][] roughTable(int rows, int columns, SplittableRandom random) {
        double spread = Math.pow(10, random.nextDouble(-2, 3));
        double impossible = random.nextBoolean() ? 0 : random.nextDouble();
        double[][] table = new double[rows][columns];
        for (double[] row : table) {
            double shift = random.nextDouble(-1e3, 1e3);
            Arrays.setAll(
                    row,
                    k -> k > 0 && random.nextDouble() < impossible
                            ? Double.NEGATIVE_INFINITY
                            : shift + spread * random.nextGaussian());
        }
        for (int k = 1; k < columns; k++) {
            int kind = random.nextInt(8);
            int original = random.nextInt(k);
            for (int m = 0; kind < 2 && m < rows; m++) {
                table[m][k] = kind == 0 ? table[m][original] : Double.NEGATIVE_INFINITY;
            }
        }
        return table;
    }

    static LikelihoodMatrix matrix(double[][] logs, Precision precision) {
        var matrix = LikelihoodMatrix.allocate(logs.length, logs[0].length, precision);
        IntStream.range(0, logs.length).forEach(m -> matrix.setLogRow(m, logs[m]));
        return matrix;
    }
}
