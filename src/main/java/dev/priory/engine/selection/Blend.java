package dev.priory.engine.selection;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.methods.Tuning;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.posterior.Posterior;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Mixture;
import dev.priory.engine.weights.Npmle;
import dev.priory.engine.weights.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Mixes priors by how well they predict patients whom they were not fitted to.
 *
 * <p>The shares are the NPMLE over the candidates' held-out likelihoods, which is known as stacking. A candidate may
 * have pseudo-patients, whom it alone explains. They keep a tail for a patient who is unlike all those seen.
 *
 * <p>Some priors may well be right as they stand: a published one, the population's for a diagnosis, or the normal fit.
 * Such a one takes over the shares of all later candidates, with the posterior probability that it is right. That comes
 * from its odds and the held-out likelihoods. A slight lead of the others therefore changes little, and a clear one wins.
 */
public final class Blend {
    /** {@code odds} are those that it is right as it stands, and needs none of the later candidates. */
    public record Candidate(Scores heldOut, double pseudoPatients, double odds) {}

    /** A smaller share changes no rate, and would cost each prediction its components. */
    private static final double TRACE = 0.002;

    private final List<Candidate> candidates;
    private final int patients;
    /** The patients, and then one row for each candidate's pseudo-patients. */
    private final LikelihoodMatrix matrix;

    private final Workers workers;

    public Blend(List<Candidate> candidates, Workers workers) {
        this.candidates = candidates;
        this.workers = workers;
        patients = candidates.get(0).heldOut().perPatient().length;
        matrix = LikelihoodMatrix.allocate(patients + candidates.size(), candidates.size(), Precision.DOUBLE);
        for (int row = 0; row < patients; row++) {
            matrix.setLogRow(row, scores(row));
        }
        double[][] alone = Matrices.identity(candidates.size());
        for (int c = 0; c < alone.length; c++) {
            matrix.setLogRow(patients + c, Posterior.logs(alone[c]));
        }
    }

    /** Each candidate's share, as the patients of a split have it. */
    public double[] shares(Split split) {
        double[] counts = Vectors.joined(
                split.counts(),
                candidates.stream().mapToDouble(Candidate::pseudoPatients).toArray());
        var mixture = new Mixture(matrix, counts);
        double[] shares = Npmle.solve(mixture, mixture.equalWeights(), Tuning.CERTIFIED, 100, workers)
                .weights();
        for (int c = shares.length - 1; c >= 0; c--) {
            if (candidates.get(c).odds() > 0) {
                double[] plain = Arrays.copyOf(Arrays.copyOf(shares, c + 1), shares.length);
                plain[c] = Vectors.sum(Arrays.copyOfRange(shares, c, shares.length));
                double logOdds = Math.log(candidates.get(c).odds());
                for (int row : Vectors.positive(split.counts())) {
                    logOdds += split.counts()[row] * (score(row, plain) - score(row, shares));
                }
                double right = 1 / (1 + Math.exp(-logOdds));
                shares = Vectors.plus(Vectors.scaled(1 - right, shares), right, plain);
            }
        }
        return Vectors.normalised(withoutTraces(shares));
    }

    private double[] withoutTraces(double[] shares) {
        return IntStream.range(0, shares.length)
                .mapToDouble(c -> shares[c] < TRACE && candidates.get(c).pseudoPatients() == 0 ? 0 : shares[c])
                .toArray();
    }

    /** Each patient's score under shares that were found without them. */
    public Scores heldOut(List<Split> folds) {
        double[] scores = new double[patients];
        for (Split fold : folds) {
            double[] shares = shares(fold);
            IntStream.range(0, patients).filter(fold::holdsOut).forEach(row -> scores[row] = score(row, shares));
        }
        return new Scores(scores);
    }

    private double score(int row, double[] shares) {
        return Vectors.softmax(Vectors.plus(scores(row), 1, Posterior.logs(shares)));
    }

    private double[] scores(int row) {
        return candidates.stream()
                .mapToDouble(candidate -> candidate.heldOut().perPatient()[row])
                .toArray();
    }
}
