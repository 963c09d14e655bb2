package dev.priory.platform.web;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.LimitSettings;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Bounds what one request may compute. The work itself stops, so its cores are free when the refusal is sent. */
@Component
public class TimeLimit {
    private final Duration limit;

    TimeLimit(LimitSettings settings) {
        limit = settings.maxComputeTime();
    }

    /** A 422 where the work takes too long. */
    public <T> T run(Function<Workers, T> work) {
        long start = System.nanoTime();
        long nanos = limit.toNanos();
        try {
            return work.apply(new Workers(Workers.allCores().threads(), () -> System.nanoTime() - start > nanos));
        } catch (CancellationException e) {
            throw new InvalidInputException(
                    "",
                    "the computation passed the limit of " + limit.toMillis() / 1000.0
                            + " seconds, and was stopped; ask for fewer treatments, doses or times, or use a prior with fewer nodes");
        }
    }
}
