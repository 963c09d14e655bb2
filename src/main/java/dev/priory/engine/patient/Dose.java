package dev.priory.engine.patient;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * {@code count} doses, {@code interval} apart, in the model's units.
 *
 * <p>A dose with neither a duration nor a rate enters as its input says: at once, or over the input's own duration, at its
 * rate or through its transit compartments.
 *
 * @param rate above 0 where the infusion keeps this rate, so that the input's fraction scales its duration; otherwise the
 *     fraction scales its rate. Infinite for a bolus whatever the input says
 */
public record Dose(
        double time, String input, double amount, double duration, int count, double interval, Past past, double rate) {
    /** What came before the first dose. */
    public enum Past {
        NONE,
        /** Endlessly many like it, one interval apart, in place of what is listed before. */
        STEADY,
        /** Endlessly many like it, on top of the other doses. */
        ADDED;

        /** What to tell a user who gives {@code adds} without {@code steadyState}. */
        public static final String ADDS_ALONE =
                "says that a steady-state series adds to the other doses; give steadyState: true too, or leave it out";

        public static Past of(@Nullable Boolean steadyState, @Nullable Boolean adds) {
            return !Boolean.TRUE.equals(steadyState) ? NONE : Boolean.TRUE.equals(adds) ? ADDED : STEADY;
        }
    }

    public Dose(
            double time,
            String input,
            double amount,
            double duration,
            int count,
            double interval,
            boolean steadyState) {
        this(time, input, amount, duration, count, interval, steadyState ? Past.STEADY : Past.NONE, 0);
    }

    public Dose(double time, String input, double amount, double duration, int count, double interval) {
        this(time, input, amount, duration, count, interval, false);
    }

    public static Dose bolus(double time, String input, double amount) {
        return new Dose(time, input, amount, 0, 1, 0);
    }

    /** A dose as users write it: one that states a duration of 0 is a bolus, and one that states none leaves it to the input. */
    public static Dose of(
            double time,
            String input,
            double amount,
            @Nullable Double duration,
            @Nullable Double rate,
            @Nullable Integer count,
            @Nullable Double interval,
            Past past) {
        double pace = Objects.requireNonNullElse(rate, 0.0);
        return new Dose(
                time,
                input,
                amount,
                duration != null ? duration : pace > 0 ? amount / pace : 0,
                Objects.requireNonNullElse(count, 1),
                Objects.requireNonNullElse(interval, 0.0),
                past,
                pace == 0 && duration != null && duration == 0 ? Double.POSITIVE_INFINITY : pace);
    }

    public boolean steadyState() {
        return past != Past.NONE;
    }

    /** Whether this says that an infusion has run for ever, and stops at this time. */
    public boolean isConstantInfusion() {
        return steadyState() && amount == 0 && interval == 0;
    }

    /** Whether it says how fast it enters, and does not leave that to the input. */
    public boolean hasOwnPace() {
        return duration > 0 || rate > 0;
    }

    /** When the last of the doses starts. */
    public double lastTime() {
        return time + (count - 1) * interval;
    }

    /** Stored chains are found by a digest of this text, so its last two parts appear only where they are set. */
    @Override
    public String toString() {
        return "Dose[time=" + time + ", input=" + input + ", amount=" + amount + ", duration=" + duration + ", count="
                + count + ", interval=" + interval + ", steadyState=" + steadyState()
                + (past == Past.ADDED ? ", adds=true" : "") + (rate == 0 ? "]" : ", rate=" + rate + "]");
    }
}
