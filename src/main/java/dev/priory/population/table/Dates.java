package dev.priory.population.table;

import dev.priory.population.units.Moment;
import dev.priory.population.units.UnreadableException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one file, in the usual spellings. */
final class Dates {
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(.{6,30}?)(?:T|,? ++)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)? ?([AP]M)? ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d(?::\\d\\d)?)?)?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d{1,2})\\2(\\d{1,2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4})");
    private static final Pattern DAY_MONTH = Pattern.compile("(\\d{1,2})\\.?[- /]?([A-Za-z]{3,9})\\.?[- /]?(\\d{4})");
    private static final Pattern MONTH_DAY = Pattern.compile("([A-Za-z]{3,9})\\.? (\\d{1,2}),? (\\d{4})");

    private final ImportOptions.@Nullable DateOrder stated;
    private final ZoneId zone;
    private ImportOptions.@Nullable DateOrder seen;
    private boolean usedZone;
    private @Nullable Row firstSerial;
    private boolean sawPlainTime;

    Dates(ImportOptions.@Nullable DateOrder stated, ZoneId zone) {
        this.stated = stated;
        this.zone = zone;
    }

    /** Whether a time of day came without its offset. */
    boolean usedZone() {
        return usedZone;
    }

    /** Notes a time that is written as a number. */
    void seeNumber(Row row) {
        if (!Cells.isSerialDate(row.cell("time"))) {
            sawPlainTime = true;
        } else if (firstSerial == null) {
            firstSerial = row;
        }
    }

    /** Refuses a file whose times could all be the numbers that a spreadsheet keeps dates as. */
    void settle() {
        if (firstSerial != null && !sawPlainTime) {
            firstSerial.problem(
                    "time",
                    "all times look like a spreadsheet's dates; format them as dates, or write this one as "
                            + firstSerial.cell("time") + "E0 if they are the model's times");
        }
    }

    Moment parse(String cell) {
        try {
            String text = cell.replace('\u202F', ' ').replace('\u00A0', ' ');
            Matcher clock = CLOCK.matcher(text);
            if (!clock.matches()) {
                return Moment.of(date(text), zone);
            }
            LocalDateTime local = date(clock.group(1)).atTime(time(clock));
            String offset = clock.group(7);
            if (offset == null) {
                usedZone = true;
                return Moment.of(local, zone);
            }
            return Moment.of(
                    local.atOffset(Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset)));
        } catch (DateTimeException e) {
            throw new UnreadableException("'" + cell
                    + "' is not a number or a date; write it like 12.5 or 2026-03-02 08:00, with a year of four digits"
                    + (cell.matches("\\d{1,2}:\\d\\d.*")
                            ? ". A time of day needs a column date, which ?map=COLUMN:date names"
                            : ""));
        }
    }

    private static LocalTime time(Matcher clock) {
        int hour = number(clock, 2);
        if (clock.group(6) != null) {
            if (hour < 1 || hour > 12) {
                throw new DateTimeException("no such hour");
            }
            hour = hour % 12 + (clock.group(6).equalsIgnoreCase("PM") ? 12 : 0);
        }
        int nanos = clock.group(5) == null ? 0 : Integer.parseInt((clock.group(5) + "00000000").substring(0, 9));
        return LocalTime.of(hour, number(clock, 3), clock.group(4) == null ? 0 : number(clock, 4), nanos);
    }

    private LocalDate date(String text) {
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            return LocalDate.of(number(parts, 1), number(parts, 3), number(parts, 4));
        }
        if (parts.usePattern(DAY_MONTH).matches()) {
            return LocalDate.of(number(parts, 3), month(parts.group(2)), number(parts, 1));
        }
        if (parts.usePattern(MONTH_DAY).matches()) {
            return LocalDate.of(number(parts, 3), month(parts.group(1)), number(parts, 2));
        }
        if (!parts.usePattern(YEAR_LAST).matches()) {
            throw new DateTimeException("no known form");
        }
        int first = number(parts, 1);
        int second = number(parts, 3);
        return first == second || order(text, first, second, parts.group(2)) == ImportOptions.DateOrder.DMY
                ? LocalDate.of(number(parts, 4), second, first)
                : LocalDate.of(number(parts, 4), first, second);
    }

    /** Dates with points have the day first wherever they are written. */
    private ImportOptions.DateOrder order(String text, int first, int second, String mark) {
        if (stated != null) {
            return stated;
        }
        ImportOptions.DateOrder shown = first > 12 || mark.equals(".")
                ? ImportOptions.DateOrder.DMY
                : second > 12 ? ImportOptions.DateOrder.MDY : null;
        if (shown == null) {
            throw new UnreadableException(
                    "'" + text + "' could have the day or the month first; add ?dateOrder=DMY or ?dateOrder=MDY");
        }
        if (seen != null && seen != shown) {
            throw new UnreadableException("'" + text + "' has day and month in another order than the dates above it");
        }
        seen = shown;
        return shown;
    }

    private static Month month(String name) {
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no such month"));
    }

    private static int number(Matcher parts, int group) {
        return Integer.parseInt(parts.group(group));
    }
}
