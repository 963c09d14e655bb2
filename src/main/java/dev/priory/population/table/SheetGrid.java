package dev.priory.population.table;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The one sheet of an xlsx workbook that holds a table. Numbers and dates become text that reads in only one way. */
final class SheetGrid implements Grid {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|\\[(?![hms]++])[^\\]]*+]|[\\\\_*].|general");

    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;
    private final List<Line> preamble = new ArrayList<>();
    private @Nullable Line header;

    private SheetGrid(ReadableWorkbook workbook, Sheet sheet, Predicate<Line> isHeader) throws IOException {
        this.workbook = workbook;
        // The stream reads from the workbook's archive, and is closed with it.
        this.rows = sheet.openStream().iterator();
        while (header == null && preamble.size() <= Limits.ROWS_ABOVE_HEADER && rows.hasNext()) {
            Line line = lineOf(rows.next(), 0);
            if (isHeader.test(line)) {
                header = line;
            } else {
                preamble.add(line);
            }
        }
    }

    static Grid open(Path file, @Nullable String sheet, HeaderSearch search) throws IOException {
        ReadableWorkbook workbook = guarded(() -> {
            Archives.screen(file);
            return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false));
        });
        try {
            return guarded(() -> choose(workbook, sheet, search));
        } catch (RuntimeException e) {
            workbook.close();
            throw e;
        }
    }

    private static Grid choose(ReadableWorkbook workbook, @Nullable String named, HeaderSearch search)
            throws IOException {
        List<Sheet> sheets = workbook.getSheets().toList();
        List<String> names = sheets.stream().map(Sheet::getName).toList();
        if (named != null && !names.contains(named)) {
            throw new InvalidInputException("sheet", Spelling.unknown("sheet", named, names));
        }
        var tables = new LinkedHashMap<String, Grid>();
        var seen = new ArrayList<Line>();
        for (Sheet sheet : sheets) {
            if (named == null || named.equals(sheet.getName())) {
                var grid = new SheetGrid(workbook, sheet, search::isHeader);
                if (grid.header != null) {
                    tables.put(sheet.getName(), grid);
                } else {
                    seen.addAll(grid.preamble);
                }
            }
        }
        if (tables.values().stream().anyMatch(table -> search.isPlain(table.header()))) {
            tables.values().removeIf(table -> !search.isPlain(table.header()));
        }
        if (tables.size() > 1) {
            throw new InvalidInputException(
                    "sheet",
                    "several sheets hold a table; choose one with ?sheet=: " + String.join(", ", tables.keySet()));
        }
        return tables.values().stream().findFirst().orElseThrow(() -> new NoHeaderException(seen));
    }

    private interface Step<T> {
        T run() throws IOException;
    }

    /** The library meets a damaged file with whatever exception comes. */
    private static <T> T guarded(Step<T> step) {
        try {
            return step.run();
        } catch (InvalidInputException | ApiException | NoHeaderException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new InvalidInputException(
                    "", "the file is an archive, but not a whole xlsx workbook; save it again as xlsx or CSV");
        }
    }

    @Override
    public @Nullable Line next() {
        return guarded(() -> rows.hasNext()
                        ? Optional.of(lineOf(rows.next(), header().cells().size()))
                        : Optional.<Line>empty())
                .orElse(null);
    }

    private static Line lineOf(Row row, int width) {
        var cells = new ArrayList<String>();
        for (int i = 0; i < Math.max(width, row.getCellCount()); i++) {
            cells.add(i < row.getCellCount() ? textOf(row.getCell(i)) : "");
        }
        while (cells.size() > width && cells.get(cells.size() - 1).isBlank()) {
            cells.remove(cells.size() - 1);
        }
        return Line.of(row.getRowNum(), cells);
    }

    private static String textOf(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return textOf(cell, number);
        }
        if (cell.getType() == CellType.ERROR) {
            return Objects.requireNonNullElse(cell.getRawValue(), "#ERROR");
        }
        // A formula that was never calculated is not an empty cell.
        return cell.getValue() == null && cell.getFormula() != null && cell.getRawValue() == null
                ? "=" + cell.getFormula()
                : cell.getText();
    }

    private static String textOf(Cell cell, BigDecimal number) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = id == 0
                ? ""
                : LITERALS.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), "")
                                .toLowerCase(Locale.ROOT))
                        .replaceAll("");
        boolean clock = format.contains("h") || format.contains("s");
        boolean date = format.contains("d")
                || format.contains("y")
                || (format.contains("m") && !clock)
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58);
        if (date || clock) {
            LocalDateTime time = cell.asDate().plusNanos(500_000_000).truncatedTo(ChronoUnit.SECONDS);
            return !date
                    ? time.toLocalTime().toString()
                    : clock || !time.toLocalTime().equals(LocalTime.MIDNIGHT)
                            ? time.toString()
                            : time.toLocalDate().toString();
        }
        if (format.contains("%")) {
            return Cells.format(100 * number.doubleValue()) + "%";
        }
        double value = number.doubleValue();
        // An id that is shown with leading zeros has them.
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? String.format(
                        Locale.ROOT, format.matches("0{2,30}") ? "%0" + format.length() + "d" : "%d", (long) value)
                : Cells.format(value);
    }

    @Override
    public Line header() {
        return Objects.requireNonNull(header);
    }

    @Override
    public List<Line> preamble() {
        return preamble;
    }

    @Override
    public boolean pointMayGroup() {
        return false;
    }

    @Override
    public boolean encodingUnknown() {
        return false;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }
}
