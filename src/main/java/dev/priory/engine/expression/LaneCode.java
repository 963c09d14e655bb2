package dev.priory.engine.expression;

import dev.priory.engine.parallel.VectorAccess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Compiles assignments for {@link Lanes}. In each lane the pieces give the very bits that the scalar routine gives: they
 * use only vector operations that round exactly, fuse none, and apply all others lane by lane.
 *
 * <p>All its pieces share one memory: the graph's slots, then numbers and the values that pass between pieces.
 */
public final class LaneCode {
    /**
     * The loads, operations and stores in one {@link Piece} that are worth trying, fastest first. Small pieces pass more
     * through memory. How large a piece HotSpot can optimise depends on what else the process has run: exceptions and
     * discarded code in the JDK's own methods make each inlined call dearer, for good.
     */
    public static final List<Integer> PIECE_SIZES = List.of(100, 60, 30, 12);

    private static final String VECTOR = "jdk.incubator.vector.DoubleVector";
    private static final Map<Op, String> EXACT = Map.of(
            Op.ADD,
            "add",
            Op.SUBTRACT,
            "sub",
            Op.MULTIPLY,
            "mul",
            Op.DIVIDE,
            "div",
            Op.NEGATE,
            "neg",
            Op.ABS,
            "abs",
            Op.SQRT,
            "sqrt");

    private final Map<Term, Integer> numbers = new HashMap<>();
    private final Deque<Integer> free = new ArrayDeque<>();
    private final int pieceSize;
    private int slots;

    /** The pieces may use only the variables that the graph has by now. */
    public LaneCode(Graph graph, int pieceSize) {
        this.pieceSize = pieceSize;
        slots = graph.slots();
    }

    public int pieceSize() {
        return pieceSize;
    }

    /** Not thread-safe, unlike the pieces. Compile everything before borrowing a memory. */
    public List<Piece> compile(Assignments assignments) {
        return SourceCompiler.load(Piece.class, new Cutter(assignments.values()).pieces());
    }

    /** Gives {@code work} a memory whose variables hold arbitrary values. The memory must not be kept. */
    public void withMemory(Consumer<double[]> work) {
        double[] memory = Lanes.borrow(slots);
        numbers.forEach(
                (number, slot) -> Arrays.fill(memory, Lanes.place(slot, 0), Lanes.place(slot + 1, 0), number.value()));
        work.accept(memory);
        Lanes.giveBack(memory);
    }

    /** Cuts one routine into the class bodies of its pieces. */
    private final class Cutter {
        private final Map<Term, List<Integer>> targets = new HashMap<>();
        private final List<Term> order;
        private final Map<Term, Integer> lastReader = new HashMap<>();
        private final Map<Term, Integer> stored = new HashMap<>();

        Cutter(Map<Term, Term> values) {
            values.forEach((variable, value) ->
                    targets.computeIfAbsent(value, v -> new ArrayList<>()).add(variable.slot()));
            order = Term.reachable(values.values()).stream()
                    .filter(term -> !term.arguments().isEmpty() || targets.containsKey(term))
                    .toList();
            for (int i = 0; i < order.size(); i++) {
                for (Term argument : order.get(i).arguments()) {
                    lastReader.put(argument, i);
                }
            }
        }

        List<String> pieces() {
            var pieces = new ArrayList<String>();
            for (int from = 0; from < order.size(); ) {
                int to = from + 1;
                while (to < order.size()
                        && isVector(order.get(from))
                        && isVector(order.get(to))
                        && calls(from, to + 1) <= pieceSize) {
                    to++;
                }
                pieces.add(isVector(order.get(from)) ? vectorPiece(from, to) : laneByLane(from));
                from = to;
            }
            return pieces;
        }

        private boolean isVector(Term term) {
            return term.arguments().isEmpty() || EXACT.containsKey(term.op());
        }

        private int calls(int from, int to) {
            var touched = new HashSet<Term>();
            int stores = 0;
            for (Term term : order.subList(from, to)) {
                touched.add(term);
                touched.addAll(term.arguments());
                stores += Math.max(
                        targets.getOrDefault(term, List.of()).size(), lastReader.getOrDefault(term, 0) >= to ? 1 : 0);
            }
            return touched.size() + stores;
        }

        private String vectorPiece(int from, int to) {
            var body = new StringBuilder();
            var loaded = new HashSet<Term>();
            for (int i = from; i < to; i++) {
                Term term = order.get(i);
                List<Term> arguments = term.arguments();
                for (Term read : arguments.isEmpty() ? List.of(term) : arguments) {
                    if (loaded.add(read)) {
                        body.append(VECTOR + " v" + read.id() + " = " + VECTOR + ".fromArray(S, m, " + place(read)
                                + ");\n");
                    }
                }
                if (loaded.add(term)) {
                    body.append(VECTOR + " v" + term.id() + " = v"
                            + term.argument(0).id() + "." + EXACT.get(term.op()) + "("
                            + (arguments.size() > 1 ? "v" + term.argument(1).id() : "") + ");\n");
                }
                for (int result : results(i, to)) {
                    body.append("v" + term.id() + ".intoArray(m, " + result + ");\n");
                }
            }
            return "private static final jdk.incubator.vector.VectorSpecies S = " + VECTOR + ".SPECIES_PREFERRED;\n"
                    + "public void run(double[] m) {\n" + VectorAccess.class.getName() + ".check(0, "
                    + Lanes.place(slots, 0) + ", m.length);\n" + body + "}\n";
        }

        private String laneByLane(int index) {
            Term term = order.get(index);
            String code = JavaSource.template(term);
            for (int i = 0; i < term.arguments().size(); i++) {
                code = code.replace("$" + i, "m[" + place(term.argument(i)) + " + lane]");
            }
            for (int result : results(index, index + 1)) {
                code = "m[" + result + " + lane] = " + code;
            }
            return TabledPower.field(term) + "public void run(double[] m) {\nfor (int lane = 0; lane < " + Lanes.COUNT
                    + "; lane++) {\n" + code + ";\n}\n}\n";
        }

        private int place(Term term) {
            int slot = term.isConstant()
                    ? numbers.computeIfAbsent(term, number -> slots++)
                    : term.op() == Op.VARIABLE ? term.slot() : Objects.requireNonNull(stored.get(term));
            return Lanes.place(slot, 0);
        }

        /** Where to store a value, in a piece that ends before {@code to}. Frees the slots that it was the last to read. */
        private int[] results(int index, int to) {
            Term term = order.get(index);
            for (Term argument : term.arguments()) {
                if (lastReader.getOrDefault(argument, -1) == index
                        && stored.containsKey(argument)
                        && !targets.containsKey(argument)) {
                    free.push(stored.remove(argument));
                }
            }
            List<Integer> into = targets.getOrDefault(term, List.of());
            if (into.isEmpty() && lastReader.getOrDefault(term, 0) >= to) {
                into = List.of(free.isEmpty() ? slots++ : free.pop());
            }
            if (!into.isEmpty()) {
                stored.put(term, into.get(0));
            }
            return into.stream().mapToInt(slot -> Lanes.place(slot, 0)).toArray();
        }
    }
}
