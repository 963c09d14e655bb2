package dev.priory.engine.patient;

/**
 * {@code count} doses, {@code interval} apart, in the model's units. A {@code duration} of 0 is a bolus.
 *
 * @param steadyState whether the first dose follows endlessly many like it, {@code interval} apart, in place of all that
 *     came before
 * @param keepsRate whether the infusion runs at amount / duration whatever the input's fraction, which then scales its
 *     duration. Otherwise the fraction scales its rate
 */
public record Dose(
        double time,
        String input,
        double amount,
        double duration,
        int count,
        double interval,
        boolean steadyState,
        boolean keepsRate) {
    public Dose(
            double time,
            String input,
            double amount,
            double duration,
            int count,
            double interval,
            boolean steadyState) {
        this(time, input, amount, duration, count, interval, steadyState, false);
    }

    public Dose(double time, String input, double amount, double duration, int count, double interval) {
        this(time, input, amount, duration, count, interval, false);
    }

    public static Dose bolus(double time, String input, double amount) {
        return new Dose(time, input, amount, 0, 1, 0);
    }

    /** When the last of the doses starts. */
    public double lastTime() {
        return time + (count - 1) * interval;
    }

    /** Stored chains are found by a digest of this text, so it names {@code keepsRate} only where that is set. */
    @Override
    public String toString() {
        return "Dose[time=" + time + ", input=" + input + ", amount=" + amount + ", duration=" + duration + ", count="
                + count + ", interval=" + interval + ", steadyState=" + steadyState
                + (keepsRate ? ", keepsRate=true]" : "]");
    }
}
