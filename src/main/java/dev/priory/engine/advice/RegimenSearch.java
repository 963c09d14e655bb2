package dev.priory.engine.advice;

import dev.priory.engine.advice.RegimenRanking.Regimen;
import dev.priory.engine.model.RegimenTrial;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rates every regimen of a grid for one patient. Success need not rise with the dose, so none is passed over. */
public final class RegimenSearch {
    /** Nodes that together hold less than this of the posterior, and of each resampled one, are not simulated. */
    private static final double NEGLIGIBLE = 1e-10;

    /** Amounts times nodes, which must be in memory together. */
    private static final long MOST_VERDICTS = 10_000_000;

    /** Rates closer than this count as equal. */
    public static final double SAME_RATE = 1e-9;

    private static final Comparator<Regimen> BY_RATE =
            Comparator.comparingLong(regimen -> -Math.round(regimen.successRate() / SAME_RATE));
    private static final Comparator<Regimen> BY_DOSE = Comparator.comparing(RegimenSearch::amountPerTime);

    /**
     * The regimens to try: each schedule with each amount.
     *
     * @param schedules one for each interval, all with the same start; their own amounts play no part
     * @param amounts ascending
     */
    public record Grid(List<Dose> schedules, double[] amounts) {}

    private record Rated(@Nullable Regimen regimen, List<Warning> warnings) {}

    private final RegimenTrial trial;
    private final Particles seen;
    private final int nodeCount;
    private final int[] carriers;

    private RegimenSearch(RegimenTrial trial, Particles seen) {
        this.trial = trial;
        this.seen = seen;
        nodeCount = seen.nodes().length;
        carriers = seen.rates().carriers(NEGLIGIBLE);
    }

    /** Throws {@link InvalidInputException} for a regimen or a patient that a prediction would refuse. */
    public static RegimenRanking run(
            Predictor predictor, Subject subject, RegimenTrial trial, Grid grid, double wantedRate, Workers workers) {

        for (Dose schedule : grid.schedules()) {
            workers.checkStop();
            trial.check(subject.course(), schedule);
        }
        Particles seen = predictor.posterior(subject, workers);
        List<Rated> believed = withExposures(
                new RegimenSearch(trial, seen).rate(grid, workers),
                new SearchExposures(trial, seen, grid, workers),
                grid,
                workers);
        List<Rated> rated = predictor
                .ifLatestIsTrue(seen, workers)
                .map(other -> new RegimenSearch(trial, other).rate(grid, workers))
                .map(ifTrue -> IntStream.range(0, ifTrue.size())
                        .mapToObj(i -> worse(believed.get(i), ifTrue.get(i)))
                        .toList())
                .orElse(believed);
        List<Regimen> ranked = rated.stream()
                .flatMap(one -> Optional.ofNullable(one.regimen()).stream())
                .sorted(BY_RATE.thenComparing(BY_DOSE).thenComparing(Regimen::amount, Comparator.reverseOrder()))
                .toList();
        // Among equal doses, the first in the ranking.
        Regimen smallest = ranked.stream()
                .filter(regimen -> regimen.successRate() >= wantedRate - SAME_RATE)
                .sorted(BY_DOSE)
                .findFirst()
                .orElse(null);

        List<Warning> warnings = predictor.warnings(seen, List.of(trial.open()));
        warnings.addAll(Warning.firstOfEachCode(
                rated.stream().flatMap(one -> one.warnings().stream()).toList()));
        double start = grid.schedules().get(0).time();
        warnings.addAll(PatientWarnings.timing("Each regimen", start, subject));
        atEdge(smallest, grid.amounts()).ifPresent(warnings::add);
        warnings.addAll(predictor.prior().caveats());
        return new RegimenRanking(seen.effectiveSampleSize(), ranked, smallest, List.copyOf(warnings));
    }

    private List<Rated> rate(Grid grid, Workers workers) {
        if ((long) grid.amounts().length * nodeCount > MOST_VERDICTS) {
            throw new InvalidInputException(
                    "amounts",
                    "a prior with " + nodeCount + " nodes takes at most " + MOST_VERDICTS / nodeCount + " amounts");
        }
        double[][] nodes = Vectors.select(seen.nodes(), carriers);
        var rated = new ArrayList<Rated>();
        for (Dose schedule : grid.schedules()) {
            RegimenTrial.Verdicts verdicts =
                    trial.judge(seen.patient().course(), schedule, grid.amounts(), nodes, workers);
            rated.addAll(workers.map(grid.amounts().length, a -> rate(schedule, grid.amounts()[a], verdicts, a)));
        }
        return rated;
    }

