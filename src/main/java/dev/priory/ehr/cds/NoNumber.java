package dev.priory.ehr.cds;

import java.util.List;

/** Why a card can give no chance of success. */
final class NoNumber extends Exception {
    static final String INCOMPLETE = "the patient's data are incomplete";
    static final String UNALIGNED = "the patient's data cannot be aligned in time";

    private static final long serialVersionUID = 1;

    private final transient List<String> reasons;
    private final boolean over;

    NoNumber(String why, List<String> reasons) {
        this(why, reasons, false);
    }

    NoNumber(String why, String reason) {
        this(why, List.of(reason));
    }

    private NoNumber(String why, List<String> reasons, boolean over) {
        super(why, null, false, false);
        this.reasons = reasons;
        this.over = over;
    }

    /** Nothing is wrong: there is just nothing left to decide. */
    static NoNumber over(String reason) {
        return new NoNumber("no decision is open", List.of(reason), true);
    }

    boolean isOver() {
        return over;
    }

    Card card() {
        return Card.withoutNumber(String.valueOf(getMessage()), reasons, over ? "info" : "warning");
    }
}
