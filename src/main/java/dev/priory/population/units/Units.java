package dev.priory.population.units;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.engine.model.spec.QuantitySpec;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the conversion from the unit that a value was sent in to the model's, or throws {@link UnreadableException}. */
public final class Units {
    private static final int MAX_LENGTH = 64;
    private static final Cache<Pair, Conversion> KNOWN =
            Caffeine.newBuilder().maximumSize(1000).build();

    private record Pair(
            String sent, String wanted, @Nullable Double molarMass) {}

    private Units() {}

    /** No unit means the model's. */
    public static Conversion conversion(@Nullable String sent, QuantitySpec wanted) {
        return conversion(sent, wanted.unit(), wanted.molarMass());
    }

    public static Conversion conversion(@Nullable String sent, @Nullable String wanted, @Nullable Double molarMass) {
        if (sent == null || sent.equals(wanted)) {
            return Conversion.NONE;
        }
        if (wanted == null) {
            throw new UnreadableException(
                    "the model states no unit here, so '" + sent + "' cannot be checked; leave the unit out");
        }
        if (sent.length() > MAX_LENGTH || wanted.length() > MAX_LENGTH || !sent.equals(sent.strip())) {
            throw new UnreadableException(
                    "a unit has at most " + MAX_LENGTH + " characters, and no spaces at its ends");
        }
        return KNOWN.get(new Pair(sent, wanted, molarMass), Units::find);
    }

    private static Conversion find(Pair pair) {
        String sent = Spellings.toUcum(pair.sent());
        String wanted = Spellings.toUcum(pair.wanted());
        if (sent.equals(wanted)) {
            return Conversion.NONE;
        }
        Canonical from = Canonical.of(sent)
                .orElseThrow(() -> new UnreadableException("'" + pair.sent()
                        + "' is not a unit that can be converted; write it in UCUM, or send the value in "
                        + pair.wanted()));
        Canonical to = Canonical.of(wanted)
                .orElseThrow(() -> new UnreadableException("nothing converts to the model's unit '" + pair.wanted()
                        + "'; send the value in that unit, spelled alike"));
        Double molarMass = pair.molarMass();
        return from.factorTo(to)
                .or(() -> molarMass == null
                        ? Optional.empty()
                        : from.byMass(molarMass).factorTo(to.byMass(molarMass)))
                .map(Conversion::new)
                .orElseThrow(() ->
                        new UnreadableException("'" + pair.sent() + "' does not convert to the model's " + pair.wanted()
                                + (from.byMass(1).factorTo(to.byMass(1)).isPresent()
                                        ? " unless the model gives a molarMass"
                                        : "")));
    }

    /** Whether both are known units of one kind of quantity, and a number means another amount in each. */
    public static boolean differInSize(String unit, String other) {
        try {
            return !conversion(unit, other, null).changesNothing();
        } catch (UnreadableException anotherKindOrWord) {
            return false;
        }
    }
}
