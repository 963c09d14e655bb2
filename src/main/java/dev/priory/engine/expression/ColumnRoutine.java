package dev.priory.engine.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evaluates terms for many parameter sets at once. Each value is a column with one lane for each set, and each operation
 * a plain loop, which the JVM turns into vector code once for all models. So nothing is compiled or warmed up for a new
 * model. What is the same in all lanes is worked out once. Threads may share it, each with a memory of its own.
 */
public final class ColumnRoutine {
    /** The length of a column. A few dozen of them fit the processor's nearest cache. */
    public static final int LANES = 128;

    /** Its places are among the numbers for a step on numbers, and else among the columns. */
    private record Step(Op op, int result, int a, int b, int c) {}

    private final int columnInputs;
    private final int numberInputs;
    private final List<Step> onNumbers = new ArrayList<>();

    /** Here {@link Op#CONSTANT} spreads a number over a column, and {@link Op#VARIABLE} copies a column. */
    private final List<Step> onColumns = new ArrayList<>();

    private final double[] firstNumbers;
    private final int[] resultPlaces;
    private int columnCount;

    /**
     * Every variable of the results must lie within an input.
     *
     * @param columns the inputs that differ between lanes
     * @param shared the inputs that do not
     */
    public ColumnRoutine(List<Term> columns, List<Term> shared, List<Term> results) {
        columnInputs = columns.size();
        numberInputs = shared.size();
        var columnOf = new HashMap<Term, Integer>();
        columns.forEach(input -> columnOf.put(input, columnCount++));
        var numberOf = new HashMap<Term, Integer>();
        shared.forEach(input -> numberOf.put(input, numberOf.size()));
        var needed = new HashSet<>(results);
        var lastReader = new HashMap<Term, Term>();
        List<Term> order = Term.reachable(results);
        for (int i = order.size() - 1; i >= 0; i--) {
            Term term = order.get(i);
            if (needed.contains(term) && !columnOf.containsKey(term)) {
                needed.addAll(term.arguments());
                term.arguments().forEach(argument -> lastReader.putIfAbsent(argument, term));
            }
        }
        results.forEach(lastReader::remove);
        columns.forEach(lastReader::remove);
        firstNumbers = new double[shared.size() + order.size()];
        var free = new ArrayDeque<Integer>();
        for (Term term : order) {
            if (!needed.contains(term) || columnOf.containsKey(term) || numberOf.containsKey(term)) {
                continue;
            }
            if (numberOf.keySet().containsAll(term.arguments())) {
                addNumber(term, numberOf);
            } else {
                term.arguments().forEach(argument -> spread(argument, columnOf, numberOf, free));
                columnOf.put(term, free.isEmpty() ? columnCount++ : free.pop());
                onColumns.add(step(term, columnOf));
                term.arguments().stream()
                        .distinct()
                        .filter(argument -> term.equals(lastReader.get(argument)))
                        .forEach(argument -> free.push(Objects.requireNonNull(columnOf.remove(argument))));
            }
        }
        resultPlaces = new int[results.size()];
        for (int i = 0; i < resultPlaces.length; i++) {
            resultPlaces[i] = spread(results.get(i), columnOf, numberOf, free);
            if (resultPlaces[i] < columnInputs) {
                onColumns.add(new Step(Op.VARIABLE, columnCount, resultPlaces[i], 0, 0));
                resultPlaces[i] = columnCount++;
            }
        }
    }

    public static double[][] newColumns(int count) {
        return new double[count][LANES];
    }

    private void addNumber(Term term, Map<Term, Integer> numberOf) {
        if (term.op() == Op.VARIABLE) {
            throw new IllegalArgumentException("a variable is no input");
        }
        numberOf.put(term, numberOf.size());
        if (term.isConstant()) {
            firstNumbers[numberOf.size() - 1] = term.value();
        } else {
            onNumbers.add(step(term, numberOf));
        }
    }

    /** The place of a term's column, which a number gets now if it has none. */
    private int spread(Term term, Map<Term, Integer> columnOf, Map<Term, Integer> numberOf, Deque<Integer> free) {
        return columnOf.computeIfAbsent(term, number -> {
            int place = free.isEmpty() ? columnCount++ : free.pop();
            onColumns.add(new Step(Op.CONSTANT, place, Objects.requireNonNull(numberOf.get(number)), 0, 0));
            return place;
        });
    }

    private static Step step(Term term, Map<Term, Integer> places) {
        int[] of = Stream.concat(Stream.of(term), term.arguments().stream())
                .mapToInt(part -> Objects.requireNonNull(places.get(part)))
                .toArray();
        return new Step(term.op(), of[0], of[1], of[Math.min(2, of.length - 1)], of[of.length - 1]);
    }

    /** One thread's columns. */
    public final class Memory {
        private final double[] numbers = firstNumbers.clone();
        private final double[][] columns = new double[columnCount][];

        /** The inputs' columns are the caller's, and each run reads what they hold then. */
        public Memory(List<double[]> inputs) {
            Arrays.setAll(columns, place -> place < columnInputs ? inputs.get(place) : new double[LANES]);
        }

        /** The column that each run fills with this result. It must not be changed. */
        public double[] result(int index) {
            return columns[resultPlaces[index]];
        }

        public List<double[]> results(int from, int count) {
            return IntStream.range(from, from + count).mapToObj(this::result).toList();
        }

        /** Fills the first {@code lanes} lanes. */
        public void run(double[] shared, int lanes) {
            System.arraycopy(shared, 0, numbers, 0, numberInputs);
            for (Step step : onNumbers) {
                numbers[step.result] = step.op.apply(numbers[step.a], numbers[step.b], numbers[step.c]);
            }
            for (Step step : onColumns) {
                if (step.op == Op.CONSTANT) {
                    Arrays.fill(columns[step.result], 0, lanes, numbers[step.a]);
                } else {
                    ColumnLoops.apply(
                            step.op, columns[step.result], columns[step.a], columns[step.b], columns[step.c], lanes);
                }
            }
        }
    }
}
