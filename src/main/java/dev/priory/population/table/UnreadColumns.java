package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.population.table.Header.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a file in which a column that is not read changes what a row means. A column is known by its name or by its
 * cells, and does no harm until it makes a difference: a ROUTE that is the same in all doses is passed over.
 */
final class UnreadColumns {
    /** One column, with what its name suggests. */
    private static final class Watch {
        final Column column;
        final String name;
        final boolean analyte;
        final boolean route;
        final boolean vague;
        final boolean leavesOut;
        final boolean keeps;
        final boolean valueMissing;
        final boolean event;
        final boolean flagsLimit;
        final boolean limit;
        final boolean infusion;
        final boolean vagueInfusion;
        final boolean quantified;
        final boolean identifies;
        /** The first cell among the records that were read as one thing. */
        final Map<String, String> first = new HashMap<>();

        boolean refused;

        /** For a vague name of an infusion: the first bolus that has a value in it, and whether a sample has one. */
        @Nullable
        Row firstBolus;

        boolean inSamples;

        Watch(Column column, Header header) {
            this.column = column;
            name = header.nameOf(column);
            String plain = Role.plain(column.key());
            analyte = Role.OBSERVABLE.isLikely(plain)
                    || Clues.NAMES_DRUG.matcher(plain).matches();
            route = Role.INPUT.isLikely(plain)
                    || Clues.FLAGS_ROUTE.matcher(plain).matches()
                    || Clues.NAMES_DRUG.matcher(plain).matches();
            vague = Clues.VAGUE.matcher(plain).matches();
            leavesOut = Clues.LEAVES_OUT.matcher(plain).matches();
            keeps = Clues.KEEPS.matcher(plain).matches();
            valueMissing = Clues.VALUE_MISSING.matcher(plain).matches();
            event = Clues.KIND_OF_EVENT.matcher(plain).matches();
            flagsLimit = Clues.FLAGS_LIMIT.matcher(plain).matches();
            quantified = Clues.FLAGS_QUANTIFIED.matcher(plain).matches();
            vagueInfusion = Clues.VAGUE_INFUSION.matcher(plain).matches();
            identifies = Clues.STUDY.matcher(plain).matches() || Role.PATIENT.isLikely(plain);
            limit = Role.LOWER_LIMIT.isLikely(plain) && !flagsLimit;
            infusion = Role.DURATION.isLikely(plain)
                    || Role.RATE.isLikely(plain)
                    || Clues.ENDS_INFUSION.matcher(plain).matches();
        }

        String cellIn(Row row) {
            String cell = row.line().cells().get(column.position());
            return Cells.isMissing(cell) ? "" : cell;
        }

        /** The earlier cell, if it says something else. */
        @Nullable
        String differing(String group, String cell) {
            String earlier = first.putIfAbsent(group, cell);
            return earlier == null || meaning(earlier).equals(meaning(cell)) ? null : earlier;
        }

        void refuse(Row row, String reason, String remedy) {
            if (!refused) {
                refused = true;
                row.session()
                        .findings
                        .problem(
                                row.number(),
                                name,
                                reason + "; " + remedy + ", or add ?ignore=" + name + " if it makes no difference");
            }
        }
    }

    private final Header header;
    private final ModelSpec model;
    private final List<Watch> unread = new ArrayList<>();
    /** DVID and ADM are read, but a model with one observable or input would take every number in them for that one. */
    private final List<Watch> selectors = new ArrayList<>();

    private final UnitColumns units;
    private final UnreadRepeats repeats;
    private @Nullable Row lastSample;
    private Patient.@Nullable Measured lastMeasured;

    UnreadColumns(Header header, ModelSpec model, List<Column> columns) {
        this.header = header;
        this.model = model;
        columns.forEach(column -> unread.add(new Watch(column, header)));
        units = new UnitColumns(header, model, columns);
        repeats = new UnreadRepeats(header, columns);
        for (Role role : List.of(Role.OBSERVABLE, Role.INPUT)) {
            String key = header.key(role);
            if (header.has(key) && (header.kind == Header.Kind.NONMEM || header.isRenamed(key))) {
                selectors.add(new Watch(header.all.get(header.position(key)), header));
            }
        }
    }

    private static String meaning(String cell) {
        String plain = Role.plain(Cells.isReshapedNumber(cell) ? cell.replaceFirst("[.,]0++$", "") : cell);
        return Clues.ROUTES.getOrDefault(plain, Clues.SAMPLES.getOrDefault(plain, plain));
    }

