package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * Lays one patient's rows, in the order of the file, on the one time axis that the engine has. Where time restarts at a
 * reset, the later rows are shifted to follow the earlier ones.
 */
final class Occasions {
    /** The engine measures before it resets, so a reset goes this much before a sample that is to see it. */
    static final double GAP = 1e-6;

    static final String MODEL_NAMES_TIME =
            "time restarts here, and the model's formulas use t, so the rows cannot be shifted; give each occasion an id of its own";

    private final PatientDraft patient;
    private final List<Long> backwardRows = new ArrayList<>(0);
    private BigDecimal shift = BigDecimal.ZERO;
    private double latest = Double.NEGATIVE_INFINITY;
    private double lastDose = Double.NaN;
    private double start = Double.NEGATIVE_INFINITY;
    /** As the patient's calendar gives times. The three above are in its order. */
    private double resetTime = Double.NaN;

    private boolean resetMoved;
    /** Whether nothing before the reset shares its time. */
    private boolean resetCanMove;

    Occasions(PatientDraft patient) {
        this.patient = patient;
    }

    /** The row's time on the patient's axis. */
    double place(Row row, double written, int event) {
        boolean resets = event == EventLayout.RESET || event == EventLayout.RESET_AND_DOSE;
        double time = shifted(written, shift);
        if (resets && (latest > Double.NEGATIVE_INFINITY || time > 0 || patient.calendar.isDated())) {
            time = reset(row, written, time);
        } else if (order(time) < start) {
            row.problem("time", "this lies before the reset in an earlier row");
        } else if (order(time) < latest) {
            backwardRows.add(row.number());
        }
        latest = Math.max(latest, order(time));
        return time;
    }

    private double order(double time) {
        return patient.calendar.order(time);
    }

    /** For a patient whose rows were read as one course. */
    void warnOfBackwardRows(FileFindings findings) {
        backwardRows.forEach(row -> findings.warn(
                WarningCode.ROWS_OUT_OF_ORDER,
                "time runs backwards without a reset (EVID 3 or 4), and was read as one course, in these rows",
                row));
    }

    /** Where an occasion begins that is laid after this time. */
    static double startAfter(double latest) {
        return Math.floor(Math.min(latest, Long.MAX_VALUE)) + 2;
    }

    static double shifted(double written, BigDecimal shift) {
        return shift.signum() == 0
                ? written
                : BigDecimal.valueOf(written).add(shift).doubleValue();
    }

    private double reset(Row row, double written, double time) {
        start = order(time);
        resetTime = time;
        resetMoved = false;
        resetCanMove = start - GAP > latest;
        boolean restarts = start < latest || start == lastDose;
        if (patient.calendar.isDated()) {
            if (restarts) {
                row.problem(
                        "time",
                        "dates cannot restart; a reset must be later than the doses above it, and no earlier than any row above it");
            }
            patient.reset(row, time);
            return time;
        }
        if (restarts) {
            if (row.session().destination.model().model().namesTime()) {
                row.problem("time", MODEL_NAMES_TIME);
            }
            start = startAfter(latest);
            shift = BigDecimal.valueOf(start).subtract(BigDecimal.valueOf(written));
            resetTime = start - GAP;
            resetMoved = true;
            row.warn(
                    WarningCode.TIMES_SHIFTED,
                    "time restarts at a reset, so the patient's later times were shifted to follow the earlier ones");
        }
        patient.reset(row, resetTime);
        return start;
    }

    void sample(Row row, double time) {
        boolean atReset = order(time) == start && !resetMoved;
        if (atReset && resetCanMove) {
            resetTime -= GAP;
            resetMoved = true;
            patient.moveLastReset(resetTime);
        } else if (atReset) {
            row.problem("time", "rows before and after a reset share this time; give this sample a slightly later one");
        }
        if (order(time) == lastDose) {
            row.warn(
                    WarningCode.SAMPLE_AT_DOSE_TIME,
                    "a sample follows a dose of the same time, and counts as taken before it");
        }
    }

    /** Whether the dose in the row above has this time too. */
    boolean followsDoseAt(double time) {
        return order(time) == lastDose;
    }

    void dose(Row row, double time) {
        if (order(time) < start && order(time) < latest) {
            row.problem("addl", "a dose would lie before the reset in an earlier row");
        }
        lastDose = order(time);
    }

    /** An occasion's first covariates hold when its states are reset. */
    double covariateTime(double time) {
        return order(time) == start ? resetTime : time;
    }
}
