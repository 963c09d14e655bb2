package dev.priory.ehr;

import dev.priory.engine.posterior.Prediction;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Puts a prediction into words. */
public final class Wording {
    public static final String DISCLAIMER =
            "A model's estimate, to be weighed with clinical judgement. Not a certified medical device.";

    private Wording() {}

    /** No finite cohort makes anything certain, so rounding never says 0% or 100%. */
    public static String percent(double rate) {
        return rate < 0.01 ? "under 1%" : rate > 0.99 ? "over 99%" : Math.round(100 * rate) + "%";
    }

    /** Refits of a prior that learns nothing all agree, and that does not make its rate certain. */
    public static boolean hasWidth(@Nullable Double low, @Nullable Double high) {
        return low != null && high != null && high - low > 1e-12;
    }

    public static String interval(Prediction.SuccessRate rate) {
        return rate.low() == null || rate.high() == null || !hasWidth(rate.low(), rate.high())
                ? "not known for this prior"
                : percent(rate.low()) + " to " + percent(rate.high());
    }

    /** Four digits at most. */
    public static String number(double value) {
        return new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
    }

    /** Text that Markdown shows as it is, on one line, and makes no link of. */
    public static String literal(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ")
                .replaceAll("[\\\\`*_\\[\\]<>|~&#@$]|:(?=/)|(?<=(?i:www))\\.|^[-+]", "\\\\$0");
    }
}
