package dev.priory.engine.posterior;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.Trials;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a prior's nodes give for a course, computed once and kept within a memory bound. Thread-safe.
 *
 * <p>A stepped solution depends slightly on the times that it lands on. So the times of a simulation follow from the
 * request alone and never from what is cached, and a prediction comes out the same on any server at any moment.
 */
public final class ForecastCache {
    private static final long KEPT_DOUBLES = 8_000_000;

    /** Whole times up to a multiple of this are simulated together, so patients with different visits share them. */
    private static final int CALENDAR_BLOCK = 32;

    private static final int LONGEST_CALENDAR = 96;

    /** A forecast with what its bands need. */
    static final class Column {
        final Forecast forecast;
        final double time;
        private final ErrorLaw error;
        private volatile @Nullable WeightedSample spread;
        private volatile double @Nullable [] sds;

        Column(Forecast forecast, double time, ErrorLaw error) {
            this.time = time;
            this.error = error;
            this.forecast = forecast;
        }

        WeightedSample spread() {
            WeightedSample known = spread;
            if (known == null) {
                known = new WeightedSample(forecast.values());
                spread = known;
            }
            return known;
        }

        double[] expectedSds() {
            double[] known = sds;
            if (known == null) {
                known = PatientLikelihood.sdsOfNewReading(error, forecast, time, null);
                sds = known;
            }
            return known;
        }
    }

    private record Sites(Course course, List<Site> sites) {}

    private record Trial(Course course, Treatment treatment) {}

    private final Model model;
    private final double[][] nodes;
    private final ErrorLaw error;

    /** Knows the verdicts of the first nodes, where these were extended for one patient. */
    private final @Nullable ForecastCache first;

    private final Cache<Sites, Map<Site, Column>> columns = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(KEPT_DOUBLES)
            .<Sites, Map<Site, Column>>weigher((key, value) -> (int) Math.min(
                    Integer.MAX_VALUE,
                    20L * key.course().doses().size()
                            + value.values().stream()
                                    .mapToLong(column -> 40 + 5 * column.forecast.size() / 2)
                                    .sum()))
            .build();
    private final Cache<Trial, Trials.Results> results = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(KEPT_DOUBLES / 4)
            .<Trial, Trials.Results>weigher((key, value) -> 1_000
                    + 20 * key.course().doses().size()
                    + value.verdicts().length
                            * (1 + 2 * value.measures().byText().size()))
            .build();

    ForecastCache(Model model, double[][] nodes, ErrorLaw error) {
        this(model, nodes, error, null);
    }

    private ForecastCache(Model model, double[][] nodes, ErrorLaw error, @Nullable ForecastCache first) {
        this.first = first;
        this.error = error;
        this.model = model;
        this.nodes = nodes;
    }

    /** For one patient's nodes, which begin with these. */
    ForecastCache extendedTo(double[][] all) {
        return new ForecastCache(model, all, error, this);
    }

    /** Whether other patients are likely to have the same course. */
    static boolean isShared(Course essential) {
        return essential.doses().isEmpty() && essential.covariateChanges().isEmpty();
    }

    /** Whether the columns of so many sites fit into the cache together. */
    boolean keeps(long sites) {
        return first == null && sites * nodes.length <= KEPT_DOUBLES / 6;
    }

    /** One column for each site. */
    List<Column> at(Course course, List<Site> sites, Workers workers) {
        if (sites.isEmpty()) {
            return List.of();
        }
        Course essential = model.essential(course);
        Map<Site, Column> known = columns.get(new Sites(essential, simulated(essential, sites)), key -> {
            List<Forecast> forecasts = model.forecast(essential, key.sites(), nodes, workers);
            return IntStream.range(0, forecasts.size())
                    .boxed()
                    .collect(Collectors.toMap(
                            key.sites()::get,
                            i -> new Column(forecasts.get(i), key.sites().get(i).time(), error)));
        });
        return sites.stream()
                .map(site -> Objects.requireNonNull(known.get(site)))
                .toList();
    }

    /** The verdicts and measures of any treatment for this course. The function is for one thread. */
    Function<Treatment, Trials.Results> trials(Course course, Workers workers) {
        if (first != null) {
            Function<Treatment, Trials.Results> known = first.trials(course, workers);
            Trials rest = model.trials(course, Arrays.copyOfRange(nodes, first.nodes.length, nodes.length), workers);
            return treatment -> known.apply(treatment).followedBy(rest.measure(treatment));
        }
        Trials trials = model.trials(course, nodes, workers);
        return treatment ->
                results.get(new Trial(model.essential(course, treatment), treatment), key -> trials.measure(treatment));
    }

    private List<Site> simulated(Course essential, List<Site> wanted) {
        double last = wanted.stream().mapToDouble(Site::time).max().orElseThrow();
        int days = CALENDAR_BLOCK * (int) Math.max(1, Math.ceil(Math.min(last, 2 * LONGEST_CALENDAR) / CALENDAR_BLOCK));
        boolean onCalendar = days <= LONGEST_CALENDAR
                && wanted.stream().allMatch(site -> site.time() >= 0 && site.time() == Math.rint(site.time()));
        if (onCalendar
                && isShared(essential)
                && keeps((days + 1L) * model.observables().size())) {
            return IntStream.rangeClosed(0, days)
                    .boxed()
                    .flatMap(time -> model.observables().keySet().stream().map(name -> new Site(name, time)))
                    .toList();
        }
        return wanted.stream().distinct().toList();
    }
}