    /** {@code rated} is by schedule, then amount. */
    private static List<Rated> withExposures(List<Rated> rated, SearchExposures exposures, Grid grid, Workers workers) {
        return workers.map(rated.size(), i -> {
            Regimen regimen = rated.get(i).regimen();
            if (regimen == null) {
                return rated.get(i);
            }
            Dose schedule = grid.schedules().get(i / grid.amounts().length);
            var warnings = new ArrayList<>(rated.get(i).warnings());
            return new Rated(
                    regimen.with(exposures.of(
                            name(schedule, regimen.amount()), schedule, regimen.amount(), warnings, workers.single())),
                    warnings);
        });
    }

    private static String name(Dose schedule, double amount) {
        return amount + (schedule.interval() == 0 ? "" : " every " + schedule.interval());
    }

    /** While the latest value is in doubt, a regimen has the lower chance of success and the higher risk of two readings of the record. */
    private static Rated worse(Rated believed, Rated ifTrue) {
        Regimen one = believed.regimen();
        Regimen other = ifTrue.regimen();
        if (one == null || other == null) {
            return one == null ? believed : ifTrue;
        }
        Regimen success = one.successRate() <= other.successRate() ? one : other;
        Regimen harm =
                Objects.requireNonNullElse(one.unsafeRate(), 0.0) >= Objects.requireNonNullElse(other.unsafeRate(), 0.0)
                        ? one
                        : other;
        return new Rated(
                new Regimen(
                        one.amount(),
                        one.interval(),
                        one.count(),
                        success.successRate(),
                        success.low(),
                        success.high(),
                        harm.unsafeRate(),
                        harm.unsafeLow(),
                        harm.unsafeHigh(),
                        one.exposures(),
                        one.treatment()),
                believed.warnings());
    }

    private Rated rate(Dose schedule, double amount, RegimenTrial.Verdicts verdicts, int place) {
        var dose = RegimenTrial.withAmount(schedule, amount);
        Double interval = dose.interval() == 0 ? null : dose.interval();
        String name = name(schedule, amount);
        var warnings = new ArrayList<Warning>();
        Prediction.SuccessRate success = seen.rates()
                .of(name, atAllNodes(verdicts.success()[place]), warnings)
                .orElse(null);
        float[][] unsafe = verdicts.unsafe();
        Prediction.SuccessRate harm = success == null || unsafe == null
                ? null
                : seen.rates()
                        .ofHarm("the safety limit of " + name, atAllNodes(unsafe[place]), warnings)
                        .orElse(null);
        if (success == null || (unsafe != null && harm == null)) {
            return new Rated(null, warnings);
        }
        return new Rated(
                new Regimen(
                        amount,
                        interval,
                        dose.count(),
                        success.successRate(),
                        success.low(),
                        success.high(),
                        harm == null ? null : harm.successRate(),
                        harm == null ? null : harm.low(),
                        harm == null ? null : harm.high(),
                        Map.of(),
                        trial.treatment(dose)),
                warnings);
    }

    private double[] atAllNodes(float[] verdicts) {
        double[] all = new double[nodeCount];
        IntStream.range(0, carriers.length).forEach(i -> all[carriers[i]] = verdicts[i]);
        return all;
    }

    /** To twelve digits, so that 0.1 every 1 is as much as 0.3 every 3. */
    private static BigDecimal amountPerTime(Regimen regimen) {
        Double interval = regimen.interval();
        return BigDecimal.valueOf(regimen.amount())
                .divide(BigDecimal.valueOf(interval == null ? 1 : interval), new MathContext(12));
    }

    private static Optional<Warning> atEdge(@Nullable Regimen smallest, double[] amounts) {
        return smallest == null || smallest.amount() > amounts[0] || amounts[0] == 0
                ? Optional.empty()
                : Optional.of(Warning.of(
                        WarningCode.SMALLEST_AT_EDGE,
                        "The smallest regimen has the least amount that was tried, %s. A lower one may reach the wanted rate too.",
                        amounts[0]));
    }
}
