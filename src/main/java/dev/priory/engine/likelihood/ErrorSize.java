package dev.priory.engine.likelihood;

/**
 * The size of one observable's error: sd^2 = (factor x the model's sd)^2 + additive^2 + (proportional x prediction)^2.
 * All are on the scale of the observable's error, and on the logarithmic scale there is no proportional part.
 */
public record ErrorSize(double factor, double additive, double proportional) {
    double sd(double stated, double centre) {
        double own = factor == 0 ? 0 : stated > 0 || (stated == 0 && additive > 0) ? factor * stated : Double.NaN;
        double relative = proportional == 0 ? 0 : proportional * centre;
        return Math.sqrt(own * own + additive * additive + relative * relative);
    }

    /** Whether its parts are finite and 0 or more, and not all 0. */
    public boolean usable() {
        double sum = factor + additive + proportional;
        return factor >= 0 && additive >= 0 && proportional >= 0 && sum > 0 && Double.isFinite(sum);
    }
}
