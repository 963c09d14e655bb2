package dev.priory.population.table;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.table.ColumnRules.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells which of a file's first lines is its header, under the mapping that was sent or else a remembered one. */
final class HeaderSearch {
    private final ModelSpec model;
    private final @Nullable ColumnMapping sent;
    private final List<SavedMapping> saved;
    private @Nullable Line settledFor;

    /** {@code saved} has the latest first. */
    HeaderSearch(ModelSpec model, @Nullable ColumnMapping sent, List<SavedMapping> saved) {
        this.model = model;
        this.sent = sent;
        this.saved = saved;
    }

    boolean isHeader(Line line) {
        if (settledFor != null) {
            return line.equals(settledFor);
        }
        if (line.cells().stream().filter(cell -> !cell.isEmpty()).count() > Limits.COLUMNS) {
            boolean timed = line.cells().stream().anyMatch(cell -> cell.regionMatches(true, 0, "time", 0, 4));
            Limits.require(timed ? line.cells().size() : 0, Limits.COLUMNS, "columns");
            return false;
        }
        return HeaderReader.missingFrom(read(line), model).isEmpty();
    }

    /** Whether a header has all of a layout's main columns under the layout's own names. */
    boolean isPlain(Line line) {
        Header header = read(line);
        return sent == null
                && (header.kind == Header.Kind.LONG || header.has(Role.AMOUNT))
                && List.of(Role.PATIENT, Role.TIME, Role.VALUE, Role.AMOUNT).stream()
                        .noneMatch(role -> header.has(role) && header.isRenamed(header.key(role)));
    }

    /** Takes the most likely of these lines for the header from now on, so that a refusal can say what it lacks. */
    boolean settleForOneOf(List<Line> lines) {
        settledFor = lines.stream()
                .filter(line -> !line.isBlank() && line.cells().size() <= Limits.COLUMNS)
                .max(Comparator.comparingLong(this::likeness))
                .orElse(null);
        return settledFor != null;
    }

    /** The most columns that say something, with the fewest others. Without any, the most cells. */
    private long likeness(Line line) {
        Header header = read(line);
        long telling = header.all.stream()
                .filter(column -> column.mapped()
                        || Layouts.RESERVED.contains(column.key())
                        || Arrays.stream(Role.values()).anyMatch(role -> role.isLikely(Role.plain(column.key()))))
                .count();
        return telling == 0 || header.width() == 1
                ? header.width()
                : (telling + 1) * (Limits.COLUMNS + 1L) - header.width();
    }

    Header read(Line line) {
        return HeaderReader.read(line, model, sent == null ? remembered(line) : sent);
    }

    /**
     * A file with the same columns is read in the same way. Of the rules for other files only the new names carry over, and
     * only where they take no other column's place: to leave out DOSE was right beside AMT, and is wrong without it.
     */
    private ColumnMapping remembered(Line line) {
        String digest = saved.isEmpty() ? "" : SavedMapping.digestOf(line);
        Optional<SavedMapping> same = saved.stream()
                .filter(earlier -> earlier.header().equals(digest))
                .findFirst();
        if (same.isPresent()) {
            return same.get().mapping();
        }
        Set<String> taken =
                line.cells().stream().map(HeaderSearch::meaningOf).collect(Collectors.toCollection(HashSet::new));
        var used = new HashSet<Integer>();
        var names = new ArrayList<String>();
        for (SavedMapping earlier : saved) {
            for (Rule rule : new ColumnRules(new ColumnMapping(earlier.mapping().map(), List.of()), line).all) {
                String target = Objects.requireNonNull(rule.target());
                if (rule.text().equalsIgnoreCase(line.cells().get(rule.position()) + ":" + target)
                        && !used.contains(rule.position())
                        && taken.add(meaningOf(target))) {
                    used.add(rule.position());
                    names.add(rule.text());
                }
            }
        }
        return new ColumnMapping(names, List.of());
    }

    private static String meaningOf(String name) {
        return Role.named(Header.key(name)).map(Role::name).orElseGet(() -> Header.key(name));
    }
}
