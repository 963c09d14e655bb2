package dev.priory.engine.ode;

import dev.priory.engine.expression.Assignments;
import dev.priory.engine.expression.Derivatives;
import dev.priory.engine.expression.Graph;
import dev.priory.engine.expression.Op;
import dev.priory.engine.expression.Routine;
import dev.priory.engine.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One step of Rodas4 as generated code (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.7).
 *
 * <pre>(I / (gamma h) - J) k_i = f(t + alpha_i h, y + sum a_ij k_j) + sum (c_ij / h) k_j + d_i h df/dt</pre>
 *
 * <p>The result is the sixth stage's argument plus k_6, and k_6 estimates the error. The method has order 4 and is
 * L-stable. Each signal adds a state, its integral while its window is open: that gives the area, and it makes the error
 * control follow the signal even where the states are slow or absent.
 *
 * <p>The fields name the slots of a memory, in which a {@link Stepper} keeps its numbers.
 */
final class Rodas4 {
    static final int STAGES = 6;
    static final double[] ALPHA = {0, 0.386, 0.21, 0.63, 1, 1};

    /** The two higher coefficients of the cubic that interpolates a step, in terms of k_1 to k_5. */
    static final double[][] DENSE = {
        {10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662},
        {-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872}
    };

    private static final double GAMMA = 0.25;
    static final double[] D = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
    private static final double[][] A = {
        {},
        {1.544},
        {0.9466785280815826, 0.2557011698983284},
        {3.314825187068521, 2.896124015972201, 0.9986419139977817},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1}
    };
    private static final double[][] C = {
        {},
        {-5.6688},
        {-2.430093356833875, -0.2063599157091915},
        {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
        {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
        {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}
    };

    /** The number of states, with the integrals of the signals and then of the {@link Guards}. */
    final int size;

    final int stateCount;
    final double[] scales;
    final int[] dosed;

    /** The states that take pulses. Their inflow changes within a step, and has a slope. */
    final int[] pulsed;

    final int[] constants;
    final int time;
    final int inverseStep;

    /** d_i h, for the current stage. */
    final int timeWeight;

    final int firstInfusion;
    final int firstInfusionSlope;
    final int firstGate;
    final int firstFloor;
    final int firstState;
    final int firstResult;
    final int firstError;
    final int[] firstK = new int[STAGES - 1];

    /** The square of the error, relative to the states. */
    final int squaredError;

    /** The sum of 1 / (gamma h |pivot|): about the number of states at most, unless a pivot is tiny. */
    final int pivotGrowth;

    /** Computes what depends on the constants alone. */
    final Routine prepare;

    /** The slots that a step reads and that change only with the constants. */
    final int[] prepared;

    /** Whether a step reads the time. */
    final boolean timed;

    /** Computes the Jacobian and its factors, and solves for the first stage. */
    final Assignments firstStage = new Assignments();

    /** Solves for any of the later stages. */
    final Assignments laterStage;

    /** What follows each stage: it sets up the next one, or finishes the step. */
    final List<Assignments> after;

    /** The scalar code of each stage, and of what follows it. */
    final Routine[][] stages = new Routine[STAGES][];

    final int slots;

    Rodas4(Equations equations) {
        Graph g = equations.graph();
        var v = new Variables(g, equations);
        size = v.size;
        stateCount = equations.states().size();
        scales = Arrays.copyOf(
                equations.states().stream().mapToDouble(Equations.State::scale).toArray(), size);
        dosed = IntStream.range(0, stateCount)
                .filter(i -> equations.states().get(i).inflow() != Equations.Inflow.NONE)
                .toArray();
        pulsed = IntStream.of(dosed).filter(v::isPulsed).toArray();
        constants = Slots.of(equations.constants());
        time = equations.time().slot();

        inverseStep = v.inverseStep.slot();
        timeWeight = v.timeWeight.slot();
        firstInfusion = Slots.first(v.infusion);
        firstInfusionSlope = Slots.first(v.infusionSlope);
        firstGate = Slots.first(v.gate);
        firstFloor = Slots.first(v.floor);
        firstState = Slots.first(v.y);
        firstResult = Slots.first(v.result);
        firstError = Slots.first(v.solved);
        Arrays.setAll(firstK, s -> Slots.first(v.k.get(s)));
        squaredError = v.squaredError.slot();
        pivotGrowth = v.pivotGrowth.slot();

        var once = new Assignments();
        List<Term> varying = Stream.of(equations.varying(), v.infusion, v.gate)
                .flatMap(List::stream)
                .toList();
        List<Term> f = once.hoist(g, g.withTabledPowers(g.withInverses(v.rates(), varying), varying), varying);
        List<Term> fAtStart = g.substitute(f, v.stateAs(v.y));
        List<Term> fAtStage = g.substitute(f, v.stateAs(v.argument));
        List<Term> drift = Derivatives.of(g, fAtStart, equations.time());
        List<Term> dfdt = v.each(i -> v.isPulsed(i) ? g.add(drift.get(i), v.infusionSlope.get(i)) : drift.get(i));
        Term diagonal = g.multiply(1 / GAMMA, v.inverseStep);
        var lu = new SparseLu(g, matrix(g, fAtStart, v.y, diagonal));

        var stored = new HashMap<Term, Term>();
        UnaryOperator<Term> kept = term -> term.isConstant() || term.op() == Op.VARIABLE
                ? term
                : stored.computeIfAbsent(term, t -> {
                    Term variable = g.variable();
                    firstStage.set(variable, t);
                    return variable;
                });
        List<Term> right = v.each(i ->
                g.add(g.add(fAtStage.get(i), v.correction.get(i)), g.multiply(v.timeWeight, kept.apply(dfdt.get(i)))));
        laterStage = new Assignments().set(v.solved, lu.solve(right, kept));
        Term inverses = lu.inversePivots().stream().map(p -> g.apply(Op.ABS, p)).reduce(g.constant(0), g::add);
        firstStage
                .set(
                        v.solved,
                        lu.solve(
                                v.each(i -> g.add(fAtStart.get(i), g.multiply(v.timeWeight, dfdt.get(i)))),
                                term -> term))
                .set(v.pivotGrowth, g.multiply(inverses, diagonal));
        after = IntStream.range(0, STAGES)
                .mapToObj(s -> s < STAGES - 1 ? v.sums(s) : v.finish())
                .toList();

        prepare = once.compile(g);
        Routine shared = laterStage.compile(g);
        Arrays.setAll(stages, s -> new Routine[] {
            s == 0 ? firstStage.compile(g) : shared, after.get(s).compile(g)
        });
        slots = g.slots();
        var read = new HashSet<>(firstStage.inputs());
        read.addAll(laterStage.inputs());
        timed = read.contains(equations.time()) || read.contains(v.timeWeight);
        prepared = Slots.of(Stream.concat(equations.constants().stream(), once.variables().stream())
                .filter(read::contains)
                .toList());
    }

    /** The rows of {@code diagonal} I - J. */
    private static List<SortedMap<Integer, Term>> matrix(Graph g, List<Term> f, List<Term> y, Term diagonal) {
        List<SortedMap<Integer, Term>> rows = new ArrayList<>();
        f.forEach(rate -> rows.add(new TreeMap<>()));
        for (int column = 0; column < y.size(); column++) {
            List<Term> derivatives = Derivatives.of(g, f, y.get(column));
            for (int row = 0; row < y.size(); row++) {
                Term entry = g.subtract(row == column ? diagonal : g.constant(0), derivatives.get(row));
                if (!entry.is(0)) {
                    rows.get(row).put(column, entry);
                }
            }
        }
        return rows;
    }

    /** The variables of a step, and the formulas that combine them. */
    private static final class Variables {
        private final Graph g;
        private final Equations equations;
        private final int size;
        private final Term inverseStep;
        private final Term timeWeight;
        private final Term squaredError;
        private final Term pivotGrowth;
        private final List<Term> infusion;
        private final List<Term> infusionSlope;
        private final List<Term> gate;
        private final List<Term> guards;
        private final List<Term> floor;
        private final List<Term> y;
        private final List<Term> result;
        private final List<Term> argument;
        private final List<Term> correction;
        private final List<Term> solved;
        private final List<List<Term>> k;

        Variables(Graph g, Equations equations) {
            this.g = g;
            this.equations = equations;

            inverseStep = g.variable();
            timeWeight = g.variable();
            squaredError = g.variable();
            pivotGrowth = g.variable();
            infusion = g.variables(equations.states().size());
            infusionSlope = g.variables(infusion.size());
            gate = g.variables(equations.signals().size());
            guards = new ArrayList<>(Guards.of(g, equations.rates(), equations.variables()));
            for (int i = 0; i < gate.size(); i++) {
                for (Term guard :
                        Guards.of(g, List.of(equations.signals().get(i).value()), equations.variables())) {
                    guards.add(g.choose(gate.get(i), guard, g.constant(0)));
                }
            }
            size = infusion.size() + gate.size() + guards.size();
            floor = g.variables(size);
            y = g.variables(size);
            result = g.variables(size);
            argument = g.variables(size);
            correction = g.variables(size);
            solved = g.variables(size);
            k = Stream.generate(() -> g.variables(size)).limit(STAGES - 1).toList();
        }

        List<Term> each(IntFunction<Term> entry) {
            return IntStream.range(0, size).mapToObj(entry).toList();
        }

        boolean isPulsed(int i) {
            return i < infusion.size() && equations.states().get(i).inflow() == Equations.Inflow.PULSES;
        }

        List<Term> rates() {
            int n = equations.states().size();
            return each(i -> {
                if (i >= n + gate.size()) {
                    return guards.get(i - n - gate.size());
                }
                if (i >= n) {
                    return g.choose(
                            gate.get(i - n), equations.signals().get(i - n).value(), g.constant(0));
                }
                Equations.State state = equations.states().get(i);
                return state.inflow() == Equations.Inflow.NONE ? state.rate() : g.add(state.rate(), infusion.get(i));
            });
        }

        Map<Term, Term> stateAs(List<Term> values) {
            var replacements = new HashMap<Term, Term>();
            for (int i = 0; i < equations.states().size(); i++) {
                replacements.put(equations.states().get(i).variable(), values.get(i));
            }
            return replacements;
        }

        /** Keeps the solution of stage {@code s}, and sets up stage {@code s + 1}. */
        Assignments sums(int s) {
            var into = new Assignments();
            for (int i = 0; i < size; i++) {
                Term point = y.get(i);
                Term sum = g.constant(0);
                for (int j = 0; j <= s; j++) {
                    Term kj = j == s ? solved.get(i) : k.get(j).get(i);
                    point = g.add(point, g.multiply(A[s + 1][j], kj));
                    sum = g.add(sum, g.multiply(C[s + 1][j], kj));
                }
                into.set(k.get(s).get(i), solved.get(i));
                into.set(argument.get(i), point);
                into.set(correction.get(i), g.multiply(sum, inverseStep));
            }
            return into;
        }

        Assignments finish() {
            List<Term> end = each(i -> g.add(argument.get(i), solved.get(i)));
            Term sum = g.constant(0);
            for (int i = 0; i < size; i++) {
                Term magnitude = g.multiply(0.5, g.add(g.apply(Op.ABS, y.get(i)), g.apply(Op.ABS, end.get(i))));
                Term error = g.divide(solved.get(i), g.add(magnitude, floor.get(i)));
                sum = g.add(sum, g.multiply(error, error));
            }
            return new Assignments().set(result, end).set(squaredError, sum);
        }
    }
}