    void see(Row row, Patient.Measured measured) {
        String observable = measured.observable();
        for (Watch watch : unread) {
            String cell = watch.cellIn(row);
            seeAny(watch, row, cell);
            watch.inSamples |= !cell.isEmpty() && !Cells.isNo(cell) && !row.has(header.key(Role.AMOUNT));
            if (watch.valueMissing && Cells.isYes(cell)) {
                watch.refuse(
                        row,
                        "'" + cell + "' seems to say that the value does not count",
                        header.kind == Header.Kind.NONMEM
                                ? "add ?map=" + watch.name + ":MDV"
                                : leaveOut(watch, cell) + " if none of them is a dose");
            }
            if (measured.censored() == null) {
                seeLimit(watch, row, cell, measured.value());
            }
            if (isWord(cell)
                    && cell.length() > 2
                    && !cell.equalsIgnoreCase(observable)
                    && !Names.matching(cell, model.observables()).isEmpty()) {
                watch.refuse(
                        row,
                        "this names another observable than " + observable + ", as which the row was read",
                        mapTo(watch, Role.OBSERVABLE));
            } else if ((watch.analyte || watch.vague || (isWord(cell) && Clues.SAMPLES.containsKey(Role.plain(cell))))
                    && !Clues.SAMPLE_TIMES.contains(Role.plain(cell))) {
                requireOne(watch, row, Role.OBSERVABLE, observable);
            }
        }
        selectors.stream()
                .filter(watch -> watch.analyte)
                .forEach(watch -> requireOne(watch, row, Role.OBSERVABLE, observable));
        units.see(row, measured);
        compareWithLast(row, measured);
    }

    void see(Row row, Patient.Given dose) {
        boolean chosen = Names.of(model.inputs()).size() > 1 && (row.has("cmt") || row.has(header.key(Role.INPUT)));
        for (Watch watch : unread) {
            String cell = watch.cellIn(row);
            seeAny(watch, row, cell);
            String route = isWord(cell) ? Clues.ROUTES.get(Role.plain(cell)) : null;
            String ownRoute = Clues.ROUTES.get(Role.plain(dose.input()));
            if (!chosen && route != null && ownRoute != null && !route.equals(ownRoute)) {
                watch.refuse(
                        row,
                        "the route is " + cell + ", and the dose was read as the input " + dose.input(),
                        leaveOut(watch, cell));
            } else if (!chosen && (watch.route || watch.vague || route != null)) {
                requireOne(watch, row, Role.INPUT, dose.input());
            }
            if (!cell.isEmpty() && !Cells.isNo(cell) && dose.duration() == null && dose.rate() == null) {
                if (watch.infusion) {
                    refuseBolus(watch, row);
                } else if (watch.vagueInfusion && watch.firstBolus == null) {
                    watch.firstBolus = row;
                }
            }
        }
        selectors.stream()
                .filter(watch -> watch.route)
                .forEach(watch -> requireOne(watch, row, Role.INPUT, dose.input()));
        units.see(row, dose);
        repeats.see(row, dose);
    }

    private void refuseBolus(Watch watch, Row row) {
        String column = Role.DURATION.nameIn(header.kind);
        watch.refuse(
                row,
                "this speaks of an infusion, and the dose was read as a bolus",
                "give its length in a column " + column + ", as with ?map=" + watch.name + ":" + column
                        + " (min) if these are minutes");
    }

    void finish() {
        repeats.finish();
        for (Watch watch : unread) {
            if (watch.firstBolus != null && !watch.inSamples) {
                refuseBolus(watch, watch.firstBolus);
            }
        }
    }

    void seeComment(Line line) {
        units.seeComment(line);
    }

    void see(Row row) {
        units.see(row);
        for (Watch watch : unread) {
            String cell = watch.identifies && !watch.refused ? watch.cellIn(row) : "";
            String id = row.cell(header.key(Role.PATIENT));
            String earlier = cell.isEmpty() ? null : watch.differing(Role.PATIENT + " " + id, cell);
            if (earlier != null) {
                watch.refuse(
                        row,
                        "the id " + id + " has both '" + earlier + "' and '" + cell
                                + "' here, and its rows were read as one patient's",
                        "give each patient an id of their own");
            }
        }
    }

    private static boolean isWord(String cell) {
        return !cell.isEmpty() && Character.isLetter(cell.charAt(0));
    }

