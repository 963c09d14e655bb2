package dev.priory.population.table;

import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The cells of one covariate's column for one patient. Every row has one, so they are kept as plain numbers. */
final class Sightings {
    private record Sighting(long row, double time, double value) {}

    /**
     * What the cells come to.
     *
     * @param arrivals the times of the rows whose new value NONMEM would have hold since the row before
     */
    record History(long firstRow, double first, List<Entry<CovariateChange>> changes, List<Double> arrivals) {}

    private double[] cells = new double[6];
    private int size;

    void add(long row, double time, double value) {
        if (size == cells.length) {
            cells = Arrays.copyOf(cells, size + 3 * (size / 6));
        }
        cells[size++] = (double) row;
        cells[size++] = time;
        cells[size++] = value;
    }

    long earliestRow() {
        return IntStream.range(0, size / 3)
                .boxed()
                .min(Comparator.comparingDouble(i -> cells[3 * i + 1]))
                .map(i -> (long) cells[3 * i])
                .orElseThrow();
    }

    void move(TimeMap times) {
        for (int i = 0; i < size; i += 3) {
            cells[i + 1] = times.at((long) cells[i], cells[i + 1]);
        }
    }

    /** An occasion's earliest value holds from its reset, as a patient's does from the start. */
    void reachBackTo(Restarts.Restart restart) {
        double earliest = IntStream.range(0, size / 3)
                .mapToDouble(i -> cells[3 * i + 1])
                .filter(time -> time >= restart.reset() && time <= restart.end())
                .min()
                .orElse(Double.NaN);
        move((row, time) -> time == earliest ? restart.reset() : time);
    }

    /** The earliest value is the starting one. A repeated value is no change, but it is a point to interpolate from. */
    History settle(String name, ImportContext session) {
        List<Sighting> seen = IntStream.range(0, size / 3)
                .mapToObj(i -> new Sighting((long) cells[3 * i], cells[3 * i + 1], cells[3 * i + 2]))
                .sorted(Comparator.comparingDouble(Sighting::time))
                .toList();
        CovariateSpec spec =
                Objects.requireNonNull(session.model().covariates()).get(name);
        boolean interpolated = spec != null && Boolean.TRUE.equals(spec.interpolate());
        boolean upToRow = session.options.covariateTiming() == ImportOptions.CovariateTiming.UP_TO_ROW;
        String column = Header.key(name);
        var held = new ArrayList<Sighting>();
        var arrivals = new ArrayList<Double>();
        for (int from = 0, to = 0; from < seen.size(); from = to) {
            Sighting arrival = seen.get(from);
            do {
                to++;
            } while (to < seen.size() && seen.get(to).time() == arrival.time());
            Sighting before = held.isEmpty() ? arrival : held.get(held.size() - 1);
            if (!interpolated && before.value() != arrival.value() && Double.isFinite(before.time())) {
                arrivals.add(arrival.time());
                if (upToRow) {
                    // The earlier row's own sample and dose still see its value, though a reset has moved it one gap
                    // back.
                    double after = before.time() + Math.min(2 * Occasions.GAP, (arrival.time() - before.time()) / 2);
                    held.add(new Sighting(arrival.row(), after, arrival.value()));
                }
            }
            held.add(oneOf(seen.subList(from, to), column, session));
        }
        double first = held.get(0).value();
        boolean keepAll = interpolated && held.stream().anyMatch(s -> s.value() != first);
        var changes = new ArrayList<Entry<CovariateChange>>();
        for (int i = 0; i < held.size(); i++) {
            Sighting now = held.get(i);
            if (Double.isFinite(now.time())
                    && (keepAll || (i > 0 && now.value() != held.get(i - 1).value()))) {
                session.countRecord();
                changes.add(new Entry<>(now.row(), column, new CovariateChange(now.time(), name, now.value())));
            }
        }
        return new History(held.get(0).row(), first, changes, arrivals);
    }

    /** In NONMEM a row follows the one above it, even at the same time. Elsewhere the rows of one time must agree. */
    private static Sighting oneOf(List<Sighting> ofOneTime, String column, ImportContext session) {
        boolean lastHolds = session.header.kind == Header.Kind.NONMEM;
        for (int i = 1; i < ofOneTime.size(); i++) {
            Sighting previous = ofOneTime.get(i - 1);
            if (previous.value() == ofOneTime.get(i).value()) {
                continue;
            }
            if (lastHolds) {
                session.findings.warn(
                        WarningCode.COVARIATE_OVERRIDDEN,
                        "a later row gives a covariate another value for the same time, which holds in place of that in these rows",
                        previous.row());
            } else {
                session.findings.problem(
                        ofOneTime.get(i).row(),
                        session.header.written(column),
                        "row " + previous.row() + " gives another value for the same time");
            }
        }
        return ofOneTime.get(lastHolds ? ofOneTime.size() - 1 : 0);
    }
}
