package dev.priory.priors;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.model.Model;
import dev.priory.engine.prior.DensityCheck;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Problems;
import dev.priory.engine.report.Warning;
import dev.priory.platform.web.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a prior from elsewhere against a model. */
final class PriorImport {
    private static final double HOTTEST = 1e6;
    private static final int MOST_CAVEATS = 50;
    private static final int LONGEST_CAVEAT = 2_000;
    private static final Pattern CODE = Pattern.compile("[A-Z][A-Z0-9_]{0,63}");

    private final Model model;
    private final PriorNodes given;
    private final Problems problems = new Problems();

    private PriorImport(Model model, PriorNodes given) {
        this.model = model;
        this.given = given;
    }

    /** Throws {@link InvalidInputException} for its mistakes. */
    static PopulationPrior read(Model model, PriorNodes given) {
        return new PriorImport(model, given).read();
    }

    private PopulationPrior read() {
        DiscretePrior points = DiscretePrior.imported(model, given.parameters(), given.nodes(), given.weights());
        ErrorLaw error = error();
        List<Warning> caveats = caveats();
        int patients = Objects.requireNonNullElse(given.patients(), 0);
        problems.require(patients >= 0, "patients", "must be 0 or more");
        double temperature = Objects.requireNonNullElse(given.temperature(), 1.0);
        PriorNodes.PriorDensity density = given.density();
        PopulationPrior prior;
        if (density == null) {
            problems.require(temperature >= 1 && temperature <= HOTTEST, "temperature", "must lie between 1 and 1e6");
            prior = new DiscretePrior(
                    points.nodes(), points.weights(), patients, temperature, error, refits(), caveats, pooled());
        } else {
            problems.require(
                    temperature == 1,
                    "temperature",
                    "belongs to weights on nodes; leave out the temperature, or the density");
            checkScores(density.landmarks());
            DensityCheck.problems(model, density.parts()).forEach(problem -> problems.add(problem.under("density")));
            prior = new SmoothPrior(density.parts(), patients, error, caveats);
        }
        problems.throwIfAny();
        return prior;
    }

    private void checkScores(double[][] landmarks) {
        double[][] own = PriorExport.landmarks(model.space());
        int dimension = model.space().dimension();
        boolean same = given.parameters().equals(model.space().names())
                && landmarks.length == own.length
                && IntStream.range(0, own.length)
                        .allMatch(i -> landmarks[i].length == dimension
                                && IntStream.range(0, dimension)
                                        .allMatch(j -> Math.abs(landmarks[i][j] - own[i][j])
                                                <= 1e-9 * (own[2][j] - own[0][j] + Math.abs(own[i][j]))));
        problems.require(
                same,
                "density.landmarks",
                "this density belongs to a model with other parameter priors, or another order of parameters; import it into a population of that model, or leave out the density to import its samples");
    }

    private ErrorLaw error() {
        double scale = Objects.requireNonNullElse(given.errorScale(), 1.0);
        problems.require(scale > 0 && Double.isFinite(scale), "errorScale", "must be a finite number above 0");
        Map<String, ObservableError> sizes = new TreeMap<>(Objects.requireNonNullElse(given.error(), Map.of()));
        Set<String> observables = model.observables().keySet();
        sizes.forEach((name, size) -> {
            problems.require(
                    observables.contains(name), "error." + name, Spelling.unknown("observable", name, observables));
            size.mistake().ifPresent(message -> problems.add(new Problem("error." + name, message)));
        });
        return new ErrorLaw(scale, sizes);
    }

    private List<Warning> caveats() {
        List<Warning> caveats = Objects.requireNonNullElse(given.caveats(), List.of());
        problems.require(
                caveats.size() <= MOST_CAVEATS
                        && caveats.stream()
                                .allMatch(caveat -> CODE.matcher(caveat.code()).matches()
                                        && caveat.message().length() <= LONGEST_CAVEAT
                                        && Text.isStorable(caveat.message())),
                "caveats",
                "a prior has at most " + MOST_CAVEATS + ", each with a code in capitals and a message of up to "
                        + LONGEST_CAVEAT + " characters");
        return caveats.stream().map(caveat -> caveat.naming(List.of())).toList();
    }

    /** Null for a prior that does not say how many patients it rests on: it has no interval. */
    private @Nullable Refits refits() {
        double[][] refits = Objects.requireNonNullElse(given.refits(), new double[0][]);
        problems.require(
                refits.length == 0 || given.patients() != null,
                "patients",
                "is required with refits: give the size of the cohort that was resampled");
        problems.require(
                refits.length <= Refits.MOST
                        && Arrays.stream(refits)
                                .allMatch(row -> row.length == given.nodes().length
                                        && Arrays.stream(row).allMatch(weight -> weight >= 0 && weight <= 1.001)),
                "refits",
                "there are at most " + Refits.MOST + ", each with a weight from 0 to 1 for every node");
        return given.patients() == null ? null : Refits.ofDoubles(refits);
    }

    private List<PooledDraws> pooled() {
        List<PooledDraws> pooled = Objects.requireNonNullElse(given.pooled(), List.of());
        problems.require(
                pooled.size() <= given.nodes().length
                        && pooled.stream()
                                .allMatch(draws -> draws.measurements() > 0
                                        && draws.from() >= 0
                                        && draws.from() <= draws.to()
                                        && draws.to() <= given.nodes().length),
                "pooled",
                "does not fit the nodes; send it as it was exported, or leave it out");
        return pooled;
    }
}