    private static void seeAny(Watch watch, Row row, String cell) {
        boolean marked = (watch.leavesOut && !cell.isEmpty() && !Cells.isNo(cell))
                || (watch.keeps && Cells.isNo(cell))
                || (cell.equals("C") && watch.column.key().matches("c|comment"))
                || (isWord(cell) && Clues.saysLeftOut(cell));
        if (marked) {
            watch.refuse(row, "'" + cell + "' seems to say that the row does not count", leaveOut(watch, cell));
        } else if (watch.event
                && cell.matches("[234]")
                && row.session().header.kind != Header.Kind.LONG
                && !row.has("evid")) {
            watch.refuse(
                    row,
                    "as an EVID, " + cell + " would make the row a reset or no sample",
                    "add ?map=" + watch.name + ":EVID");
        }
    }

    private static void seeLimit(Watch watch, Row row, String cell, double value) {
        if ((watch.flagsLimit && Cells.isYes(cell)) || Censorings.sideNamedBy(cell) != null) {
            watch.refuse(
                    row,
                    "this seems to say that the value lies beyond a limit, and it was read as a plain one",
                    "add ?map=" + watch.name + (Cells.isYes(cell) ? ":BLQ" : ":CENS"));
        } else if (watch.quantified && Cells.isNo(cell)) {
            watch.refuse(
                    row,
                    "this seems to say that the value lies below a limit, and it was read as a plain one",
                    "write the limit as the value, like <0.5");
        } else if (isLimitOf(cell, value)) {
            watch.refuse(
                    row,
                    "'" + cell + "' is a limit, and the value was read as a plain one",
                    "add ?map=" + watch.name + ":" + Role.VALUE.nameIn(row.session().header.kind));
        } else if (watch.limit
                && Numbers.DECIMAL.matcher(cell).matches()
                && value < Double.parseDouble(cell.replace(',', '.'))) {
            watch.refuse(
                    row,
                    "the value lies below this limit, and was read as a plain one",
                    "add ?map=" + watch.name + ":LLOQ");
        }
    }

    /** A limit is often entered as itself, or as its half. */
    private static boolean isLimitOf(String cell, double value) {
        Matcher signed =
                cell.isEmpty() || Character.isLetterOrDigit(cell.charAt(0)) ? null : Clues.SIGNED_NUMBER.matcher(cell);
        if (signed == null || !signed.matches()) {
            return false;
        }
        double limit = Double.parseDouble(signed.group(1).replace(',', '.'));
        return value == limit || value == limit / 2;
    }

    /** Records that the column tells apart must not be read as one thing. */
    private void requireOne(Watch watch, Row row, Role role, String readAs) {
        String cell = watch.cellIn(row);
        String group = role + " " + readAs + (watch.vague ? " " + row.cell(header.key(Role.PATIENT)) : "");
        String earlier = cell.isEmpty() || watch.refused ? null : watch.differing(group, cell);
        if (earlier != null) {
            boolean choice = Names.of(role == Role.INPUT ? model.inputs() : model.observables())
                            .size()
                    > 1;
            watch.refuse(
                    row,
                    "this column tells '" + cell + "' from '" + earlier + "', and both were read as " + readAs,
                    (choice && unread.contains(watch) ? mapTo(watch, role) + ", " : "") + leaveOut(watch, cell));
        }
    }

    private String mapTo(Watch watch, Role role) {
        return "add ?map=" + watch.name + ":" + role.nameIn(header.kind);
    }

    private static String leaveOut(Watch watch, String cell) {
        return "leave such rows out with ?ignore=" + watch.name + "=" + cell;
    }

    /** Whatever its name, a column that alone tells two values apart may tell two analytes apart. Or else two replicates. */
    private void compareWithLast(Row row, Patient.Measured measured) {
        Row last = lastSample;
        if (last != null
                && measured.observable()
                        .equals(Objects.requireNonNull(lastMeasured).observable())
                && row.cell("time").equals(last.cell("time"))
                && row.cell(header.key(Role.PATIENT)).equals(last.cell(header.key(Role.PATIENT)))
                && row.cell(header.key(Role.OCCASION)).equals(last.cell(header.key(Role.OCCASION)))) {
            List<String> differing = unread.stream()
                    .filter(watch -> !watch.cellIn(row).equalsIgnoreCase(watch.cellIn(last)))
                    .map(watch -> watch.name)
                    .toList();
            if (!differing.isEmpty()) {
                row.warn(
                        WarningCode.VALUES_AT_ONE_TIME,
                        "two values of one time were both read as " + measured.observable() + ", though they differ in "
                                + differing.get(0) + ", which was not read");
            }
        }
        lastSample = row;
        lastMeasured = measured;
    }
}
