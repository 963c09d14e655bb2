package dev.priory.dashboard;

import dev.priory.estimation.Estimation;
import dev.priory.platform.Timestamps;
import java.time.Duration;
import java.util.List;

/** An open estimation's progress in words: which of the {@link #steps} it has reached, and what it does there. */
public record Stages(Estimation estimation, int reached, String doing) {
    private static final List<String> STEPS = List.of("Queued", "Preparing", "Likelihoods", "Fitting", "Comparing");

    static Stages of(Estimation estimation) {
        String stage = estimation.progress().stage();
        int space = stage.indexOf(' ');
        if (space > 0) {
            return new Stages(
                    estimation,
                    3,
                    Formats.sentence(stage.substring(0, space)) + " the "
                            + PriorWords.method(stage.substring(space + 1)) + " prior");
        }
        return switch (stage) {
            case "queued", "waiting" -> new Stages(estimation, 0, "Waiting for a worker");
            case "sampling" -> new Stages(estimation, 1, "Sampling each patient's posterior");
            case "nodes" -> new Stages(estimation, 1, "Placing the nodes");
            case "likelihoods" -> new Stages(estimation, 2, "Simulating each patient");
            case "errors" -> new Stages(estimation, 2, "Learning how the readings err");
            case "smoothing" -> new Stages(estimation, 3, "Choosing how far to smooth");
            case "validating" -> new Stages(estimation, 3, "Predicting held-out patients");
            case "comparing" -> new Stages(estimation, 4, "Comparing the priors");
            default -> new Stages(estimation, 1, Formats.sentence(stage));
        };
    }

    public List<String> steps() {
        return STEPS;
    }

    public String elapsed() {
        return Formats.length(Duration.between(estimation.createdAt(), Timestamps.now()));
    }
}
